/** A named constant, and the ends of its slider. */
export interface Constant {
  readonly name: string;
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/** What is followed from a special point: the cycles of a Hopf point, or a fold or a Hopf point in a second constant. */
export interface Offshoot {
  readonly kind: 'cycles' | 'fold' | 'hopf';
  /** The point's place among those of its kind, which outlasts the move of a slider. */
  readonly index: number;
}

/** All that a run depends on. Texts are as they were typed, and each has the control whose id is its key. */
export interface Inputs {
  readonly view: 'explore' | 'compare';
  readonly equations: string;
  readonly constants: readonly Constant[];
  readonly parameter: string;
  readonly start: string;
  readonly mode: 'diagram' | 'arclength' | 'parameter';
  readonly from: string;
  readonly to: string;
  readonly low: string;
  readonly high: string;
  readonly stepping: 'adaptive' | 'fixed';
  readonly size: string;
  readonly stability: boolean;
  readonly corrector: string;
  /** The unknown that is drawn, or blank for the usual choice. */
  readonly quantity: string;
  readonly offshoots: readonly Offshoot[];
  /** The constant in which folds and Hopf points are followed, or blank for the first. */
  readonly second: string;
  /** Those to compare. */
  readonly correctors: readonly string[];
  readonly sameSteps: boolean;
  readonly measure: string;
}

/** How the user has set one axis of a chart. What is unset is left to the chart. */
export interface AxisSetting {
  readonly log?: boolean;
  readonly range?: readonly [number, number];
}

export type Viewport = Readonly<Partial<Record<'x' | 'y', AxisSetting>>>;

/** What a link holds. */
export interface PageState {
  readonly inputs: Inputs;
  /** By the id of the chart. */
  readonly viewports: Readonly<Record<string, Viewport>>;
}

export const BLANK_INPUTS: Inputs = {
  view: 'explore',
  equations: '',
  constants: [],
  parameter: 't',
  start: '',
  mode: 'arclength',
  from: '1',
  to: '0',
  low: '',
  high: '',
  stepping: 'adaptive',
  size: '',
  stability: true,
  corrector: 'newton',
  quantity: '',
  offshoots: [],
  second: '',
  correctors: ['newton', 'broyden', 'conjugateGradient', 'automatic'],
  sameSteps: true,
  measure: 'iterations',
};

/** They hold alike for what is typed, opened or linked, and keep the page light and its address short enough to share. */
export const PAGE_LIMITS = {
  characters: 100_000,
  constants: 200,
  offshoots: 24,
  unknowns: 20_000,
  /** Of one curve. Every step is kept, so the numbers in all of them are bounded too. */
  steps: 20_000,
  numbers: 10_000_000,
  seconds: 120,
} as const;

/** A constant whose slider runs from 0 to twice its value. */
export function constantAt(name: string, value: number): Constant {
  const far = Number.isFinite(2 * value) ? 2 * value : value;
  return value === 0
    ? { name, value, low: -1, high: 1 }
    : { name, value, low: Math.min(0, far), high: Math.max(0, far) };
}

/** The inputs that make a constant the parameter, over the range of its slider. */
export function movingIn({ name, value, low, high }: Constant): Partial<Inputs> {
  const to = value < high ? high : low;
  return { parameter: name, from: String(value), to: String(to), low: String(low), high: String(high) };
}

/** Any narrower, relative to its values, and a range shows only rounding. */
const NARROWEST: number = 1e-8;
/** Zooming out ends far short of overflow. */
const WIDEST: number = 1e100;

/** Whether an axis can show this range. */
export function isViewable([least, greatest]: readonly [number, number], log: boolean): boolean {
  const size = Math.max(Math.abs(least), Math.abs(greatest));
  return size < WIDEST && (log ? least : size) > 1 / WIDEST && greatest - least > NARROWEST * size;
}

export function sameOffshoot(one: Offshoot, other: Offshoot): boolean {
  return one.kind === other.kind && one.index === other.index;
}
