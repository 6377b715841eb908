import type { Linearization } from '../../linalg/linearization.js';
import { addScaled, allFinite, dot, scaleInto } from '../../linalg/vector.js';
import type { CorrectorProblem, Iterate, Proposal } from '../corrector.js';
import { LineSearch } from '../line-search.js';

/** out ← J⁺·b: a plain solve where J is square and regular, and the pseudoinverse elsewhere. */
export function pseudoSolve(jacobian: Linearization, b: Float64Array, out: Float64Array): boolean {
  return (jacobian.rows === jacobian.columns && jacobian.solve(b, out)) || jacobian.solveLeastSquares(b, out);
}

/** Given a correction d ≈ J⁺F in `at.next`, proposes x − α·d. */
export type NewtonStep = (at: Iterate) => Proposal;

/** The last part of every Newton-like iteration: the whole step, or as much of it as lowers ‖F‖ enough. */
export function newtonStep(lineSearch: boolean, { variables, cost }: CorrectorProblem): NewtonStep {
  if (!lineSearch) return wholeStep;
  const search = new LineSearch(variables, cost);
  return (at: Iterate): Proposal => {
    if (!allFinite(at.next)) return 'singular';
    const { nextResidual: image } = at;
    search.direction.set(at.next);
    at.jacobian().apply(search.direction, image);
    scaleInto(1 / at.norm, image, image);
    const rate = dot(image, at.residual) / at.norm;
    return rate > 0 ? search.backtrack(at, rate) : 'stationary';
  };
}

export function wholeStep(at: Iterate): Proposal {
  addScaled(at.x, -1, at.next, at.next);
  return 'moved';
}
