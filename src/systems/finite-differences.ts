import { type TransposedPattern, transposeOf } from '../linalg/pattern.js';
import { columnGroups } from './colouring.js';
import type { Evaluator } from './evaluator.js';
import type { Model } from './model.js';

/** √ε, the relative step that balances truncation against rounding in a forward difference. */
export const DIFFERENCE_STEP: number = 2 ** -26;
/** ∛ε, the same for a central difference. */
const CENTRAL_STEP: number = 2 ** -17;
/** A step that changes no equation by this share of its terms leaves under four digits. */
const FAINT: number = 1e-12;
/** The change that a widened step aims for. */
const CLEAR: number = 1e-10;
/** A step that changes an equation by this share of its terms may have left its linear range. */
const COARSE: number = 1e-4;
/** How far one retry may move a step, and how many retries there are: 10¹⁶ in all. */
const RETRY_FACTOR: number = 1e4;
const RETRIES: number = 4;
/** Slopes over a step and over its half that differ by less than this share show a linear range. */
const AGREEMENT: number = 0.01;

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
  /** For each column, the largest change that its step made in an equation, as a share of that equation's terms. */
  private readonly change: Float64Array;
  private readonly pending: Uint8Array;
  private readonly point: Float64Array;
  private readonly ahead: Float64Array;
  private readonly behind: Float64Array;
  private readonly terms: Float64Array;
  private doubted: Uint8Array | undefined = undefined;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly central: boolean = false,
  ) {
    const { pattern, variables, equations } = evaluator;
    this.byColumn = pattern && transposeOf(pattern);
    this.groups = pattern ? columnGroups(pattern) : Array.from({ length: variables }, (_, j) => Int32Array.of(j));
    this.size = new Float64Array(variables);
    this.largest = new Float64Array(variables);
    this.step = new Float64Array(variables);
    this.change = new Float64Array(variables);
    this.pending = new Uint8Array(variables);
    this.point = new Float64Array(variables);
    this.ahead = new Float64Array(equations);
    this.behind = new Float64Array(equations);
    this.terms = new Float64Array(equations);
  }

  fill(x: Float64Array, residual: Float64Array, values: Float64Array): void {
    if (this.evaluator.model.jvp) {
      for (const group of this.groups) this.fromProduct(group, x, values);
      return;
    }
    const { size, largest, step, central } = this;
    for (let j = 0; j < x.length; j++) {
      const now = Math.abs(x[j]);
      largest[j] = Math.max(largest[j], now);
      // An unknown that is passing through 0 keeps some of its earlier size.
      const kept = Math.min(Math.max(0.1 * size[j], 1e-4 * Math.min(largest[j], 1)), Math.max(100 * now, 1));
      size[j] = now < 1e-290 ? size[j] || 1 : Math.max(now, kept);
      step[j] = (central ? CENTRAL_STEP : DIFFERENCE_STEP) * size[j];
    }
    this.point.set(x);
    this.pending.fill(1);
    for (const group of this.groups) this.difference(group, x, residual, values, central);
    if (!this.measureChanges(x, residual, values)) return;
    this.widen(x, residual, values);
    this.narrow(x, residual, values);
  }

  private fromProduct(group: Int32Array, x: Float64Array, values: Float64Array): void {
    const { evaluator, point, ahead } = this;
    for (const j of group) point[j] = 1;
    evaluator.charge(evaluator.model.jacobianFlops);
    evaluator.cost.products++;
    evaluator.model.jvp?.(x, evaluator.t, point, ahead);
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
    this.evaluator.residualAt(point, this.evaluator.t, out);
    for (let g = 0; g < group.length; g++) point[group[g]] = x[group[g]];
    return true;
  }

  /** Differences the group's pending columns. An entry whose step leaves the domain is taken from the other side. */
  private difference(
    group: Int32Array,
    x: Float64Array,
    residual: Float64Array,
    values: Float64Array,
    central: boolean,
  ): void {
    const { ahead, behind, pending, step, change, terms } = this;
    if (!this.sample(group, x, 1, ahead)) return;
    let twoSided = central && this.sample(group, x, -1, behind);
    for (let g = 0; g < group.length; g++) {
      const j = group[g];
      if (!pending[j]) continue;
      for (let k = this.first(j), end = this.first(j + 1); k < end; k++) {
        const i = this.row(j, k);
        let rise = ahead[i] - residual[i];
        if (central || !Number.isFinite(rise)) {
          twoSided ||= this.sample(group, x, -1, behind);
          const other = residual[i] - behind[i];
          if (rise !== 0 || other !== 0) change[j] = Math.max(change[j], (Math.abs(rise) + Math.abs(other)) / terms[i]);
          if (Number.isFinite(other)) rise = Number.isFinite(rise) ? (rise + other) / 2 : other;
        }
        values[this.position(j, k)] = rise / step[j];
      }
    }
  }

  /** Sets `terms` and `change`. Returns whether any step was faint or coarse. */
  private measureChanges(x: Float64Array, residual: Float64Array, values: Float64Array): boolean {
    const { terms, change, step } = this;
    for (let i = 0; i < residual.length; i++) terms[i] = Math.abs(residual[i]);
    for (let j = 0; j < x.length; j++) {
      for (let k = this.first(j), end = this.first(j + 1); k < end; k++) {
        terms[this.row(j, k)] += Math.abs(values[this.position(j, k)] * x[j]) || 0;
      }
    }
    let any = false;
    for (let j = 0; j < x.length; j++) {
      let most = 0;
      for (let k = this.first(j), end = this.first(j + 1); k < end; k++) {
        const slope = values[this.position(j, k)];
        if (slope !== 0) most = Math.max(most, Math.abs(slope) / terms[this.row(j, k)]);
      }
      change[j] = most * step[j];
      if (!(change[j] >= FAINT && change[j] <= COARSE)) any = true;
    }
    return any;
  }

  /** Takes faint columns again with wider steps: by central differences, so that curvature does not pass for slope. */
  private widen(x: Float64Array, residual: Float64Array, values: Float64Array): void {
    const { change, step, pending } = this;
    for (let retry = 0; retry < RETRIES; retry++) {
      for (let j = 0; j < x.length; j++) {
        pending[j] = change[j] < FAINT && this.first(j) < this.first(j + 1) ? 1 : 0;
        if (pending[j]) step[j] *= Math.min(RETRY_FACTOR, CLEAR / change[j]);
      }
      if (!pending.includes(1)) return;
      for (const group of this.groups) this.difference(group, x, residual, values, true);
    }
  }

  /** Checks each coarse entry against half its step, and takes it again with a far shorter one while they disagree. */
  private narrow(x: Float64Array, residual: Float64Array, values: Float64Array): void {
    const { change, step, pending, terms, ahead } = this;
    this.doubted ??= new Uint8Array(values.length);
    const { doubted } = this;
    for (let j = 0; j < x.length; j++) {
      pending[j] = 0;
      if (change[j] <= COARSE) continue;
      for (let k = this.first(j); k < this.first(j + 1); k++) {
        const scale = terms[this.row(j, k)];
        const slope = Math.abs(values[this.position(j, k)]);
        // An equation with no terms at all, as on a trivial branch, gives nothing to compare with.
        doubted[k] = slope * step[j] <= COARSE * scale || (scale === 0 && slope < Infinity) ? 0 : 1;
        pending[j] |= doubted[k];
      }
    }
    for (let round = 0; round < 2 * RETRIES && pending.includes(1); round++) {
      const checking = round % 2 === 0;
      for (let j = 0; j < x.length; j++) {
        step[j] = Math.max(step[j] / (checking ? 2 : RETRY_FACTOR), COARSE * DIFFERENCE_STEP * Math.abs(x[j]));
      }
      for (const group of this.groups) {
        if (!this.sample(group, x, 1, ahead)) continue;
        for (const j of group) if (pending[j]) this.revise(j, residual, values, doubted, checking);
      }
    }
  }

  private revise(j: number, residual: Float64Array, values: Float64Array, doubted: Uint8Array, check: boolean): void {
    this.pending[j] = 0;
    for (let k = this.first(j); k < this.first(j + 1); k++) {
      if (!doubted[k]) continue;
      const [i, position] = [this.row(j, k), this.position(j, k)];
      const slope = (this.ahead[i] - residual[i]) / this.step[j];
      if (check && Math.abs(slope / values[position] - 1) <= AGREEMENT) doubted[k] = 0;
      else if (!check && Number.isFinite(slope)) values[position] = slope;
      this.pending[j] |= doubted[k];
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

/**
 * The evaluator's model, which must have no `jvp`, with a Jacobian from central differences: at twice the cost, it
 * has three more digits and bears more noise. The extra evaluations are counted by the evaluator.
 */
export function withCentralDifferences(evaluator: Evaluator): Model {
  const differences = new FiniteDifferences(evaluator, true);
  const residual = new Float64Array(evaluator.equations);
  return {
    ...evaluator.model,
    jacobianFlops: 0,
    jacobian(x: Float64Array, t: number, values: Float64Array): void {
      evaluator.t = t;
      evaluator.residual(x, residual);
      differences.fill(x, residual, values);
    },
  };
}
