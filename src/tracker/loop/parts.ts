import type { Work } from '../../core/work.js';
import type { Termination } from '../../correctors/loop/termination.js';
import type { AcceptanceParts, Step } from '../acceptance/step-acceptance.js';
import type { DetectorContext, DetectorFactory } from '../detectors/detector.js';
import type { Ending } from '../endings.js';
import type { PathEvent } from '../events.js';
import type { Geometry, Scaling } from '../geometry/geometry.js';
import type { History } from '../geometry/history.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { PathPoint } from '../geometry/path-point.js';

/** Which point of a path a correction is for. */
export type Role = 'start' | 'step' | 'end';

/** A step that has just been accepted and reported. It led to `history.here`. */
export interface AcceptedStep {
  readonly history: History;
  readonly parametrization: Parametrization;
  readonly context: DetectorContext;
}

/** What a kind of problem hands the loop besides its model. With none of it, the loop follows a real homotopy. */
export interface PathParts extends AcceptanceParts {
  /** Default `REAL_SCALING`. */
  readonly scaling?: Scaling;
  /** Whether a run by parameter may follow a steep stretch by arclength. Default true. */
  readonly detours?: boolean;
  /** Run after those that the options ask for. */
  readonly detectors?: readonly DetectorFactory[];
  /** Replaces the stopping rule that `tolerance` gives. */
  termination?(role: Role): Termination;
  /** More fields for each point that is reported. */
  describe?(point: PathPoint): object;
  /** Sees each accepted step as it was solved, from `history.here` to `history.trial`, before an ending can cut it short. */
  taken?(step: Readonly<Step>, history: History, geometry: Geometry): void;
  /** Hears of each step that does not end the path: the time to move a phase condition, a mesh or a border. */
  accepted?(step: AcceptedStep): Work<Ending | undefined, PathEvent>;
}
