/** A linear conservation law of x′ = H(x, t): Σᵢ weightsᵢ·Hᵢ is 0 everywhere, so Σᵢ weightsᵢ·xᵢ never changes. */
export interface Law {
  readonly weights: Float64Array;
  /** An unknown whose weight is 1, and is 0 in every later law. */
  readonly pivot: number;
}

/** Σⱼ |weightsⱼ·vⱼ|, which rounding in the total is proportional to. */
export function sizeOfTerms(weights: Float64Array, v: Float64Array): number {
  return weights.reduce((sum, weight, j) => sum + Math.abs(weight * v[j]), 0);
}

/** Weights that are within a relative `error` of a short decimal, as those of reactions are, become that. */
export function tidied(weights: Float64Array, error: number): Float64Array {
  return weights.map((weight) => {
    const short = Number(weight.toPrecision(3));
    return Math.abs(short - weight) <= error * Math.abs(weight) ? short : weight;
  });
}
