import { type TransposedPattern, transposeOf } from '../linalg/pattern.js';
import { allFinite } from '../linalg/vector.js';
import { columnGroups } from './colouring.js';
import {
  CENTRAL_STEP,
  COLLAPSED,
  FAINT,
  FORWARD_STEP,
  RETRIES,
  RETRY_FACTOR,
  sizeForColumn,
} from './difference-steps.js';
import type { CountedModel } from './model.js';
import { sizesAtZero } from './size-at-zero.js';

/** The change that a widened step aims for. */
const CLEAR: number = 1e-10;
/** A step that changes an equation by this share of its terms may have left its linear range. */
const COARSE: number = 1e-4;
/** The shortest step, relative to the unknown. */
const FINEST: number = 2 ** -48;
/** Forward and central slopes that differ by less than this share show that a collapsed column is sound. */
const SOUND: number = 1e-6;
/** Slopes over a step and over its half that differ by less than this share show a linear range. */
const AGREEMENT: number = 0.01;
/** A central difference whose sides differ by this share has some six digits. If more, its step is cut by the factor. */
const STRAIGHT: number = 1e-3;
const STRAIGHTENING: number = 40;

/**
 * Builds a Jacobian by groups of columns, from `jvp` if the model has it and from differences if not. Each unknown's
 * step follows its own size, and is widened or narrowed where that size proves a poor guide (at or near 0).
 */
