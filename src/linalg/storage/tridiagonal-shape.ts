import type { SparsePattern } from '../pattern.js';
import { perPattern } from '../per-pattern.js';

/** The pattern of a one-dimensional discretization, whose entries are found without an index. */
export interface TridiagonalShape {
  /** The order of the tridiagonal block. */
  readonly size: number;
  /** Whether the block also has its two far corners. */
  readonly cyclic: boolean;
  /** Whether one full row and one full column follow the block. */
  readonly bordered: boolean;
  /** The distance between the diagonal entries of neighbouring inner rows. */
  readonly step: number;
  /** The positions of the diagonal entries of the block's second and last rows. */
  readonly secondDiagonal: number;
  readonly lastDiagonal: number;
}

/** In a smaller block the corners would touch the band. */
const SMALLEST: number = 4;

export const tridiagonalShape: (pattern: SparsePattern) => TridiagonalShape | undefined =
  /* @__PURE__ */ perPattern(recognize);

function recognize({ rows, columns, rowStart, columnIndex }: SparsePattern): TridiagonalShape | undefined {
  if (rows !== columns || rows < SMALLEST) return undefined;
  const bordered = rowStart[rows] - rowStart[rows - 1] === columns;
  const size = bordered ? rows - 1 : rows;
  if (size < SMALLEST) return undefined;
  const cyclic = rowStart[1] === (bordered ? 4 : 3);
  let k = 0;
  for (let i = 0; i < size; i++) {
    if (cyclic && i === size - 1 && columnIndex[k++] !== 0) return undefined;
    for (let j = Math.max(i - 1, 0); j <= i + 1 && j < size; j++) if (columnIndex[k++] !== j) return undefined;
    if (cyclic && i === 0 && columnIndex[k++] !== size - 1) return undefined;
    if (bordered && columnIndex[k++] !== size) return undefined;
    if (k !== rowStart[i + 1]) return undefined;
  }
  return {
    size,
    cyclic,
    bordered,
    step: bordered ? 4 : 3,
    secondDiagonal: rowStart[1] + 1,
    lastDiagonal: k - (bordered ? 2 : 1),
  };
}
