import type { Warning } from '../../core/warning.js';
import type { Work } from '../../core/work.js';
import type { Passage } from '../acceptance/pencil.js';
import type { StepAcceptance } from '../acceptance/step-acceptance.js';
import type { Ending, Endings } from '../endings.js';
import type { Checkpoint, IterationEvent, SpecialPoint } from '../events.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import type { Departure, PathRequest } from '../path-request.js';
import type { Settings } from '../settings.js';
import type { Stability } from '../stability/stability.js';

/**
 * No step is made shorter than this to part two points. Closer to a branch point, rounding divided by the distance
 * squared would swamp the path; so two paths closer than about a fifth of this are taken to cross.
 */
export const RESOLUTION: number = 1e-5;

/** A point of note on a path, and what is to be done there. */
export interface Finding {
  readonly point: PathPoint;
  /** Report it as a special point, with these details. */
  readonly special?: Omit<SpecialPoint, 't' | 'x' | 'values'>;
  /** Report it as a sample. */
  readonly sample?: boolean;
  /** Add this to the result. */
  readonly warning?: Warning;
  /** End the path there. */
  readonly ending?: Ending;
  /** Whether it holds again for a path that is resumed from there, which skips other findings. */
  readonly recurs?: boolean;
  /** Whether t turns back there. */
  readonly turns?: boolean;
  /** Whether the path itself is singular there. */
  readonly singular?: boolean;
  /** Gives the final finding, for work that is worth doing only once the step is accepted and the path gets this far. */
  complete?(): Work<Finding, IterationEvent>;
}

/** What a detector says if only a shorter step can tell, or if the step has left its path. */
export type Refusal = 'unresolved' | 'jump';

/** Finds one kind of point along one path. */
export interface Detector {
  /** What lies in a step. `earlier` holds what the detectors before it found, and `passage` how the Jacobian changed. */
  detect(segment: Segment, earlier: readonly Finding[], passage: Passage): Work<readonly Finding[] | Refusal>;
  /** After a step that no detector refused: the longest next step that cannot pass two of its points unseen. */
  stepLimit?(segment: Segment, passage: Passage): number;
  /** What lies at the start of a new path. */
  atStart?(point: PathPoint): Finding | undefined;
  /** What lies at a corner where t turns back. */
  atTurningCorner?(point: PathPoint): Finding | undefined;
  /** What ends a path at a point from which no step succeeds. */
  atImpasse?(point: PathPoint): Finding | undefined;
}

/** The run, as its detectors see it. */
export interface DetectorContext {
  readonly settings: Settings;
  readonly request: PathRequest;
  readonly geometry: Geometry;
  readonly acceptance: StepAcceptance;
  readonly endings: Endings;
  readonly stability: Stability;
  /** Where the whole path first set out. Only by arclength. */
  readonly departure: Departure | undefined;
  /** The values of t at which something happens: the end, the bounds and `at`. Ascending. */
  readonly stops: readonly number[];
  /** The ending for a path that reaches t = `to` in the present step. */
  arrived(t: number): Ending;
  checkpoint(point: PathPoint): Checkpoint;
  /** A copy of `near`, a point found under `parametrization`, solved at exactly t; or why there is none close by. */
  solveAt(
    t: number,
    near: PathPoint,
    parametrization: Parametrization,
  ): Work<PathPoint | 'diverged' | 'failed', IterationEvent>;
}

/** Makes a run's detector, or none if the run has no use for it. */
export type DetectorFactory = (context: DetectorContext) => Detector | undefined;
