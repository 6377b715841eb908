import { type TransposedPattern, transposeOf } from '../linalg/pattern.js';
import { allFinite } from '../linalg/vector.js';
import { columnGroups } from './colouring.js';
import type { Evaluator } from './evaluator.js';

/** √ε, the relative step that balances truncation against rounding in a forward difference. */
export const DIFFERENCE_STEP: number = 2 ** -26;
/** A column whose terms are below this share of every equation has lost five digits to rounding. */
const FAINT: number = 1e-3;
/** How far one retry may move a column's step, and how many retries there are: 10¹² in all. */
const RETRY_FACTOR: number = 1e4;
const RETRIES: number = 3;

/**
 * Builds a Jacobian by groups of columns, from `jvp` if the model has it and from forward differences if not.
 * Each unknown's step follows its own size, and is tried again where that size proves a poor guide (at or near 0).
 */
export class FiniteDifferences {
  private readonly byColumn: TransposedPattern | undefined;
  private readonly groups: Int32Array[];
  private readonly size: Float64Array;
  private readonly largest: Float64Array;
  private readonly pending: Uint8Array;
  private readonly point: Float64Array;
  private readonly shifted: Float64Array;
  private readonly magnitude: Float64Array;

  constructor(private readonly evaluator: Evaluator) {
    const { pattern, variables, equations } = evaluator;
    this.byColumn = pattern && transposeOf(pattern);
    this.groups = pattern ? columnGroups(pattern) : Array.from({ length: variables }, (_, j) => Int32Array.of(j));
    this.size = new Float64Array(variables);
    this.largest = new Float64Array(variables);
    this.pending = new Uint8Array(variables);
    this.point = new Float64Array(variables);
    this.shifted = new Float64Array(equations);
    this.magnitude = new Float64Array(equations);
  }

  fill(x: Float64Array, residual: Float64Array, values: Float64Array): void {
    if (this.evaluator.model.jvp) {
      for (const group of this.groups) this.fromProduct(group, x, values);
      return;
    }
    const { size, largest } = this;
    for (let j = 0; j < x.length; j++) {
      const now = Math.abs(x[j]);
      largest[j] = Math.max(largest[j], now);
      // An unknown that is passing through 0 keeps some of its earlier size.
      size[j] = now === 0 ? size[j] || 1 : Math.max(now, 0.1 * size[j], 1e-5 * Math.min(largest[j], 1));
    }
    this.point.set(x);
    this.pending.fill(1);
    for (let retries = 0; ; retries++) {
      for (const group of this.groups) this.difference(group, x, residual, values);
      if (!this.reviseSteps(x, residual, values, retries === RETRIES)) return;
    }
  }

  private fromProduct(group: Int32Array, x: Float64Array, values: Float64Array): void {
    const { evaluator, point, shifted } = this;
    for (const j of group) point[j] = 1;
    evaluator.charge(evaluator.model.jacobianFlops);
    evaluator.cost.products++;
    evaluator.model.jvp?.(x, evaluator.t, point, shifted);
    for (const j of group) {
      point[j] = 0;
      for (let k = this.first(j); k < this.first(j + 1); k++) values[this.position(j, k)] = shifted[this.row(j, k)];
    }
  }

  private difference(group: Int32Array, x: Float64Array, residual: Float64Array, values: Float64Array): void {
    const { point, shifted, pending } = this;
    // Forwards first; then backwards for the columns whose step left the function's domain.
    for (let sign = 1; sign >= -1; sign -= 2) {
      let any = false;
      for (const j of group) {
        if (!pending[j]) continue;
        point[j] = x[j] + sign * DIFFERENCE_STEP * this.size[j];
        any = true;
      }
      if (!any) return;
      this.evaluator.residualAt(point, this.evaluator.t, shifted);
      const finite = allFinite(shifted);
      for (const j of group) {
        if (!pending[j]) continue;
        const step = point[j] - x[j];
        point[j] = x[j];
        pending[j] = 0;
        for (let k = this.first(j); k < this.first(j + 1); k++) {
          const i = this.row(j, k);
          values[this.position(j, k)] = (shifted[i] - residual[i]) / step;
          if (!finite && sign > 0 && !Number.isFinite(shifted[i])) pending[j] = 1;
        }
      }
    }
  }

  /** Marks the columns whose step was far too small or large for their equations. Returns whether there are any. */
  private reviseSteps(x: Float64Array, residual: Float64Array, values: Float64Array, last: boolean): boolean {
    const { magnitude, size } = this;
    for (let i = 0; i < residual.length; i++) magnitude[i] = Math.abs(residual[i]);
    for (let j = 0; j < x.length; j++) {
      for (let k = this.first(j); k < this.first(j + 1); k++) {
        magnitude[this.row(j, k)] += Math.abs(values[this.position(j, k)] * x[j]);
      }
    }
    let any = false;
    for (let j = 0; j < x.length; j++) {
      let share = 0;
      for (let k = this.first(j); k < this.first(j + 1); k++) {
        const term = Math.abs(values[this.position(j, k)]) * size[j];
        if (term !== 0) share = Math.max(share, term / magnitude[this.row(j, k)]);
      }
      // A column that stays zero at every step size is truly zero, and has taught nothing about its size.
      if (last && share === 0) size[j] = 0;
      const faint = share < FAINT && this.first(j) < this.first(j + 1);
      const guessedTooLarge = this.largest[j] === 0 && share > RETRY_FACTOR && share < Infinity;
      if (last || !(faint || guessedTooLarge)) continue;
      size[j] *= faint ? Math.min(RETRY_FACTOR, (10 * FAINT) / share) : 1 / RETRY_FACTOR;
      this.pending[j] = 1;
      any = true;
    }
    return any;
  }

  // Column j's entries are numbered from first(j) up to first(j + 1), whether the matrix is sparse or dense.
  private first(j: number): number {
    return this.byColumn ? this.byColumn.rowStart[j] : j * this.shifted.length;
  }

  private row(j: number, k: number): number {
    return this.byColumn ? this.byColumn.columnIndex[k] : k - j * this.shifted.length;
  }

  private position(j: number, k: number): number {
    return this.byColumn ? this.byColumn.source[k] : this.row(j, k) * this.point.length + j;
  }
}
