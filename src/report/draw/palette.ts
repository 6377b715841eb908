import type { Look, Shape } from './chart.js';

// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness, on white and on near-black.
export const BLUE: string = '#0072b2';
export const VERMILION: string = '#d55e00';
export const GREEN: string = '#009e73';
const PURPLE: string = '#cc79a7';
export const ORANGE: string = '#e69f00';
const SKY: string = '#56b4e9';
const BLUE_ON_DARK: string = '#2589d0';
const OLIVE: string = '#8c7a1c';
/** Marks special points. No corrector has it, nor the ink and grey of a path, so a colour means one thing on a page. */
export const VIOLET: string = '#8957e5';
export const GREY: string = '#7d8590';
/** The colour of text, which follows the theme. */
export const INK: string = 'currentColor';

/** The colours of text and of what lies behind it. */
export interface Theme {
  readonly ink: string;
  readonly paper: string;
}

export const LIGHT: Theme = { ink: '#1f2328', paper: '#ffffff' };
export const DARK: Theme = { ink: '#e6edf3', paper: '#151b23' };

/** Charts are drawn light, so that they are saved light. These rules darken them where the reader prefers it. */
export const DARK_CHART_STYLE: string = `@media (prefers-color-scheme: dark) {
  .homotrack-chart { color: ${DARK.ink}; }
  .homotrack-chart [fill='${LIGHT.paper}'] { fill: ${DARK.paper}; }
  .homotrack-chart [stroke='${LIGHT.paper}'] { stroke: ${DARK.paper}; }
  .homotrack-chart [fill='${BLUE}'] { fill: ${BLUE_ON_DARK}; }
  .homotrack-chart [stroke='${BLUE}'] { stroke: ${BLUE_ON_DARK}; }
}`;

const COLOURS: readonly string[] = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, OLIVE];
const SHAPES: readonly Shape[] = ['circle', 'square', 'triangle', 'diamond2', 'wye', 'star'];
const DASHES: readonly (string | undefined)[] = [undefined, '7 4', '2 3', '9 3 2 3', '4 6'];

/** The look of the corrector in this place of a comparison. The cycles differ in length, so that few repeat. */
export function lookOf(place: number): Look {
  return {
    colour: COLOURS[place % COLOURS.length],
    shape: SHAPES[place % SHAPES.length],
    dash: DASHES[place % DASHES.length],
  };
}
