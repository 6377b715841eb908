import type { Cost } from '../cost.js';
import { withRoom } from '../growable.js';
import { denseLimit } from '../lu/graph.js';
import { Multifrontal } from '../lu/multifrontal.js';
import { diagonalPlan } from '../lu/plan.js';
import { positionOf, type SparsePattern, transposeOf } from '../pattern.js';
import { perPattern } from '../per-pattern.js';
import { EnvelopeCholesky, envelopeSize } from './envelope.js';
import type { Gram } from './normal-equations.js';

/** Up to this mean width of the envelope, fronts would be too small to repay their bookkeeping. */
const NARROW: number = 12;

/** G is a sum of outer products, one for each term: a row of A, or a column if A is wide. */
interface Sides {
  /** For each term, the rows of G that it touches. */
  readonly terms: SparsePattern;
  /** For each row of G, the terms that touch it. */
  readonly lines: SparsePattern;
}

function sidesOf(pattern: SparsePattern): Sides {
  const transposed = transposeOf(pattern);
  return pattern.rows < pattern.columns ? { terms: transposed, lines: pattern } : { terms: pattern, lines: transposed };
}

/** The pattern of G with its whole diagonal, or undefined if a dense term would fill it. */
export const gramPattern: (pattern: SparsePattern) => SparsePattern | undefined =
  /* @__PURE__ */ perPattern(findPattern);

function findPattern(pattern: SparsePattern): SparsePattern | undefined {
  const { terms, lines } = sidesOf(pattern);
  const size = lines.rows;
  // A Gram matrix with no more entries than A is affordable even when full.
  for (let t = 0; t < terms.rows && size * size > terms.columnIndex.length; t++) {
    if (terms.rowStart[t + 1] - terms.rowStart[t] > denseLimit(size)) return undefined;
  }
  const rowStart = new Int32Array(size + 1);
  const seenBy = new Int32Array(size).fill(-1);
  let columnIndex = new Int32Array(0);
  let end = 0;
  for (let i = 0; i < size; i++) {
    columnIndex = withRoom(columnIndex, end + size);
    columnIndex[end++] = seenBy[i] = i;
    for (let k = lines.rowStart[i]; k < lines.rowStart[i + 1]; k++) {
      const t = lines.columnIndex[k];
      for (let at = terms.rowStart[t]; at < terms.rowStart[t + 1]; at++) {
        const j = terms.columnIndex[at];
        if (seenBy[j] !== i) columnIndex[end++] = j;
        seenBy[j] = i;
      }
    }
    columnIndex.subarray(rowStart[i], end).sort();
    rowStart[i + 1] = end;
  }
  return { rows: size, columns: size, rowStart, columnIndex: columnIndex.slice(0, end) };
}

/** A sparse Gram matrix, eliminated along its diagonal. */
export class SparseGram implements Gram {
  private readonly source: SparsePattern;
  private readonly sourceValues: Float64Array;
  private readonly pattern: SparsePattern;
  private readonly cost: Cost;
  private readonly values: Float64Array;
  private readonly transposedValues: Float64Array;
  private readonly diagonalAt: Int32Array;
  private readonly method: EnvelopeCholesky | Multifrontal;
  /** Brings the diagonal to 1. While G is formed, it adds up one row. */
  private readonly scale: Float64Array;

  constructor(source: SparsePattern, sourceValues: Float64Array, pattern: SparsePattern, cost: Cost) {
    this.source = source;
    this.sourceValues = sourceValues;
    this.pattern = pattern;
    this.cost = cost;
    this.values = new Float64Array(pattern.columnIndex.length);
    this.transposedValues = new Float64Array(sourceValues.length);
    this.diagonalAt = new Int32Array(pattern.rows).map((_, i): number => positionOf(pattern, i, i));
    const narrow = envelopeSize(pattern) <= NARROW * pattern.rows;
    this.method = narrow ? new EnvelopeCholesky(pattern, cost) : new Multifrontal(diagonalPlan(pattern), cost);
    this.scale = new Float64Array(pattern.rows);
  }

  form(scale: Float64Array, diagonal: Float64Array): void {
    const { sourceValues, transposedValues, values, pattern } = this;
    const { terms, lines } = sidesOf(this.source);
    const { source } = transposeOf(this.source);
    for (let k = 0; k < source.length; k++) transposedValues[k] = sourceValues[source[k]];
    const wide = lines === this.source;
    const termValues = wide ? transposedValues : sourceValues;
    const lineValues = wide ? sourceValues : transposedValues;
    const row = this.scale.fill(0);
    let products = 0;
    for (let i = 0; i < pattern.rows; i++) {
      for (let k = lines.rowStart[i]; k < lines.rowStart[i + 1]; k++) {
        const t = lines.columnIndex[k];
        const factor = wide ? lineValues[k] / (scale[t] * scale[t]) : lineValues[k];
        const end = terms.rowStart[t + 1];
        for (let at = terms.rowStart[t]; at < end; at++) row[terms.columnIndex[at]] += factor * termValues[at];
        products += end - terms.rowStart[t];
      }
      diagonal[i] = row[i];
      for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
        values[k] = row[pattern.columnIndex[k]];
        row[pattern.columnIndex[k]] = 0;
      }
    }
    this.cost.flops += 2 * products;
  }

  factor(diagonal: Float64Array): number {
    const { values, scale, method } = this;
    for (let i = 0; i < diagonal.length; i++) {
      if (!(diagonal[i] > 0 && diagonal[i] < Number.POSITIVE_INFINITY)) return 0;
      values[this.diagonalAt[i]] = diagonal[i];
      scale[i] = 1 / Math.sqrt(diagonal[i]);
    }
    if (method instanceof EnvelopeCholesky) return method.factor(values, scale);
    const outcome = method.factor(values, { row: scale, column: scale }, 0, Number.POSITIVE_INFINITY);
    return outcome === 'factorized' ? method.factors.smallestPivot : 0;
  }

  solve(b: Float64Array, out: Float64Array): void {
    const { scale, method } = this;
    for (let i = 0; i < scale.length; i++) b[i] *= scale[i];
    method.solve(b, out);
    for (let i = 0; i < scale.length; i++) out[i] *= scale[i];
  }
}
