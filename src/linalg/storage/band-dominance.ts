import { arenaOf } from '../kernels/arena.js';
import { NUMBER_BYTES } from '../kernels/vector-kernels.js';
import type { StoredJacobian } from '../linearization.js';
import { tridiagonalShape } from './tridiagonal-shape.js';

/**
 * Whether two matrices are tridiagonal, lie in an arena, and pass the test of `dominantThroughout` on the main diagonal
 * in all rows but the first and the last.
 */
export function dominantWithinBand(
  { pattern, values: a }: StoredJacobian,
  { values: b }: StoredJacobian,
  leastMargin: number,
  leastKept: number,
): boolean {
  const shape = pattern && tridiagonalShape(pattern);
  const arena = arenaOf(a, b);
  if (!arena || !shape || shape.bordered) return false;
  const [first, end] = [shape.secondDiagonal * NUMBER_BYTES, (shape.size - 2) * shape.step * NUMBER_BYTES];
  return arena.band.dominant(end, a.byteOffset + first, b.byteOffset + first, leastMargin, leastKept) === 1;
}
