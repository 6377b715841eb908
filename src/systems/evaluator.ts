import { Cancelled, type Signal } from '../core/pacer.js';
import type { Cost } from '../linalg/cost.js';
import { createJacobian } from '../linalg/jacobian/stored-jacobian.js';
import { iterativeLinearization } from '../linalg/krylov/iterative.js';
import type { Linearization, StoredJacobian } from '../linalg/linearization.js';
import type { SparsePattern } from '../linalg/pattern.js';
import type { JacobianUse } from './equations.js';
import { FiniteDifferences } from './finite-differences.js';
import { ProductJacobian } from './matrix-free.js';
import type { Model, ModelHessian } from './model.js';
import { TimeDifferences, type TimeResolution } from './time-differences.js';

/** 2 GB of doubles. */
const MAX_DENSE_ENTRIES: number = 2.5e8;
/** Past this many unknowns, a dense Jacobian is not built from `jvp` even for a corrector that would factorize it. */
const MAX_ASSEMBLED_SIZE: number = 2000;
/** Past this many, the products of one step by GMRES cost less than the differences for one dense Jacobian. */
const MAX_DIFFERENCED_SIZE: number = 50;

/** What the evaluators of one run share. */
export interface EvaluationOptions {
  readonly signal?: Signal;
  /** Default `'entries'`. */
  readonly use?: JacobianUse;
}

/** Counted evaluation of a model. It makes up for the derivatives that the model lacks. */
export class Evaluator {
  readonly variables: number;
  readonly equations: number;
  readonly pattern: SparsePattern | undefined;
  readonly complex: boolean;
  readonly exactJacobian: boolean;
  readonly matrixFree: boolean;
  stored: StoredJacobian | undefined = undefined;
  jacobianAge: number = 0;
  /** Counts calls of `jacobian`, so that a holder of its result can tell whether it has been overwritten. */
  version: number = 0;
  private differences: FiniteDifferences | undefined = undefined;
  private timeDifferences: TimeDifferences | undefined = undefined;
  private products: { operator: ProductJacobian; linearization: Linearization } | undefined = undefined;
  private second: { code: ModelHessian; matrix: StoredJacobian } | undefined = undefined;

  constructor(
    readonly model: Model,
    readonly cost: Cost,
    readonly options: EvaluationOptions = {},
  ) {
    this.variables = model.variables;
    this.equations = model.equations;
    this.pattern = model.pattern;
    this.complex = model.complexStorage !== undefined;
    this.exactJacobian = model.jacobian !== undefined || model.jvp !== undefined;
    this.matrixFree = isMatrixFree(model, options.use ?? 'entries');
  }

  /** An evaluator with a Jacobian of its own. */
  twin(): Evaluator {
    return new Evaluator(this.model, this.cost, this.options);
  }

  /** Comes before every call of the model. */
  charge(flops: number): void {
    if (this.options.signal?.aborted) throw new Cancelled();
    this.cost.flops += flops;
  }

  /** The residual at an iterate, which leaves the latest Jacobian one step further behind. */
  iterateResidual(x: Float64Array, t: number, out: Float64Array): void {
    this.residual(x, t, out);
    this.jacobianAge++;
  }

  /** Marks the latest Jacobian as one from far away. */
  outdateJacobian(): void {
    this.jacobianAge = Infinity;
  }

  residual(x: Float64Array, t: number, out: Float64Array): void {
    this.charge(this.model.residualFlops);
    this.cost.residuals++;
    this.model.residual(x, t, out);
  }

  jacobian(x: Float64Array, t: number, residual: Float64Array): Linearization {
    this.version++;
    if (this.matrixFree) return this.productsAt(x, t, residual);
    const { model } = this;
    this.stored ??= this.createStorage();
    if (model.jacobian) {
      this.charge(model.jacobianFlops);
      model.jacobian(x, t, this.stored.values);
    } else {
      this.differences ??= new FiniteDifferences(this);
      this.differences.fill(x, t, residual, this.stored.values);
    }
    this.cost.jacobians++;
    this.jacobianAge = 0;
    this.stored.changed();
    return this.stored;
  }

  /** out ← ∂H/∂t at (x, t), where H is `residual`. */
  dt(x: Float64Array, t: number, residual: Float64Array, resolution: TimeResolution, out: Float64Array): void {
    if (this.model.dt) {
      this.charge(this.model.residualFlops);
      if (this.model.dtEvaluates) this.cost.residuals++;
      this.model.dt(x, t, out);
      return;
    }
    this.timeDifferences ??= new TimeDifferences(this);
    this.timeDifferences.fill(x, t, residual, resolution, out);
  }

  hessian(x: Float64Array, t: number, weights: Float64Array): StoredJacobian | undefined {
    if (!this.model.hessian) return undefined;
    if (!this.second) {
      const code = this.model.hessian();
      this.second = { code, matrix: createJacobian(this.variables, this.variables, code.pattern, this.cost) };
    }
    const { code, matrix } = this.second;
    this.charge(2 * this.model.jacobianFlops);
    code.evaluate(x, t, weights, matrix.values);
    matrix.changed();
    return matrix;
  }

  private productsAt(x: Float64Array, t: number, residual: Float64Array): Linearization {
    if (!this.products) {
      const operator = new ProductJacobian(this);
      // Differenced products are good to about eight digits, and no solve can be asked for more.
      const tolerance = this.exactJacobian ? 1e-10 : 1e-6;
      this.products = { operator, linearization: iterativeLinearization(operator, this.cost, tolerance) };
    }
    this.products.operator.moveTo(x, t, residual);
    return this.products.linearization;
  }

  private createStorage(): StoredJacobian {
    const { variables, equations, pattern, model, cost } = this;
    if (model.complexStorage) return model.complexStorage(cost);
    if (!pattern && variables * equations > MAX_DENSE_ENTRIES) {
      throw new RangeError(
        `A dense ${equations} × ${variables} Jacobian is too large to store. Give sparsity, or use newtonKrylov().`,
      );
    }
    return createJacobian(equations, variables, pattern, cost, model.factorization, true);
  }
}

function isMatrixFree({ jacobian, jvp, vjp, pattern, variables, equations }: Model, use: JacobianUse): boolean {
  if (jacobian) return false;
  if (use === 'forward-products') return true;
  if (use === 'either') return !pattern && variables > MAX_DIFFERENCED_SIZE && equations === variables;
  if (use === 'products' && jvp && vjp) return true;
  return jvp !== undefined && !pattern && variables > MAX_ASSEMBLED_SIZE;
}
