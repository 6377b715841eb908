import { addScaled } from '../../linalg/vector.js';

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

/** An equivalent set of laws with as few minus signs as simple exchanges give, and a least weight of 1. */
export function asAmounts(laws: readonly Law[]): Float64Array[] {
  const minuses = (weights: Float64Array): number => weights.filter((weight) => weight < 0).length;
  const sums = laws.map(({ weights }) => weights);
  for (let k = 0; k < sums.length; k++) {
    for (const other of sums.filter((_, i) => i !== k)) {
      const j = sums[k].findIndex((weight, i) => weight < 0 && other[i] > 0);
      if (j < 0) continue;
      const merged = other.slice();
      addScaled(sums[k], -sums[k][j] / other[j], other, merged);
      merged[j] = 0;
      if (minuses(merged) < minuses(sums[k])) sums[k] = merged;
    }
  }
  return sums.map((weights) => {
    const least = weights.reduce((smallest, weight) => Math.min(smallest, Math.abs(weight) || Infinity), Infinity);
    const unit = least * Math.sign(weights.find((weight) => weight !== 0) as number);
    return tidied(
      weights.map((weight) => weight / unit),
      1e-9,
    );
  });
}
