import { removeComponent } from '../../linalg/complex-vector.js';
import { norm, scaleInto } from '../../linalg/vector.js';
import { ARITHMETIC_ERROR } from './tuning.js';

/** An interleaved vector, and the same one computed from data that were perturbed by more than their error. */
export type PerturbedPair = readonly [Float64Array, Float64Array];

/**
 * An orthonormal basis of the vectors v with row·v = 0 for every row. What is left of a row counts as zero if it differs
 * from its perturbed copy by more than its length. No fixed tolerance would do: beside a close neighbour the true derivatives at a
 * root can be smaller than the false ones at another root. Rows have `columns` complex entries, and are overwritten.
 */
export function numericalNullSpace(rows: readonly PerturbedPair[], columns: number): PerturbedPair[] {
  const basis = rowBasis(rows, columns);
  const rank = basis.length;
  /** The squared length of each axis outside the basis. While a direction is missing, some axis keeps 1/columns. */
  const left = new Array<number>(columns).fill(1);
  for (let counted = 0; basis.length < columns; ) {
    for (; counted < basis.length; counted++) subtractSquares(left, basis[counted][0]);
    const axis: PerturbedPair = [new Float64Array(2 * columns), new Float64Array(2 * columns)];
    const longest = left.indexOf(Math.max(...left));
    axis[0][2 * longest] = axis[1][2 * longest] = 1;
    removeBasis(axis, basis);
    extend(basis, axis);
  }
  // The rows' orthogonal complement is the conjugate of their null space.
  return basis.slice(rank).map((pair): PerturbedPair => [conjugate(pair[0]), conjugate(pair[1])]);
}

export function gapBetween(pair: PerturbedPair): number {
  const first = pair[0];
  const second = pair[1];
  let sum = 0;
  for (let k = 0; k < first.length; k++) sum += (first[k] - second[k]) * (first[k] - second[k]);
  return Math.sqrt(sum);
}

/** Overwrites v. */
export function conjugate(v: Float64Array): Float64Array {
  for (let k = 1; k < v.length; k += 2) v[k] = -v[k];
  return v;
}

/** Gram–Schmidt, taking the clearest row while any is longer than its error. */
function rowBasis(rows: readonly PerturbedPair[], columns: number): PerturbedPair[] {
  const basis: PerturbedPair[] = [];
  const left: { readonly pair: PerturbedPair; readonly floor: number }[] = [];
  for (const pair of rows) left.push({ pair, floor: ARITHMETIC_ERROR * Math.max(1, norm(pair[0])) });
  while (basis.length < columns) {
    const latest = basis.at(-1);
    let best = -1;
    let bestScore = 1;
    let kept = 0;
    for (let k = 0; k < left.length; k++) {
      const { pair, floor } = left[k];
      if (latest) removeFromBoth(pair, latest);
      const length = norm(pair[0]);
      if (!(length > floor)) continue;
      const score = length / (floor + gapBetween(pair));
      if (score > bestScore) {
        bestScore = score;
        best = kept;
      }
      left[kept++] = left[k];
    }
    if (best < 0) break;
    left.length = kept;
    extend(basis, left.splice(best, 1)[0].pair);
  }
  return basis;
}

/** Adds a pair that has been made orthogonal to the basis. A second pass restores what cancellation has cost. */
function extend(basis: PerturbedPair[], pair: PerturbedPair): void {
  removeBasis(pair, basis);
  for (let side = 0; side < 2; side++) scaleInto(1 / norm(pair[side]), pair[side], pair[side]);
  basis.push(pair);
}

function removeBasis(pair: PerturbedPair, basis: readonly PerturbedPair[]): void {
  for (let k = 0; k < basis.length; k++) removeFromBoth(pair, basis[k]);
}

function removeFromBoth(pair: PerturbedPair, unit: PerturbedPair): void {
  for (let side = 0; side < 2; side++) removeComponent(pair[side], unit[side]);
}

function subtractSquares(from: number[], v: Float64Array): void {
  for (let j = 0; j < from.length; j++) from[j] -= v[2 * j] * v[2 * j] + v[2 * j + 1] * v[2 * j + 1];
}
