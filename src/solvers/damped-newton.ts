import type { Corrector, CorrectorProblem, CorrectorRun, Effort, Iterate, Proposal } from '../correctors/corrector.js';
import { pseudoSolve } from '../correctors/newton/newton-step.js';
import { addScaled } from '../linalg/vector.js';

/** A relative step this short is taken on trust: rounding would upset the test, and the loop watches for stalls. */
const NEGLIGIBLE: number = 1e-9;
/** A step cut down to this relative length shows that Newton's direction leads nowhere. */
const SHORTEST: number = 1e-4;
/** The most that one step may move an unknown, as a multiple of its size, unless F is as good as linear. */
const REACH: number = 100;
const LINEAR: number = 0.1;
const MAX_TRIALS: number = 60;
/** After this many shortened steps in one solve, another method has better prospects. */
const MAX_SHORTENED: number = 30;
const EFFORT: Effort = { typical: 16, limit: 100 };

/**
 * Newton's method within a trust region along its own direction (Deuflhard, 2004, section 3.3). A step is taken if
 * the next correction, from the same factors, is shorter than this one. That test is blind to the units of the
 * equations, and lengths are relative to each unknown's size.
 */
export const dampedNewton: Corrector = {
  name: 'dampedNewton',
  factorizes: true,
  start: (problem: CorrectorProblem): CorrectorRun => new DampedNewtonRun(problem.variables),
};

class DampedNewtonRun implements CorrectorRun {
  readonly effort: Effort = EFFORT;
  private readonly step: Float64Array;
  private readonly after: Float64Array;
  private readonly size: Float64Array;
  private shortened: number = 0;

  constructor(variables: number) {
    this.step = new Float64Array(variables);
    this.after = new Float64Array(variables);
    this.size = new Float64Array(variables);
  }

  restart(): void {
    this.shortened = 0;
    this.size.fill(0);
  }

  propose(at: Iterate): Proposal {
    const { step, after, size } = this;
    const jacobian = at.jacobian();
    if (this.shortened >= MAX_SHORTENED) return 'stationary';
    if (!pseudoSolve(jacobian, at.residual, step)) return 'singular';
    let reach = 0;
    for (let j = 0; j < step.length; j++) {
      // An unknown on its way to 0, or through it, is measured against its earlier size.
      size[j] = Math.max(Math.abs(at.x[j]), 0.5 * size[j]);
      if (step[j] !== 0) reach = Math.max(reach, Math.abs(step[j]) / size[j]);
    }
    let share = 1;
    // The longest share that has had no effect on ‖F‖, and the shortest that went too far.
    let [idle, excessive] = [0, Infinity];
    for (let trial = 0; trial < MAX_TRIALS; trial++) {
      addScaled(at.x, -share, step, at.next);
      const norm = at.evaluateNext();
      const withinReach = share * reach <= REACH || reach === Infinity;
      if (reach <= NEGLIGIBLE && norm < Infinity) return 'evaluated';
      // A plain success needs no second solve.
      if (norm < (1 - share / 2) * at.norm && withinReach) return this.take(share);
      if (share < NEGLIGIBLE && Math.abs(norm - at.norm) <= NEGLIGIBLE * at.norm) idle = share;
      else {
        const solved = norm < Infinity && pseudoSolve(jacobian, at.nextResidual, after);
        const length = this.length(step, 0, share);
        const bend = solved ? this.length(after, share - 1, share) / (share * length) : Infinity;
        const contracts = solved && this.length(after, 0, share) <= (1 - share / 4) * length;
        if (contracts && (withinReach || bend <= LINEAR || idle > 0)) return this.take(share);
        excessive = share;
        share *= solved || trial > 3 ? Math.min(Math.max(0.5 / bend || 0, 0.1), 0.5) : 0.5;
        if (!solved && trial > 3 && reach < Infinity) share = Math.min(share, Math.sqrt(share / reach));
      }
      // Between no effect and too much, as at the foot of an exponential, there is a step that helps.
      if (idle > 0) share = Math.sqrt(idle) * Math.sqrt(excessive);
      if ((share * reach < SHORTEST && share < 0.01) || excessive < (1 + SHORTEST) * idle) break;
    }
    return 'stationary';
  }

  private take(share: number): Proposal {
    if (share < 1) this.shortened++;
    return 'evaluated';
  }

  /** The relative length of v + factor·step, for a trial that takes `share` of the step. */
  private length(v: Float64Array, factor: number, share: number): number {
    const { step, size } = this;
    let squares = 0;
    for (let j = 0; j < v.length; j++) {
      const unit = Math.max(size[j], share * Math.abs(step[j]));
      if (unit > 0) squares += ((v[j] + factor * step[j]) / unit) ** 2;
    }
    return Math.sqrt(squares);
  }
}
