import type { Entries } from '../entries.js';
import { positionOf, type SparsePattern } from '../pattern.js';

/** Every eigenvalue with Re λ ≥ 0 has Re λ ≤ `right` and |Im λ| ≤ `height`. There is none if `right` is negative. */
export interface Enclosure {
  readonly right: number;
  readonly height: number;
}

/** The slopes τ that are tried run from this to its reciprocal, by factors of 4. */
const FLATTEST: number = 4 ** -5;

/**
 * Bounds the unstable eigenvalues of a sparse matrix by its field of values. With S and K the symmetric and skew parts,
 * Re λ + τ·Im λ is at most the largest eigenvalue of S − iτ·K (Bendixson 1902; Johnson 1978), which Gershgorin's discs
 * bound in turn. Diffusion adds nothing to these bounds, and convection with it adds no more on a finer mesh.
 */
export function enclosureOf(matrix: Entries): Enclosure {
  const { rows, values, rowStart, columnIndex } = matrix;
  const mirrors = new Int32Array(values.length);
  for (let i = 0, k = 0; i < rows; i++) {
    for (; k < rowStart[i + 1]; k++) mirrors[k] = positionOf(matrix.pattern as SparsePattern, columnIndex[k], i);
  }
  const discs = new Float64Array(rows);
  const support = (slope: number): number => {
    discs.fill(0);
    for (let i = 0, k = 0; i < rows; i++) {
      for (; k < rowStart[i + 1]; k++) {
        const mirror = mirrors[k] < 0 ? 0 : values[mirrors[k]];
        const radius = Math.sqrt((values[k] + mirror) ** 2 + (slope * (values[k] - mirror)) ** 2) / 2;
        discs[i] += mirrors[k] === k ? values[k] : radius;
        if (mirrors[k] < 0) discs[columnIndex[k]] += radius;
      }
    }
    let most = -Infinity;
    for (let i = 0; i < rows; i++) most = Math.max(most, discs[i]);
    return most;
  };
  let height = Infinity;
  // The bound is convex in 1/τ, so the search ends where it stops falling.
  for (let slope = 1 / FLATTEST; slope >= FLATTEST; slope /= 4) {
    const bound = support(slope) / slope;
    if (bound > height) break;
    height = bound;
  }
  return { right: support(0), height: Math.max(height, 0) };
}