export class FiniteDifferences {
  private readonly byColumn: TransposedPattern | undefined;
  private readonly groups: Int32Array[];
  private readonly size: Float64Array;
  private readonly largest: Float64Array;
  private readonly step: Float64Array;
  /** The largest entry that each column has had. */
  private readonly steepest: Float64Array;
  /** In each column and row, the largest change that a step made, as a share of the equation's terms. */
  private readonly columnChange: Float64Array;
  private readonly rowChange: Float64Array;
  private readonly collapsed: Uint8Array;
  private readonly pending: Uint8Array;
  /** Where H is being sampled. */
  private readonly point: Float64Array;
  private t: number = 0;
  private fills: number = 0;
  /** Marks the unknowns whose size `sizeZeros` has found. */
  private readonly sized: Uint8Array;
  private readonly ahead: Float64Array;
  private readonly behind: Float64Array;
  private readonly terms: Float64Array;
  /** The entries that the next retry is for. */
  private doubted: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly evaluator: CountedModel,
    private readonly central: boolean = false,
  ) {
    const { pattern, variables, equations } = evaluator.model;
    this.byColumn = pattern && transposeOf(pattern);
    this.groups = pattern ? columnGroups(pattern) : Array.from({ length: variables }, (_, j) => Int32Array.of(j));
    this.size = new Float64Array(variables);
    this.largest = new Float64Array(variables);
    this.step = new Float64Array(variables);
    this.steepest = new Float64Array(variables);
    this.columnChange = new Float64Array(variables);
    this.rowChange = new Float64Array(equations);
    this.collapsed = new Uint8Array(variables);
    this.sized = new Uint8Array(variables);
    this.pending = new Uint8Array(variables);
    this.point = new Float64Array(variables);
    this.ahead = new Float64Array(equations);
    this.behind = new Float64Array(equations);
    this.terms = new Float64Array(equations);
  }

  fill(x: Float64Array, t: number, residual: Float64Array, values: Float64Array): void {
    this.t = t;
    if (this.evaluator.model.jvp) {
      for (const group of this.groups) this.fromProduct(group, x, values);
      return;
    }
    const { size, largest, step, central } = this;
    this.point.set(x);
    // Curvature may show only as t moves, so the search is repeated, ever more rarely.
    if (Number.isInteger(Math.log2(++this.fills) / 2) && residual.includes(0)) this.sizeZeros(x, residual);
    for (let j = 0; j < x.length; j++) {
      const now = Math.abs(x[j]);
      largest[j] = Math.max(largest[j], now);
      size[j] = sizeForColumn(now, size[j], largest[j]);
      step[j] = (central ? CENTRAL_STEP : FORWARD_STEP) * size[j];
    }
    this.pending.fill(1);
    for (const group of this.groups) {
      this.difference(group, x, residual, values);
      if (central) this.straighten(group, x, residual, values);
    }
    if (!this.measureChanges(x, residual, values)) return;
    if (this.doubted.length === 0) this.doubted = new Uint8Array(values.length);
    this.widen(x, residual, values);
    this.narrow(x, residual, values);
  }

  /** Sizes the unknowns that have only been 0, by the equations that are exactly 0 and so have no terms to go by. */
  private sizeZeros(x: Float64Array, residual: Float64Array): void {
    const evaluate = (point: Float64Array): Float64Array => {
      this.evaluator.residual(point, this.t, this.ahead);
      return this.ahead;
    };
    const rowsOf = (j: number): number[] =>
      Array.from({ length: this.first(j + 1) - this.first(j) }, (_, k) => this.row(j, this.first(j) + k));
    for (const group of this.groups) {
      const columns = [...group]
        .filter((j) => x[j] === 0 && this.largest[j] === 0 && !this.sized[j])
        .map((index) => ({ index, rows: rowsOf(index).filter((i) => residual[i] === 0) }))
        .filter(({ rows }) => rows.length > 0);
      if (columns.length === 0) continue;
      for (const [k, size] of sizesAtZero(columns, x, evaluate).entries())
        if (size > 0) [this.size[columns[k].index], this.sized[columns[k].index]] = [size, 1];
    }
  }

  private fromProduct(group: Int32Array, x: Float64Array, values: Float64Array): void {
    const { evaluator, point, ahead } = this;
    for (const j of group) point[j] = 1;
    evaluator.charge(evaluator.model.jacobianFlops);
    evaluator.cost.products++;
    evaluator.model.jvp?.(x, this.t, point, ahead);
    for (const j of group) {
      point[j] = 0;
      for (let k = this.first(j); k < this.first(j + 1); k++) values[this.position(j, k)] = ahead[this.row(j, k)];
    }
  }

  /** Evaluates with the group's pending unknowns moved by `sign` steps. Returns false if there are none. */
  private sample(group: Int32Array, x: Float64Array, sign: number, out: Float64Array): boolean {
    const { point, pending, step } = this;
    let any = false;
    for (let g = 0; g < group.length; g++) {
      const j = group[g];
      if (!pending[j]) continue;
      step[j] = x[j] + step[j] - x[j];
      point[j] = x[j] + sign * step[j];
      any = true;
    }
    if (!any) return false;
    this.evaluator.residual(point, this.t, out);
    for (let g = 0; g < group.length; g++) point[group[g]] = x[group[g]];
    return true;
  }

  /** The first pass over a group. An entry whose step leaves the domain is taken from the other side. */
  private difference(group: Int32Array, x: Float64Array, residual: Float64Array, values: Float64Array): void {
    const { ahead, behind, step, central } = this;
    this.sample(group, x, 1, ahead);
    const twoSided = (central || !allFinite(ahead)) && this.sample(group, x, -1, behind);
    for (let g = 0; g < group.length; g++) {
      const j = group[g];
      for (let k = this.first(j), end = this.first(j + 1); k < end; k++) {
        const i = this.row(j, k);
        values[this.position(j, k)] = (twoSided ? this.rise(i, residual) : ahead[i] - residual[i]) / step[j];
      }
    }
  }

  /**
   * Just after a central difference: an unknown with a large offset, such as a date, may have stepped clean over the
   * feature that it places. Its two sides then disagree, and the first shorter step at which they agree is taken.
   */
  private straighten(group: Int32Array, x: Float64Array, residual: Float64Array, values: Float64Array): void {
    const { pending, step, size } = this;
    for (let round = 0; round <= RETRIES; round++) {
      for (const j of group) {
        if (!pending[j]) continue;
        const bend = this.bend(j, residual);
        if (round > 0 ? !(bend <= STRAIGHT) : bend > STRAIGHT) {
          step[j] = round < RETRIES ? step[j] / STRAIGHTENING : CENTRAL_STEP * size[j];
          continue;
        }
        pending[j] = 0;
        for (let k = this.first(j); round > 0 && k < this.first(j + 1); k++) {
          values[this.position(j, k)] = this.rise(this.row(j, k), residual) / step[j];
        }
      }
      if (round === RETRIES || !this.sample(group, x, 1, this.ahead)) return;
      this.sample(group, x, -1, this.behind);
    }
  }

  /** In column j, the second difference as a share of the first. */
  private bend(j: number, residual: Float64Array): number {
    const { ahead, behind } = this;
    let [first, second] = [0, 0];
    for (let k = this.first(j); k < this.first(j + 1); k++) {
      const i = this.row(j, k);
      first = Math.max(first, Math.abs(ahead[i] - behind[i]));
      second = Math.max(second, Math.abs(ahead[i] - 2 * residual[i] + behind[i]));
    }
    return second / first;
  }

  /** Equation i's change over one step: the mean of both sides, or the one side that is finite. */
  private rise(i: number, residual: Float64Array): number {
    const forward = this.ahead[i] - residual[i];
    const backward = residual[i] - this.behind[i];
    if (!Number.isFinite(backward)) return forward;
    return Number.isFinite(forward) ? (forward + backward) / 2 : backward;
  }

  /** Sets `terms` and the changes. Returns whether any step is in doubt. */
  private measureChanges(x: Float64Array, residual: Float64Array, values: Float64Array): boolean {
    const { terms, columnChange, rowChange, step, steepest, collapsed } = this;
    for (let i = 0; i < residual.length; i++) {
      terms[i] = Math.abs(residual[i]);
      // In a fit, a row that nothing changes is only a data point out of the model's reach.
      rowChange[i] = residual[i] === 0 || residual.length > x.length ? Infinity : 0;
    }
    for (let j = 0; j < x.length; j++) {
      for (let k = this.first(j), end = this.first(j + 1); k < end; k++) {
        terms[this.row(j, k)] += Math.abs(values[this.position(j, k)] * x[j]) || 0;
      }
    }
    let any = false;
    for (let j = 0; j < x.length; j++) {
      let largest = 0;
      columnChange[j] = 0;
      for (let k = this.first(j), end = this.first(j + 1); k < end; k++) {
        const slope = Math.abs(values[this.position(j, k)]);
        if (slope > largest) largest = slope;
        this.noteChange(this.row(j, k), j, slope * step[j]);
      }
      if (largest > steepest[j] && largest < Infinity) steepest[j] = largest;
      collapsed[j] = largest < COLLAPSED * steepest[j] && columnChange[j] >= FAINT ? 1 : 0;
      if (collapsed[j] || !(columnChange[j] >= FAINT && columnChange[j] <= COARSE)) any = true;
    }
    for (let i = 0; i < residual.length; i++) if (rowChange[i] < FAINT) any = true;
    return any;
  }

  private noteChange(i: number, j: number, change: number): void {
    if (change === 0) return;
    const share = change / this.terms[i];
    if (!(share <= this.columnChange[j])) this.columnChange[j] = share;
    if (!(share <= this.rowChange[i])) this.rowChange[i] = share;
  }

  /** Chooses the entries for the next retry, and so the pending columns. Returns whether there are any. */
  private doubt(chosen: (i: number, j: number, k: number) => boolean): boolean {
    const { pending, doubted } = this;
    for (let j = 0; j < pending.length; j++) {
      pending[j] = 0;
      for (let k = this.first(j), end = this.first(j + 1); k < end; k++) {
        doubted[k] = chosen(this.row(j, k), j, k) ? 1 : 0;
        pending[j] |= doubted[k];
      }
    }
    return pending.includes(1);
  }

  /** Steps both ways for the doubted entries, so that curvature does not pass for slope, and visits each. */
  private retry(x: Float64Array, visit: (i: number, j: number, k: number) => void): void {
    for (const group of this.groups) {
      if (!this.sample(group, x, 1, this.ahead)) continue;
      this.sample(group, x, -1, this.behind);
      for (const j of group) {
        if (!this.pending[j]) continue;
        for (let k = this.first(j); k < this.first(j + 1); k++) if (this.doubted[k]) visit(this.row(j, k), j, k);
      }
    }
  }

  /** Takes the entries of faint and collapsed columns, and of faint rows, again with wider steps. */
  private widen(x: Float64Array, residual: Float64Array, values: Float64Array): void {
    const { columnChange, rowChange, collapsed, steepest, step, size, largest, ahead, behind } = this;
    for (let round = 0; round < RETRIES; round++) {
      const flat = (j: number): boolean => round === 0 && collapsed[j] === 1;
      if (!this.doubt((i, j) => columnChange[j] < FAINT || rowChange[i] < FAINT || flat(j))) return;
      for (let j = 0; j < x.length; j++) {
        if (!this.pending[j]) continue;
        if (columnChange[j] < FAINT) step[j] *= Math.min(RETRY_FACTOR, CLEAR / columnChange[j]);
        else if (flat(j)) step[j] = CENTRAL_STEP * Math.max(size[j], Math.min(largest[j], RETRY_FACTOR * size[j]));
        else step[j] *= RETRY_FACTOR;
      }
      this.retry(x, (i, j, k) => {
        const slope = this.rise(i, residual) / step[j];
        const position = this.position(j, k);
        const sound = slope !== 0 && Math.abs(slope - values[position]) <= SOUND * Math.abs(slope);
        if (sound) steepest[j] = 0;
        if (Number.isFinite(slope)) values[position] = slope;
        this.noteChange(i, j, Math.abs(ahead[i] - residual[i]) + Math.abs(behind[i] - residual[i]));
      });
    }
  }

  /** Checks each coarse entry against half its step, and takes it again with a far shorter one while they disagree. */
  private narrow(x: Float64Array, residual: Float64Array, values: Float64Array): void {
    const { step, size, terms, collapsed, doubted } = this;
    let any = this.doubt((i, j, k) => {
      const change = Math.abs(values[this.position(j, k)]) * step[j];
      if (!(change < Infinity) || (change > 0 && step[j] > COARSE * size[j])) return true;
      // An equation with no terms at all, as on a trivial branch, gives nothing to compare with.
      if (terms[i] === 0) return change > 0;
      return change > (collapsed[j] ? Math.abs(residual[i]) : COARSE * terms[i]);
    });
    for (let round = 0; any && round < 2 * RETRIES; round++) {
      const checking = round % 2 === 0;
      for (let j = 0; j < x.length; j++) {
        // What is still in doubt at the last cut follows the unknown's own size, however small, as log x does.
        if (round === 2 * RETRIES - 1 && x[j] !== 0)
          step[j] = Math.min(step[j], RETRY_FACTOR * FORWARD_STEP * Math.abs(x[j]));
        step[j] = Math.max(step[j] / (checking ? 2 : RETRY_FACTOR), FINEST * Math.abs(x[j]));
      }
      this.retry(x, (i, j, k) => {
        const slope = this.rise(i, residual) / step[j];
        const position = this.position(j, k);
        if (checking && Math.abs(slope - values[position]) <= AGREEMENT * Math.abs(slope)) {
          doubted[k] = 0;
          if (terms[i] === 0) values[position] = slope;
        } else if (slope === 0 && collapsed[j] && residual[i] !== 0) doubted[k] = 0;
        else if (!checking && Number.isFinite(slope)) values[position] = slope;
      });
      any = this.doubt((_i, _j, k) => doubted[k] === 1);
    }
  }

  // Column j's entries are numbered from first(j) up to first(j + 1), whether the matrix is sparse or dense.
  private first(j: number): number {
    return this.byColumn ? this.byColumn.rowStart[j] : j * this.ahead.length;
  }

  private row(j: number, k: number): number {
    return this.byColumn ? this.byColumn.columnIndex[k] : k - j * this.ahead.length;
  }

  private position(j: number, k: number): number {
    return this.byColumn ? this.byColumn.source[k] : this.row(j, k) * this.point.length + j;
  }
}
