import { removeComponent } from '../../linalg/complex-vector.js';
import { dot, norm, scaleInto } from '../../linalg/vector.js';
import { ARITHMETIC_ERROR } from './tuning.js';

/** An interleaved vector, and the same one computed from data that were perturbed by more than their error. */
export type PerturbedPair = readonly [Float64Array, Float64Array];

interface Candidate {
  readonly pair: PerturbedPair;
  readonly floor: number;
}

/**
 * An orthonormal basis of the vectors v with row·v = 0 for every row. What is left of a row counts as zero if it differs
 * from its perturbed copy by more than its length. No fixed tolerance would do: beside a close neighbour the true derivatives at a
 * root can be smaller than the false ones at another root. Rows have `columns` complex entries, and are overwritten.
 */
export function numericalNullSpace(rows: readonly PerturbedPair[], columns: number): PerturbedPair[] {
  const basis: PerturbedPair[] = [];
  extendBasis(
    basis,
    rows.map((pair): Candidate => ({ pair, floor: ARITHMETIC_ERROR * Math.max(1, norm(pair[0])) })),
    ({ pair, floor }): number => norm(pair[0]) / (floor + gapBetween(pair)),
  );
  const rank = basis.length;
  if (rank >= columns) return [];
  const axes = Array.from({ length: columns }, (_, j): Candidate => {
    const pair: PerturbedPair = [new Float64Array(2 * columns), new Float64Array(2 * columns)];
    pair[0][2 * j] = pair[1][2 * j] = 1;
    for (const unit of basis) removeFromBoth(pair, unit);
    // While a direction is missing, some axis keeps a length of at least 1/√columns.
    return { pair, floor: 0.5 / Math.sqrt(columns) };
  });
  extendBasis(basis, axes, ({ pair, floor }): number => norm(pair[0]) / floor);
  // The rows' orthogonal complement is the conjugate of their null space.
  return basis.slice(rank).map(([first, second]): PerturbedPair => [conjugate(first), conjugate(second)]);
}

export function gapBetween([first, second]: PerturbedPair): number {
  let sum = 0;
  for (let k = 0; k < first.length; k++) sum += (first[k] - second[k]) ** 2;
  return Math.sqrt(sum);
}

export function conjugate(v: Float64Array): Float64Array {
  return v.map((part, k): number => (k % 2 === 0 ? part : -part));
}

/** Gram–Schmidt, taking the clearest candidate while any has a significance above 1. They come orthogonal to `basis`. */
function extendBasis(
  basis: PerturbedPair[],
  candidates: readonly Candidate[],
  significance: (of: Candidate) => number,
): void {
  for (let left = candidates; ; ) {
    left = left.filter(({ pair: [first], floor }): boolean => dot(first, first) > floor * floor);
    const scores = left.map(significance);
    const best = scores.reduce((at, value, k): number => (value > scores[at] ? k : at), 0);
    if (!(scores[best] > 1)) return;
    const pivot = left[best].pair;
    // A second pass restores the orthogonality that cancellation has cost.
    for (const unit of basis) removeFromBoth(pivot, unit);
    for (const v of pivot) scaleInto(1 / norm(v), v, v);
    basis.push(pivot);
    left = left.toSpliced(best, 1);
    for (const { pair } of left) removeFromBoth(pair, pivot);
  }
}

function removeFromBoth(pair: PerturbedPair, unit: PerturbedPair): void {
  removeComponent(pair[0], unit[0]);
  removeComponent(pair[1], unit[1]);
}
