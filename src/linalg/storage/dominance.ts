import type { Cost } from '../cost.js';
import { LONG_VECTOR } from '../kernels/arena.js';
import type { StoredJacobian } from '../linearization.js';
import { dominantWithinBand } from './band-dominance.js';

/** A row's margin must be this share of its diagonal, and may shrink to no less than the next share of what it was. */
const LEAST_MARGIN: number = 1e-6;
const LEAST_KEPT: number = 1e-3;

/**
 * Whether two square matrices of one pattern are both strictly diagonally dominant by rows, in some order of the columns,
 * with the same signs on that diagonal. Every matrix on the line between them is then so too, and is regular
 * (Gershgorin's theorem). `taken` is scratch space, with an entry for each column.
 */
export function dominantThroughout(
  first: StoredJacobian,
  second: StoredJacobian,
  taken: Uint8Array,
  cost: Cost,
): boolean {
  const { rows: n, pattern, values: a } = first;
  const { values: b } = second;
  if (n !== first.columns) return false;
  const innerRowsHold = n >= LONG_VECTOR && dominantWithinBand(first, second, LEAST_MARGIN, LEAST_KEPT);
  taken.fill(0);
  if (innerRowsHold) taken.fill(1, 1, n - 1);
  for (let i = 0; i < n; i += innerRowsHold ? n - 1 : 1) {
    const begin = pattern ? pattern.rowStart[i] : i * n;
    const end = pattern ? pattern.rowStart[i + 1] : begin + n;
    let sumA = 0;
    let sumB = 0;
    let largest = 0;
    let diagonal = begin;
    for (let k = begin; k < end; k++) {
      const size = Math.abs(b[k]);
      sumA += Math.abs(a[k]);
      sumB += size;
      if (size > largest) {
        largest = size;
        diagonal = k;
      }
    }
    const column = pattern ? pattern.columnIndex[diagonal] : diagonal - begin;
    const marginA = 2 * Math.abs(a[diagonal]) - sumA;
    const marginB = 2 * largest - sumB;
    const dominant = marginA > LEAST_MARGIN * sumA && marginB > LEAST_MARGIN * sumB && marginB > LEAST_KEPT * marginA;
    if (!dominant || !(a[diagonal] * b[diagonal] > 0) || taken[column]++) return false;
  }
  cost.flops += 2 * a.length;
  return true;
}
