import type { InexactMatrix } from '../../linalg/eigen/spectrum.js';
import { denseEntries, type Entries, multiplyAbsolute, sparseEntries } from '../../linalg/entries.js';
import { toDense } from '../../linalg/jacobian/to-dense.js';
import type { StoredJacobian } from '../../linalg/linearization.js';
import { maxNorm } from '../../linalg/vector.js';
import { Evaluator } from '../../systems/evaluator.js';
import { FiniteDifferences } from '../../systems/finite-differences.js';
import type { PathPoint } from '../geometry/path-point.js';
import { sharpenIdleColumns } from './idle-columns.js';
import * as tuning from './tuning.js';

/** The matrix whose eigenvalues judge x′ = H(x, t): ∂H/∂x in stored entries, whatever the corrector uses. */
export class RateJacobian {
  private readonly evaluator: Evaluator;
  private readonly differences: FiniteDifferences | undefined;

  constructor({ model, cost, options }: Evaluator) {
    this.evaluator = new Evaluator(model, cost, { ...options, use: 'entries' });
    this.differences = this.evaluator.exactJacobian ? undefined : new FiniteDifferences(this.evaluator, true);
  }

  /**
   * With the error of each entry, from a second Jacobian close by. Exact entries are as wrong as the point is, which
   * matters where their terms cancel. Differenced ones have their own noise.
   */
  withErrorsAt({ x, t, residual }: PathPoint): InexactMatrix {
    const { evaluator, differences } = this;
    const entries = this.at(x, t, residual);
    const beside = x.map((value, j) => value * (1 + tuning.PROBE * Math.cos(j * j + 1)));
    const residualBeside = residual.slice();
    if (differences) evaluator.residual(beside, t, residualBeside);
    const errors = this.at(beside, t, residualBeside).values;
    const terms = residual.slice();
    multiplyAbsolute(entries, x, terms);
    const pointError = tuning.POINT_ROUNDING + (maxNorm(residual) / maxNorm(terms) || 0);
    const weight = tuning.NOISE_SAFETY * (differences ? 1 : Math.min(1, pointError / tuning.PROBE));
    const least = differences ? tuning.DIFFERENCED_ENTRY : 0;
    for (let k = 0; k < errors.length; k++) {
      // The second point may lie outside the equations' domain.
      const change = Math.abs(errors[k] - entries.values[k]);
      errors[k] = (change < Infinity ? weight * change : 0) + least * Math.abs(entries.values[k]);
    }
    return { entries, errors, accuracy: differences ? tuning.DIFFERENCED_ACCURACY : tuning.EXACT_ACCURACY };
  }

  at(x: Float64Array, t: number, residual: Float64Array): Entries {
    const { evaluator, differences } = this;
    const { pattern, variables } = evaluator;
    if (!pattern && !differences)
      return denseEntries(variables, variables, toDense(evaluator.jacobian(x, t, residual)));
    const entries = pattern
      ? sparseEntries(pattern)
      : denseEntries(variables, variables, new Float64Array(variables ** 2));
    if (differences) {
      differences.fill(x, t, residual, entries.values);
      sharpenIdleColumns(evaluator, x, t, entries);
      evaluator.cost.jacobians++;
    } else entries.values.set((evaluator.jacobian(x, t, residual) as StoredJacobian).values);
    return entries;
  }
}
