/**
 * What a piece of work cost. Each count is taken where the work is done, and evaluating part of the rows or columns
 * counts as that fraction.
 */
export interface Cost {
  /** Corrector iterations. */
  iterations: number;
  /** Evaluations of the equations, those for finite differences included. */
  residuals: number;
  /** Evaluations of the Jacobian. */
  jacobians: number;
  /** Products of the Jacobian or its transpose with a vector. */
  products: number;
  /** Matrix factorizations. */
  factorizations: number;
  /** Linear solves. */
  solves: number;
  /** Floating-point operations, estimated by the model in `docs/costs.md`. */
  flops: number;
  /** Milliseconds of work. */
  ms: number;
}

export function zeroCost(): Cost {
  return { iterations: 0, residuals: 0, jacobians: 0, products: 0, factorizations: 0, solves: 0, flops: 0, ms: 0 };
}

/** total ← total + factor·part. Returns `total`. */
export function addCost(total: Cost, part: Readonly<Cost>, factor: number = 1): Cost {
  total.iterations += factor * part.iterations;
  total.residuals += factor * part.residuals;
  total.jacobians += factor * part.jacobians;
  total.products += factor * part.products;
  total.factorizations += factor * part.factorizations;
  total.solves += factor * part.solves;
  total.flops += factor * part.flops;
  total.ms += factor * part.ms;
  return total;
}

export function clearCost(cost: Cost): void {
  cost.iterations = cost.residuals = cost.jacobians = cost.products = 0;
  cost.factorizations = cost.solves = cost.flops = cost.ms = 0;
}
