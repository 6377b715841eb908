import type { Linearization } from '../linalg/linearization.js';
import { addScaled } from '../linalg/vector.js';
import { checkOptions } from '../systems/arguments.js';
import { type Corrector, type CorrectorRun, type Iterate, NEWTON_EFFORT, type Proposal } from './corrector.js';

/** out ← J⁺·b: a plain solve where J is square and regular, and the pseudoinverse elsewhere. */
export function pseudoSolve(jacobian: Linearization, b: Float64Array, out: Float64Array): boolean {
  return (jacobian.rows === jacobian.columns && jacobian.solve(b, out)) || jacobian.solveLeastSquares(b, out);
}

/**
 * Newton's method, x ← x − J⁺F. The tracker's default.
 * @example
 * solve(parseSystem('x^2 = 2'), [1], { corrector: newton() });
 */
export function newton(options: Record<string, never> = {}): Corrector {
  checkOptions('newton', options, []);
  return Object.freeze({
    name: 'newton',
    factorizes: true,
    start: (): CorrectorRun => ({
      effort: NEWTON_EFFORT,
      propose(at: Iterate): Proposal {
        if (!pseudoSolve(at.jacobian(), at.residual, at.next)) return 'singular';
        addScaled(at.x, -1, at.next, at.next);
        return 'moved';
      },
    }),
  });
}
