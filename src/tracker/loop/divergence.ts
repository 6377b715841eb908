import { maxNorm } from '../../linalg/vector.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { Run } from './run.js';
import * as tuning from './tuning.js';

/** Notices a path that is leaving for infinity: x grows while t all but stands still, or t grows without end. */
export class DivergenceTest {
  /** Whether the last step looked like it. */
  suspected: boolean = false;
  private steps: number = 0;
  private roughSteps: number = 0;

  constructor(private readonly run: Run) {}

  /** Looks at a new point, where t has the given share of the tangent. Returns whether the path has gone. */
  diverges(parametrization: Parametrization, shareOfT: number, grew: boolean): boolean {
    const { geometry, history, range } = this.run;
    const { metric } = geometry;
    const { here } = history;
    const motion = grew ? (shareOfT * metric.range) / Math.max(metric.range, Math.abs(here.t)) : Infinity;
    this.suspected = motion < tuning.T_SLOWING || metric.range > tuning.ENDLESS_RANGE * range;
    this.steps = motion < tuning.T_AT_REST ? this.steps + 1 : 0;
    this.roughSteps = motion < tuning.T_ROUGHLY_AT_REST ? this.roughSteps + 1 : 0;
    if (this.roughSteps >= tuning.ESCAPE_STEPS && !this.tangentsHold(parametrization)) return true;
    return (
      this.steps >= tuning.ESCAPE_STEPS ||
      metric.range > tuning.LARGEST_RANGE * range ||
      maxNorm(here.x) > tuning.LARGEST_X
    );
  }

  /** Whether t changed in the last step about as the tangents at its ends say. */
  private tangentsHold(parametrization: Parametrization): boolean {
    const { here, last, behind } = this.run.history;
    const first = parametrization.rise(last, behind);
    const second = parametrization.rise(here, behind);
    return Math.abs(here.t - last.t - (first + second) / 2) < 0.1 * Math.max(Math.abs(first), Math.abs(second));
  }
}
