import { addScaled, norm } from '../linalg/vector.js';
import { checkOptions } from '../systems/arguments.js';
import {
  type Corrector,
  type CorrectorProblem,
  type CorrectorRun,
  DESCENT_EFFORT,
  type Iterate,
  type Proposal,
} from './corrector.js';

/**
 * Gradient descent with Hao's explicit step (2021, eq. 6): p = JᵀF and x ← x − (‖p‖²/‖Jp‖²)·p. It needs only
 * products with J and Jᵀ, and converges linearly, at a rate set by the square of J's condition number.
 * @example
 * trackPath(H, x0, { corrector: gradientDescent() });
 */
export function gradientDescent(options: Record<string, never> = {}): Corrector {
  checkOptions('gradientDescent', options, []);
  return Object.freeze({
    name: 'gradientDescent',
    factorizes: false,
    start: ({ cost }: CorrectorProblem): CorrectorRun => ({
      effort: DESCENT_EFFORT,
      propose(at: Iterate): Proposal {
        const { next: gradient, nextResidual: image } = at;
        const jacobian = at.jacobian();
        jacobian.applyTranspose(at.residual, gradient);
        jacobian.apply(gradient, image);
        const length = (norm(gradient) / norm(image)) ** 2;
        cost.flops += 2 * (gradient.length + image.length);
        if (!Number.isFinite(length)) return 'stationary';
        addScaled(at.x, -length, gradient, at.next);
        return 'moved';
      },
    }),
  });
}
