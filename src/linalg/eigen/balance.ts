import type { Entries } from '../entries.js';
import { positionOf, transposeOf } from '../pattern.js';
import { norm } from '../vector.js';

/** A rescaling must shrink the entries that it touches to this share to be worth making. */
const WORTHWHILE: number = 0.95;
/** Balancing only improves accuracy, so it may stop anywhere. Few matrices take ten sweeps. */
const MAX_SWEEPS: number = 50;

/**
 * Replaces A by D⁻¹·A·D, with a diagonal D that makes its norm small, and so its eigenvalues as well conditioned as a
 * choice of units can. Returns log D, since D itself overflows along a chain with strong convection.
 */
export function balance(matrix: Entries): Float64Array {
  const logs = symmetrize(matrix);
  for (let sweep = 0; sweep < MAX_SWEEPS && evenRowsAndColumns(matrix, logs); sweep++);
  return logs;
}

/** values ← D⁻¹·values·D, for entries in the layout of `matrix`. */
export function rescale(matrix: Entries, logs: Float64Array, values: Float64Array): void {
  const { rows, rowStart, columnIndex, shift } = matrix;
  for (let i = 0, k = 0; i < rows; i++) {
    for (; k < rowStart[i + 1]; k++) {
      const gap = logs[columnIndex[k - i * shift]] - logs[i];
      if (gap !== 0 && values[k] !== 0) values[k] *= Math.exp(gap);
    }
  }
}

/** Entry (i, j), stored or not. */
export function entryAt({ values, pattern, shift }: Entries, i: number, j: number): number {
  const position = pattern ? positionOf(pattern, i, j) : i * shift + j;
  return position < 0 ? 0 : values[position];
}

/**
 * Gives aᵢⱼ and aⱼᵢ one size along a forest of strong couplings, if that lowers the norm. Sweeps cannot do this for a
 * discretised convection, where each row already has the size of its column.
 */
function symmetrize(matrix: Entries): Float64Array {
  const { rows, values, rowStart, columnIndex, shift } = matrix;
  const links: { i: number; j: number; strength: number; gap: number }[] = [];
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1] && columnIndex[k - i * shift] < i; k++) {
      if (values[k] === 0) continue;
      const j = columnIndex[k - i * shift];
      const there = Math.abs(values[k]);
      const back = Math.abs(entryAt(matrix, j, i));
      if (back > 0) links.push({ i, j, strength: there * back, gap: Math.log(back / there) / 2 });
    }
  }
  // Kruskal's forest. Each tree is a list, and the smaller of two joins the larger.
  const logs = new Float64Array(rows);
  const treeOf = Array.from(logs, (_, i): number[] => [i]);
  for (const { i, j, gap } of links.sort((first, second): number => second.strength - first.strength)) {
    if (treeOf[i] === treeOf[j]) continue;
    const [kept, moved, sign] = treeOf[i].length < treeOf[j].length ? [j, i, -1] : [i, j, 1];
    const change = logs[kept] + sign * gap - logs[moved];
    for (const member of treeOf[moved]) {
      logs[member] += change;
      treeOf[member] = treeOf[kept];
      treeOf[kept].push(member);
    }
  }
  const scaled = values.slice();
  rescale(matrix, logs, scaled);
  if (!(norm(scaled) <= norm(values) * (1 + rows * Number.EPSILON))) return logs.fill(0);
  values.set(scaled);
  return logs;
}

/** One sweep of Parlett and Reinsch (1969). Returns whether it changed anything. */
function evenRowsAndColumns({ rows, values, pattern, rowStart, shift }: Entries, logs: Float64Array): boolean {
  const transposed = pattern && transposeOf(pattern);
  const columnStart = transposed?.rowStart ?? rowStart;
  const inColumn = (j: number, k: number): number => (transposed ? transposed.source[k] : (k - j * shift) * shift + j);
  let changed = false;
  for (let i = 0; i < rows; i++) {
    const diagonal = pattern ? positionOf(pattern, i, i) : i * shift + i;
    let row = 0;
    let column = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) if (k !== diagonal) row += Math.abs(values[k]);
    for (let k = columnStart[i]; k < columnStart[i + 1]; k++) {
      if (inColumn(i, k) !== diagonal) column += Math.abs(values[inColumn(i, k)]);
    }
    const power = Math.round((Math.log2(row) - Math.log2(column)) / 2);
    const factor = 2 ** power;
    if (!(column * factor + row / factor < WORTHWHILE * (row + column))) continue;
    changed = true;
    logs[i] += power * Math.LN2;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) if (k !== diagonal) values[k] /= factor;
    for (let k = columnStart[i]; k < columnStart[i + 1]; k++) {
      if (inColumn(i, k) !== diagonal) values[inColumn(i, k)] *= factor;
    }
  }
  return changed;
}
