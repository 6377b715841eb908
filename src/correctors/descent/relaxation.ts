import { type CorrectorProblem, DESCENT_EFFORT, type Proposal } from '../corrector.js';
import type { DescentMethod } from './descent-run.js';
import type { DescentIterate } from './scaled-iterate.js';

/** The unknown to relax, or −1 if none will do, and the second derivative of ½‖F‖² along it. */
export interface Axis {
  index: number;
  curvature: number;
}

/** Fills in `axis`, given the gradient JᵀF and the norms of J's columns. */
export type AxisRule = (at: DescentIterate, gradient: Float64Array, columnNorms: Float64Array, axis: Axis) => void;

/** Booth's relaxation (1949, eq. 12): one unknown at a time takes a Newton step on ‖F‖². */
export function relaxation({ variables, cost }: CorrectorProblem, choose: AxisRule): DescentMethod {
  const gradient = new Float64Array(variables);
  const columnNorms = new Float64Array(variables);
  const axis: Axis = { index: -1, curvature: 0 };
  return {
    effort: { typical: DESCENT_EFFORT.typical * variables, limit: DESCENT_EFFORT.limit * variables },
    propose(at: DescentIterate): Proposal {
      const jacobian = at.jacobian();
      jacobian.applyTranspose(at.residual, gradient);
      jacobian.columnNorms(columnNorms);
      cost.flops += 2 * variables;
      axis.index = -1;
      choose(at, gradient, columnNorms, axis);
      if (axis.index < 0) return 'stationary';
      const change = gradient[axis.index] / axis.curvature;
      if (!Number.isFinite(change)) return 'singular';
      at.next.set(at.x);
      at.next[axis.index] -= change;
      return 'moved';
    },
  };
}
