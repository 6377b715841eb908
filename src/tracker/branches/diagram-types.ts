import type { Warning } from '../../core/warning.js';
import type { Status } from '../../correctors/status.js';
import type { Cost } from '../../linalg/cost.js';
import type { EndEvent, PathEvent, PathResult, PathSample, SpecialPoint } from '../events.js';
import type { TrackOptions } from '../options.js';

/** Options of {@link traceDiagram}. Those that it shares with `track` apply to each half of each branch. */
export interface DiagramOptions extends Omit<TrackOptions, 'to' | 'by' | 'bounds' | 'keepPath'> {
  /** The range of t to explore. */
  readonly bounds: readonly [number, number];
  /** Default 100. */
  readonly maxBranches?: number;
}

/** One smooth curve of a diagram, followed both ways from where it was found. */
export interface Branch {
  /** Counts from 0, in the order of discovery. */
  readonly index: number;
  /** The whole curve, from one end to the other. */
  readonly path: PathSample[];
  /** How each half ended. A closed loop has only one. */
  readonly halves: PathResult[];
}

/** All that is connected to a start through branch points. */
export interface Diagram {
  /** Whether every branch was followed to a natural end: a bound, a closed loop, infinity or a stopping event. */
  readonly ok: boolean;
  /** `converged`, or the first thing that went wrong. */
  readonly status: Status;
  readonly message: string;
  /** Empty as a rule. */
  readonly warnings: Warning[];
  readonly branches: Branch[];
  /** Every special point, once. */
  readonly points: SpecialPoint[];
  readonly cost: Cost;
}

/** A path's event, marked with its branch; a finished branch; or the end. Each half opens with a `start`. */
export type DiagramEvent =
  | (Exclude<PathEvent, EndEvent> & { readonly branch: number })
  | { readonly type: 'branch'; readonly branch: Branch; readonly cost: Cost }
  | { readonly type: 'end'; readonly result: Diagram; readonly cost: Cost };
