import { checkOptions, readTolerance } from '../core/arguments.js';
import { Iteration } from '../correctors/loop/iteration.js';
import { type SolveRequest, terminationFor } from '../correctors/loop/termination.js';
import { newton } from '../correctors/newton/newton.js';
import { examinePoint, NEARLY_LEVEL } from '../correctors/stationary/examine.js';
import { zeroCost } from '../linalg/cost.js';
import { systemEquations } from '../systems/equations-at.js';
import { type Point, readPoint } from '../systems/names.js';
import { checkSystem, type System } from '../systems/system.js';

/**
 * What a point is to ‖F‖². An `undecided` point is level but no minimum, saddle or maximum: a plateau or an
 * inflection. A `sloping` point is not stationary.
 */
export type PointKind = 'root' | 'minimum' | 'saddle' | 'maximum' | 'undecided' | 'sloping';

/** Options of {@link classifyPoint}. */
export interface ClassifyPointOptions {
  /** A root has ‖F‖₂ ≤ tolerance. By default, it is judged against the problem's own scale, as in `solve`. */
  readonly tolerance?: number;
}

/**
 * Booth's eigenvalue test: whether x is a root of F, or else a minimum, a saddle or a maximum of ‖F‖².
 * @example
 * classifyPoint(parseSystem('x^2 + 1'), [0]); // 'minimum'
 */
export function classifyPoint(F: System, x: Point, options: ClassifyPointOptions = {}): PointKind {
  checkSystem('F', F);
  checkOptions('classifyPoint', options, ['tolerance']);
  const tolerance = readTolerance(options.tolerance);
  const iteration = new Iteration(systemEquations(F.model, zeroCost()), newton());
  const request: SolveRequest = { termination: terminationFor(tolerance), maxIterations: 0, impatient: false };
  const status = iteration.solve(readPoint('x', x, F), request);
  if (status === 'converged') return 'root';
  if (status === 'non-finite' || status === 'diverged') return 'undecided';
  return examinePoint(iteration, NEARLY_LEVEL).kind;
}
