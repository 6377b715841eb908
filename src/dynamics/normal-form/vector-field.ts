import { wrongArgument } from '../../core/arguments.js';
import type { Signal } from '../../core/pacer.js';
import type { Cost } from '../../linalg/cost.js';
import { patternFromRows, type SparsePattern } from '../../linalg/pattern.js';
import { Evaluator } from '../../systems/evaluator.js';
import { FiniteDifferences } from '../../systems/finite-differences.js';
import type { Model } from '../../systems/model.js';
import { checkHomotopy, type Homotopy } from '../../systems/system.js';
import type { TimeResolution } from '../../systems/time-differences.js';

/** Refuses a homotopy that cannot be read as x′ = H(x, t). */
export function checkVectorField(owner: string, H: Homotopy): void {
  checkHomotopy('H', H);
  if (H.equationCount !== H.variableCount) {
    const expected = `${H.variableCount}, one rate of change for each unknown`;
    throw wrongArgument(`The number of equations given to ${owner}`, expected, H.equationCount);
  }
  if (H.family.orderAccidental) {
    throw new TypeError(
      `${owner} takes equation i as the rate of change of unknown i, so it needs the order of the unknowns. Give variables when parsing, in the order of the equations, or write those as rates, as in x' = -x.`,
    );
  }
}

/**
 * The right side of x′ = H(x, t), counted. Its Jacobian is written into the caller's memory, always by a pattern, and
 * comes from central differences if the model has none: eigenvalues and multipliers need the extra digits.
 */
export class VectorField {
  readonly size: number;
  readonly pattern: SparsePattern;
  readonly evaluator: Evaluator;
  private readonly differences: FiniteDifferences | undefined;

  constructor(
    readonly model: Model,
    readonly cost: Cost,
    signal?: Signal,
  ) {
    const size = model.variables;
    this.size = size;
    this.pattern = model.pattern ?? patternFromRows(Array(size).fill([...Array(size).keys()]), size);
    this.evaluator = new Evaluator(model, cost, { signal });
    this.differences = model.jacobian ? undefined : new FiniteDifferences(this.evaluator, true);
  }

  /** Whether `jacobian` reads its `rate`. */
  get differenced(): boolean {
    return this.differences !== undefined;
  }

  rate(x: Float64Array, t: number, out: Float64Array): void {
    this.evaluator.residual(x, t, out);
  }

  /** values ← ∂H/∂x, in the order of `pattern`. `rate` is H at the same point. */
  jacobian(x: Float64Array, t: number, rate: Float64Array, values: Float64Array): void {
    this.cost.jacobians++;
    if (this.differences) this.differences.fill(x, t, rate, values);
    else {
      this.evaluator.charge(this.model.jacobianFlops);
      this.model.jacobian?.(x, t, values);
    }
  }

  /** out ← ∂H/∂t. `rate` is H at the same point. */
  dt(x: Float64Array, t: number, rate: Float64Array, resolution: TimeResolution, out: Float64Array): void {
    this.evaluator.dt(x, t, rate, resolution, out);
  }
}
