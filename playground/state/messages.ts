import type { ChartPlan, Point } from '../../src/report/draw/chart.js';
import type { Inputs, Offshoot } from './inputs.js';

/** What the page asks of its worker. Each request ends the one before. */
export type Request =
  | { readonly task: 'run'; readonly inputs: Inputs }
  | { readonly task: 'open'; readonly text: string }
  | { readonly task: 'export' | 'stop' };

export type Tone = 'note' | 'success' | 'warning' | 'failure';

export interface Remark {
  readonly tone: Tone;
  readonly text: string;
}

/** A special point from which something can be followed. */
export interface Target {
  readonly offshoot: Offshoot;
  /** As in "Hopf point at D = 0.13". */
  readonly name: string;
  /** As in "grow its cycles". */
  readonly action: string;
  /** Where a click on the first chart does it. */
  readonly at?: Point;
}

/** What only the parser knows of the equations. */
export interface Outline {
  readonly summary: string;
  /** The constants that the equations do not use, those that set a size, and those that can be the second. */
  readonly unused: readonly string[];
  readonly sizes: readonly string[];
  readonly free: readonly string[];
  readonly quantities: readonly string[];
  /** The choices in force, where the inputs leave them open. */
  readonly quantity: string;
  readonly second: string;
}

/** All that is shown of a run, or of as much as has been done. */
export interface View {
  readonly outline: Outline;
  /** Unset until the run is over. */
  readonly status?: Remark;
  readonly remarks: readonly Remark[];
  readonly charts: readonly ChartPlan[];
  readonly targets: readonly Target[];
  /** Markup from the reports' functions, in which all text is escaped. */
  readonly tables: string;
}

/** Why nothing could be run. */
export interface Fault {
  readonly message: string;
  readonly field?: keyof Inputs;
  readonly place?: { readonly line: number; readonly column: number };
  /** Names that may be meant as constants. */
  readonly candidates?: readonly string[];
}

export type Answer =
  | { readonly type: 'view'; readonly view: View }
  | { readonly type: 'fault'; readonly fault: Fault }
  | { readonly type: 'opened'; readonly inputs: Inputs }
  | { readonly type: 'data'; readonly csv: Blob };

/** The worker says when it has loaded, and when it takes up a request, so that its silence shows it to be stuck. */
export type Reply = { readonly type: 'ready' } | ({ readonly id: number } & (Answer | { readonly type: 'taken' }));
