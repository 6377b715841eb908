import type { Cost } from '../linalg/cost.js';
import type { Linearization, StoredJacobian } from '../linalg/linearization.js';
import type { SparsePattern } from '../linalg/pattern.js';
import type { Box } from './domain.js';
import type { Equations, PartialEvaluation } from './equations.js';
import { type EvaluationOptions, Evaluator } from './evaluator.js';
import { countedLines } from './lines.js';
import type { Model } from './model.js';

/** H(·, t) = 0 as equations in x, at the t of `place`. Whoever owns `place` moves them to another t. */
export class EquationsAt implements Equations {
  readonly variables: number;
  readonly equations: number;
  readonly pattern: SparsePattern | undefined;
  readonly cost: Cost;
  readonly complex: boolean;
  readonly exactJacobian: boolean;

  constructor(
    readonly evaluator: Evaluator,
    private readonly place: { readonly t: number },
  ) {
    this.variables = evaluator.variables;
    this.equations = evaluator.equations;
    this.pattern = evaluator.pattern;
    this.cost = evaluator.cost;
    this.complex = evaluator.complex;
    this.exactJacobian = evaluator.exactJacobian;
  }

  get stored(): StoredJacobian | undefined {
    return this.evaluator.stored;
  }

  get domain(): Box | undefined {
    return this.evaluator.model.domain;
  }

  get jacobianAge(): number {
    return this.evaluator.jacobianAge;
  }

  residual(x: Float64Array, out: Float64Array): void {
    this.evaluator.iterateResidual(x, this.place.t, out);
  }

  jacobian(x: Float64Array, residual: Float64Array): Linearization {
    return this.evaluator.jacobian(x, this.place.t, residual);
  }

  hessian(x: Float64Array, weights: Float64Array): StoredJacobian | undefined {
    return this.evaluator.hessian(x, this.place.t, weights);
  }

  partial(): PartialEvaluation {
    return countedLines(this.evaluator, this.place);
  }

  twin(): EquationsAt {
    return new EquationsAt(this.evaluator.twin(), this.place);
  }
}

/** The counted equations of a system, which is a model that ignores t. */
export function systemEquations(model: Model, cost: Cost, options?: EvaluationOptions): EquationsAt {
  return new EquationsAt(new Evaluator(model, cost, options), { t: 0 });
}
