import type { Finding } from '../../../tracker/detectors/detector.js';
import type { PathPoint } from '../../../tracker/geometry/path-point.js';
import type { WeightedNorm } from '../../../tracker/geometry/weighted-norm.js';
import type { Cycle } from '../orbit/cycle.js';
import type { BranchEnding, BranchEndings } from '../orbit/endings.js';
import type { CyclePoint } from '../types.js';

/** The tracker's points, as the detectors of cycles see them. */
export interface CycleContext {
  readonly endings: BranchEndings;
  readonly metric: WeightedNorm;
  cycleAt(point: PathPoint): Cycle;
  /** How much less firmly the phase conditions hold there than at the leg's start. */
  slackAt(point: PathPoint): number;
  /** The finding that reports a special point. */
  special(point: PathPoint, kind: CyclePoint['kind'], name?: string): Finding;
  /** The finding that ends the branch. */
  end(point: PathPoint, ending: BranchEnding): Finding;
}
