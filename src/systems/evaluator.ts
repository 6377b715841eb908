import { Cancelled, type Signal } from '../core/pacer.js';
import type { Cost } from '../linalg/cost.js';
import { iterativeLinearization } from '../linalg/iterative.js';
import type { Linearization, StoredJacobian } from '../linalg/linearization.js';
import type { SparsePattern } from '../linalg/pattern.js';
import { createJacobian } from '../linalg/stored-jacobian.js';
import type { Equations, JacobianUse, PartialEvaluation } from './equations.js';
import { FiniteDifferences } from './finite-differences.js';
import { ProductJacobian } from './matrix-free.js';
import type { Model, ModelHessian } from './model.js';
import { TimeDifferences } from './time-differences.js';

/** 2 GB of doubles. */
const MAX_DENSE_ENTRIES: number = 2.5e8;
/** Past this many unknowns, a dense Jacobian is not built from `jvp` even for a corrector that would factorize it. */
const MAX_ASSEMBLED_SIZE: number = 2000;

/** What evaluators of one model in one run share. */
export interface EvaluationContext {
  /** The value at which H(·, t) is evaluated. */
  t: number;
  /** The size of a notable change in t. */
  tScale: number;
  /** How far in t the present step goes. */
  tStride: number;
  signal: Signal | undefined;
  readonly use: JacobianUse;
}

/** Counted evaluation of a model at a chosen t. It makes up for the derivatives that the model lacks. */
export class Evaluator implements Equations {
  readonly variables: number;
  readonly equations: number;
  readonly pattern: SparsePattern | undefined;
  readonly complex: boolean;
  readonly exactJacobian: boolean;
  readonly matrixFree: boolean;
  readonly context: EvaluationContext;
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
    context: Partial<EvaluationContext> = {},
    shared?: EvaluationContext,
  ) {
    this.variables = model.variables;
    this.equations = model.equations;
    this.pattern = model.pattern;
    this.complex = model.complexStorage !== undefined;
    this.exactJacobian = model.jacobian !== undefined || model.jvp !== undefined;
    this.context = shared ?? {
      t: 0,
      tScale: 1,
      tStride: Infinity,
      signal: context.signal,
      use: context.use ?? 'entries',
    };
    this.matrixFree = isMatrixFree(model, this.context.use);
  }

  get t(): number {
    return this.context.t;
  }

  set t(value: number) {
    this.context.t = value;
  }

  twin(): Evaluator {
    return new Evaluator(this.model, this.cost, {}, this.context);
  }

  /** Comes before every call of the model. */
  charge(flops: number): void {
    if (this.context.signal?.aborted) throw new Cancelled();
    this.cost.flops += flops;
  }

  residual(x: Float64Array, out: Float64Array): void {
    this.residualAt(x, this.context.t, out);
    this.jacobianAge++;
  }

  residualAt(x: Float64Array, t: number, out: Float64Array): void {
    this.charge(this.model.residualFlops);
    this.cost.residuals++;
    this.model.residual(x, t, out);
  }

  jacobian(x: Float64Array, residual: Float64Array): Linearization {
    this.version++;
    if (this.matrixFree) return this.productsAt(x, residual);
    const { model } = this;
    this.stored ??= this.createStorage();
    if (model.jacobian) {
      this.charge(model.jacobianFlops);
      model.jacobian(x, this.context.t, this.stored.values);
    } else {
      this.differences ??= new FiniteDifferences(this);
      this.differences.fill(x, residual, this.stored.values);
    }
    this.cost.jacobians++;
    this.jacobianAge = 0;
    this.stored.changed();
    return this.stored;
  }

  /** out ← ∂H/∂t at x, where H is `residual`.  */
  dt(x: Float64Array, residual: Float64Array, out: Float64Array): void {
    if (this.model.dt) {
      this.charge(this.model.residualFlops);
      if (this.model.dtEvaluates) this.cost.residuals++;
      this.model.dt(x, this.context.t, out);
      return;
    }
    this.timeDifferences ??= new TimeDifferences(this);
    this.timeDifferences.fill(x, residual, out);
  }

  hessian(x: Float64Array, weights: Float64Array): StoredJacobian | undefined {
    if (!this.model.hessian) return undefined;
    if (!this.second) {
      const code = this.model.hessian();
      this.second = { code, matrix: createJacobian(this.variables, this.variables, code.pattern, this.cost) };
    }
    const { code, matrix } = this.second;
    this.charge(2 * this.model.jacobianFlops);
    code.evaluate(x, this.context.t, weights, matrix.values);
    matrix.changed();
    return matrix;
  }

  partial(): PartialEvaluation {
    const { model, cost, context } = this;
    return {
      takesSink: model.takesSink,
      rows:
        model.rows &&
        ((x, rows, count, out, values, sink): void => {
          const fraction = count / model.equations;
          this.charge(fraction * (model.residualFlops + model.jacobianFlops));
          cost.residuals += fraction;
          cost.jacobians += fraction;
          model.rows?.(x, context.t, rows, count, out, values, sink);
        }),
      columns:
        model.columns &&
        ((x, columns, count, values, sink): void => {
          const fraction = count / model.variables;
          this.charge(fraction * model.jacobianFlops);
          cost.jacobians += fraction;
          model.columns?.(x, context.t, columns, count, values, sink);
        }),
    };
  }

  private productsAt(x: Float64Array, residual: Float64Array): Linearization {
    if (!this.products) {
      const operator = new ProductJacobian(this);
      // Differenced products are good to about eight digits, and no solve can be asked for more.
      const tolerance = this.exactJacobian ? 1e-10 : 1e-6;
      this.products = { operator, linearization: iterativeLinearization(operator, this.cost, tolerance) };
    }
    this.products.operator.moveTo(x, residual);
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
    return createJacobian(equations, variables, pattern, cost);
  }
}

function isMatrixFree({ jacobian, jvp, vjp, pattern, variables }: Model, use: JacobianUse): boolean {
  if (jacobian) return false;
  if (use === 'forward-products') return true;
  if (use === 'products' && jvp && vjp) return true;
  return jvp !== undefined && !pattern && variables > MAX_ASSEMBLED_SIZE;
}
