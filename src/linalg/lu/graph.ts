import { type SparsePattern, transposeOf } from '../pattern.js';

/** An undirected graph without loops. Node v's neighbours lie from `start[v]` up to `start[v + 1]`. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
}

/** A node is a column together with the row that is paired with it. */
export interface Pairing {
  readonly nodeOfRow: Int32Array;
  readonly rowOfNode: Int32Array;
}

/** The graph of A + Aᵀ, once each row has been moved to its node. */
export function symmetricGraph(pattern: SparsePattern, { nodeOfRow, rowOfNode }: Pairing): Graph {
  const { rows: size, rowStart, columnIndex } = pattern;
  const { rowStart: columnStart, columnIndex: rowIndex } = transposeOf(pattern);
  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(2 * rowStart[size]);
  const graph = { size, start, neighbours };
  const seenBy = new Int32Array(size).fill(-1);
  for (let v = 0, end = 0; v < size; v++) {
    seenBy[v] = v;
    for (let k = rowStart[rowOfNode[v]]; k < rowStart[rowOfNode[v] + 1]; k++) {
      if (seenBy[columnIndex[k]] !== v) neighbours[end++] = columnIndex[k];
      seenBy[columnIndex[k]] = v;
    }
    for (let k = columnStart[v]; k < columnStart[v + 1]; k++) {
      neighbours[end] = nodeOfRow[rowIndex[k]];
      end += seenBy[neighbours[end]] === v ? 0 : 1;
    }
    start[v + 1] = end;
  }
  return graph;
}

/** In a matrix of this order, a row or column with more entries than this would fill whatever it touches. */
export function denseLimit(order: number): number {
  return Math.floor(5 * Math.sqrt(order)) + 16;
}
