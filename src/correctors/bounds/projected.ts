import type { Cost } from '../../linalg/cost.js';
import type { Box } from '../../systems/domain.js';
import type { Corrector, CorrectorProblem, CorrectorRun, Iterate, Proposal } from '../corrector.js';
import { ReducedIterate } from './reduced.js';

/**
 * An unknown that would cross a bound keeps this share of its distance from it. On the bound itself a model tends to
 * be singular, and a concentration that belongs at 10⁻¹³ gets there a decade at a time.
 */
const DISTANCE_KEPT: number = 0.1;
/** In a fit, an unknown that has been stopped short of a bound this often is put on it the next time. */
const CUTS_BEFORE_LANDING: number = 2;
/** A step that crosses a bound by this share of its own length was aimed at the bound. */
const ROUNDING: number = 16 * Number.EPSILON;

/** Sets `active` to 1 for the unknowns that lie on a bound which ‖F‖ presses them against. Returns whether it changed. */
export function markActive(at: Iterate, box: Box, active: Uint8Array, gradient: Float64Array): boolean {
  const { x } = at;
  let changed = false;
  let known = false;
  for (let j = 0; j < x.length; j++) {
    const [low, high] = [x[j] <= box.least(j), x[j] >= box.greatest(j)];
    if ((low || high) && !known) at.jacobian().applyTranspose(at.residual, gradient);
    known ||= low || high;
    const pressed = (low || high) && !((gradient[j] < 0 && !high) || (gradient[j] > 0 && !low));
    changed ||= active[j] !== Number(pressed);
    active[j] = Number(pressed);
  }
  return changed;
}

/** An iterate whose trial points are brought into the box, unknown by unknown, before they are evaluated. */
class ProjectedIterate extends ReducedIterate {
  /** How many accepted steps were cut short in each unknown, and whether the latest trial was. */
  readonly cuts: Uint32Array;
  readonly cut: Uint8Array;

  constructor(
    private readonly box: Box,
    private readonly mayLand: boolean,
    cost: Cost,
  ) {
    super(new Uint8Array(box.lower.length), cost);
    this.cuts = new Uint32Array(box.lower.length);
    this.cut = new Uint8Array(box.lower.length);
  }

  override evaluateNext(): number {
    const { x, next, box, cut, cuts } = this;
    let landed = false;
    for (let j = 0; j < x.length; j++) {
      cut[j] = box.allows(j, next[j]) || Number.isNaN(next[j]) ? 0 : 1;
      if (!cut[j]) continue;
      const edge = box.nearest(j, next[j]);
      const aimed = Math.abs(next[j] - edge) <= ROUNDING * Math.abs(x[j] - edge) && !box.excludesBoundAt(j, edge);
      const lands = aimed || (this.mayLand && cuts[j] >= CUTS_BEFORE_LANDING);
      landed ||= lands;
      if (lands) cut[j] = 2;
      next[j] = lands ? edge : edge + DISTANCE_KEPT * (x[j] - edge);
    }
    const norm = super.evaluateNext();
    if (!landed || Number.isFinite(norm)) return norm;
    for (let j = 0; j < x.length; j++) if (cut[j] === 2) next[j] += DISTANCE_KEPT * (x[j] - next[j]);
    return super.evaluateNext();
  }
}

/**
 * `corrector`, with every step kept in `box`. Towards a `'root'`, steps stop short of a bound. Towards a `'minimum'`,
 * which may lie on one, it is a projected method with an active set (Bertsekas, 1982).
 */
export function projected(corrector: Corrector, box: Box, wanted: 'root' | 'minimum'): Corrector {
  return {
    ...corrector,
    start(problem: CorrectorProblem): CorrectorRun {
      const run = corrector.start(problem);
      const view = new ProjectedIterate(box, wanted === 'minimum', problem.cost);
      const gradient = new Float64Array(problem.variables);
      return {
        get effort(): CorrectorRun['effort'] {
          return run.effort;
        },
        sweep: run.sweep,
        restart(continuing: boolean): void {
          view.cuts.fill(0);
          run.restart?.(continuing);
        },
        propose(at: Iterate, iterations: number): Proposal {
          // What the corrector has learnt was about other unknowns.
          if (wanted === 'minimum' && markActive(at, box, view.fixed, gradient)) run.restart?.(false);
          const proposal = run.propose(view.moveTo(at), iterations);
          if (proposal === 'stationary' || proposal === 'singular') return proposal;
          if (proposal === 'moved') view.evaluateNext();
          for (let j = 0; j < gradient.length; j++) if (view.cut[j]) view.cuts[j]++;
          return 'evaluated';
        },
      };
    },
  };
}
