import type { SparsePattern } from '../pattern.js';

/** An undirected graph without loops. Node v's neighbours lie from `start[v]` up to `start[v + 1]`. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
}

/** The graph of A + Aᵀ, where row i of the pattern is the row of node `nodeOfRow[i]`, and column j that of node j. */
export function symmetricGraph(pattern: SparsePattern, nodeOfRow: Int32Array): Graph {
  const { rows: size, rowStart, columnIndex } = pattern;
  const start = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    start[nodeOfRow[i]] += rowStart[i + 1] - rowStart[i];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) start[columnIndex[k]]++;
  }
  for (let v = 0; v < size; v++) start[v + 1] += start[v];
  const neighbours = new Int32Array(start[size]);
  for (let i = size - 1; i >= 0; i--) {
    for (let k = rowStart[i + 1] - 1; k >= rowStart[i]; k--) {
      neighbours[--start[nodeOfRow[i]]] = columnIndex[k];
      neighbours[--start[columnIndex[k]]] = nodeOfRow[i];
    }
  }
  const seenBy = new Int32Array(size).fill(-1);
  let kept = 0;
  for (let v = 0, k = 0; v < size; v++) {
    start[v] = kept;
    seenBy[v] = v;
    for (; k < start[v + 1]; k++) {
      if (seenBy[neighbours[k]] === v) continue;
      seenBy[neighbours[k]] = v;
      neighbours[kept++] = neighbours[k];
    }
  }
  start[size] = kept;
  return { size, start, neighbours };
}

/** Whether a row or column with this many entries, in a matrix of this order, would fill whatever it touches. */
export function isDenseLine(entries: number, order: number): boolean {
  return entries > 5 * Math.sqrt(order) + 16;
}
