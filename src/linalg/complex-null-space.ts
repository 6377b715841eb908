import { removeComponent } from './complex-vector.js';
import { dot, norm, scaleInto } from './vector.js';

/**
 * An orthonormal basis of the vectors v with row·v = 0 for every row, where what is left of a row counts as zero once
 * it is shorter than `tolerance`. Rows are interleaved, have `columns` complex entries, and are overwritten.
 */
export function complexNullSpace(rows: Float64Array[], columns: number, tolerance: number): Float64Array[] {
  const basis: Float64Array[] = [];
  extendBasis(basis, rows, tolerance);
  const rank = basis.length;
  if (rank >= columns) return [];
  const axes = Array.from({ length: columns }, (_, j): Float64Array => {
    const axis = new Float64Array(2 * columns);
    axis[2 * j] = 1;
    for (const unit of basis) removeComponent(axis, unit);
    return axis;
  });
  // While a direction is missing, some axis keeps a length of at least 1/√columns.
  extendBasis(basis, axes, 0.5 / Math.sqrt(columns));
  // The rows' orthogonal complement is the conjugate of their null space.
  return basis.slice(rank).map((v): Float64Array => v.map((part, k): number => (k % 2 === 0 ? part : -part)));
}

/** Gram–Schmidt with pivoting. The candidates come orthogonal to `basis`. */
function extendBasis(basis: Float64Array[], candidates: Float64Array[], tolerance: number): void {
  let left = candidates;
  for (;;) {
    const squares = left.map((v): number => dot(v, v));
    const longest = left[squares.reduce((best, value, k): number => (value > squares[best] ? k : best), 0)];
    left = left.filter((_, k): boolean => squares[k] > tolerance * tolerance);
    if (left.length === 0) return;
    // A second pass restores the orthogonality that cancellation has cost.
    for (const unit of basis) removeComponent(longest, unit);
    scaleInto(1 / norm(longest), longest, longest);
    basis.push(longest);
    left = left.filter((v): boolean => v !== longest);
    for (const v of left) removeComponent(v, longest);
  }
}
