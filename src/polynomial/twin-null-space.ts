import { removeComponent } from '../linalg/complex-vector.js';
import { dot, norm, scaleInto } from '../linalg/vector.js';

/** An interleaved vector, and the same one computed from data that were disturbed by more than their error. */
export type Twins = readonly [Float64Array, Float64Array];

/** What arithmetic alone may leave of a row of length 1 that should vanish. */
const ARITHMETIC_ERROR: number = 1e-14;

interface Candidate {
  readonly twins: Twins;
  readonly floor: number;
}

/**
 * An orthonormal basis of the vectors v with row·v = 0 for every row. What is left of a row counts as zero if it differs
 * from its twin by more than its length. No fixed tolerance would do: beside a close neighbour the true derivatives at a
 * root can be smaller than the false ones at another root. Rows have `columns` complex entries, and are overwritten.
 */
export function twinNullSpace(rows: readonly Twins[], columns: number): Twins[] {
  const basis: Twins[] = [];
  extendBasis(
    basis,
    rows.map((twins): Candidate => ({ twins, floor: ARITHMETIC_ERROR * Math.max(1, norm(twins[0])) })),
    ({ twins, floor }): number => norm(twins[0]) / (floor + gapBetween(twins)),
  );
  const rank = basis.length;
  if (rank >= columns) return [];
  const axes = Array.from({ length: columns }, (_, j): Candidate => {
    const twins: Twins = [new Float64Array(2 * columns), new Float64Array(2 * columns)];
    twins[0][2 * j] = twins[1][2 * j] = 1;
    for (const unit of basis) removeFromBoth(twins, unit);
    // While a direction is missing, some axis keeps a length of at least 1/√columns.
    return { twins, floor: 0.5 / Math.sqrt(columns) };
  });
  extendBasis(basis, axes, ({ twins, floor }): number => norm(twins[0]) / floor);
  // The rows' orthogonal complement is the conjugate of their null space.
  return basis.slice(rank).map(([first, second]): Twins => [conjugate(first), conjugate(second)]);
}

export function gapBetween([first, second]: Twins): number {
  let sum = 0;
  for (let k = 0; k < first.length; k++) sum += (first[k] - second[k]) ** 2;
  return Math.sqrt(sum);
}

export function conjugate(v: Float64Array): Float64Array {
  return v.map((part, k): number => (k % 2 === 0 ? part : -part));
}

/** Gram–Schmidt, taking the clearest candidate while any has a clarity above 1. They come orthogonal to `basis`. */
function extendBasis(basis: Twins[], candidates: readonly Candidate[], clarity: (of: Candidate) => number): void {
  for (let left = candidates; ; ) {
    left = left.filter(({ twins: [first], floor }): boolean => dot(first, first) > floor * floor);
    const clarities = left.map(clarity);
    const best = clarities.reduce((at, value, k): number => (value > clarities[at] ? k : at), 0);
    if (!(clarities[best] > 1)) return;
    const pivot = left[best].twins;
    // A second pass restores the orthogonality that cancellation has cost.
    for (const unit of basis) removeFromBoth(pivot, unit);
    for (const v of pivot) scaleInto(1 / norm(v), v, v);
    basis.push(pivot);
    left = left.toSpliced(best, 1);
    for (const { twins } of left) removeFromBoth(twins, pivot);
  }
}

function removeFromBoth(twins: Twins, unit: Twins): void {
  removeComponent(twins[0], unit[0]);
  removeComponent(twins[1], unit[1]);
}
