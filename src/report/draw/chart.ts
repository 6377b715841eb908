/** One axis of a chart. Its range and ticks come from the data. */
export interface Axis {
  readonly label: string;
  /** A `size` is never negative: its axis starts at zero, or is logarithmic if the data span several decades. */
  readonly kind?: 'linear' | 'size' | 'log';
  /** Whether ticks must be whole numbers. */
  readonly whole?: boolean;
  /** Of a `linear` or `log` axis: show only this range, and cut the data off at its ends. */
  readonly range?: readonly [number, number];
  /** Values that the range covers even if the data do not. */
  readonly covers?: readonly number[];
}

/** A place in the data's own units. */
export interface Point {
  readonly x: number;
  readonly y: number;
  /** Written beside a marker, if there is room. */
  readonly label?: string;
  /** Shown when the pointer rests on a marker. */
  readonly tip?: string;
  /** Only shapes a line between computed points, and so gets no marker. */
  readonly interpolated?: boolean;
}

export type Shape = 'circle' | 'square' | 'triangle' | 'diamond2' | 'star' | 'wye' | 'cross' | 'times' | 'plus';

/** How a series looks. Colour is never the only difference between two series. */
export interface Look {
  readonly colour: string;
  /** An SVG dash pattern. */
  readonly dash?: string;
  /** For a line of so many points that it would otherwise fill in. */
  readonly fine?: boolean;
  readonly shape?: Shape;
  readonly hollow?: boolean;
  /** Of a marker, in pixels. */
  readonly radius?: number;
}

/** Lines and markers that share a look. A series with a `name` is in the legend. */
export interface Series {
  readonly name?: string;
  readonly look: Look;
  /** Each is joined in the order given. Where its points are few, they get the look's shape. */
  readonly lines?: readonly (readonly Point[])[];
  readonly markers?: readonly Point[];
}

/** What a chart shows, apart from any size or document. */
export interface ChartPlan {
  /** Unique in a report, and safe as a file name. */
  readonly id: string;
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** Said in place of the data if there are none. */
  readonly empty: string;
  /** Written under the chart. */
  readonly remark?: string;
  /** Whether a unit has the same length on both axes, as in the complex plane. */
  readonly plane?: boolean;
  /** Of the frame, in pixels. By default it follows from the width. */
  readonly height?: number;
}
