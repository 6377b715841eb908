import { probeWeight } from '../../correctors/loop/probe.js';
import type { Cost } from '../../linalg/cost.js';
import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import { runVector } from '../../linalg/kernels/arena.js';
import { copyRun } from '../../linalg/kernels/workspace.js';
import type { Linearization, LinearOperator, StoredJacobian } from '../../linalg/linearization.js';
import type { SparsePattern } from '../../linalg/pattern.js';
import { norm, scaleInto } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { TimeResolution } from '../../systems/time-differences.js';
import { borderedProducts } from './bordered-products.js';

/** The plane row·(y − base) = offset. */
export interface Plane {
  readonly row: Float64Array;
  readonly base: Float64Array;
  offset: number;
}

/** The last unknown is stretch·t, and the plane's equation is multiplied by `gain`. */
interface Units {
  stretch: number;
  gain: number;
}

const borderedPatterns: WeakMap<SparsePattern, SparsePattern> = new WeakMap();

/** The pattern with a full last column and a full last row. */
function borderedPattern(inner: SparsePattern): SparsePattern {
  const known = borderedPatterns.get(inner);
  if (known) return known;
  const { rows, columns } = inner;
  const rowStart = new Int32Array(rows + 2);
  const columnIndex = new Int32Array(inner.columnIndex.length + rows + columns + 1);
  let end = 0;
  for (let i = 0; i < rows; i++) {
    for (let k = inner.rowStart[i]; k < inner.rowStart[i + 1]; k++) columnIndex[end++] = inner.columnIndex[k];
    columnIndex[end++] = columns;
    rowStart[i + 1] = end;
  }
  for (let j = 0; j <= columns; j++) columnIndex[end++] = j;
  rowStart[rows + 1] = end;
  const pattern: SparsePattern = { rows: rows + 1, columns: columns + 1, rowStart, columnIndex };
  borderedPatterns.set(inner, pattern);
  return pattern;
}

/**
 * H(x, t) = 0 in the unknowns y = (x, t), with one more equation that keeps y on a plane (Keller, 1977). The whole
 * bordered Jacobian is factorized with pivoting, so nothing is lost at a fold, where ∂H/∂x alone is singular.
 */
export class BorderedEquations implements Equations {
  readonly variables: number;
  readonly equations: number;
  readonly pattern: SparsePattern | undefined;
  readonly cost: Cost;
  readonly complex: boolean = false;
  readonly exactJacobian: boolean;
  stored: StoredJacobian | undefined = undefined;
  private products: Linearization | undefined = undefined;
  private readonly x: Float64Array;
  private readonly value: Float64Array;
  /** Set before a solve that starts on the plane, for the gain to be chosen anew at its first Jacobian. */
  unbalanced: boolean = false;
  private readonly column: Float64Array;
  private readonly row: Float64Array;

  constructor(
    private readonly inner: Evaluator,
    private readonly plane: Plane,
    private readonly resolution: TimeResolution,
    readonly units: Units = { stretch: 1, gain: 1 },
  ) {
    this.variables = inner.variables + 1;
    this.equations = inner.equations + 1;
    this.pattern = inner.pattern && borderedPattern(inner.pattern);
    this.cost = inner.cost;
    this.exactJacobian = inner.exactJacobian;
    this.x = runVector(inner.variables, this.cost);
    this.value = runVector(inner.equations, this.cost);
    this.column = runVector(inner.equations, this.cost);
    this.row = runVector(this.variables, this.cost);
  }

  get jacobianAge(): number {
    return this.inner.jacobianAge;
  }

  twin(): BorderedEquations {
    return new BorderedEquations(this.inner.twin(), this.plane, this.resolution, this.units);
  }

  residual(y: Float64Array, out: Float64Array): void {
    const { row, base, offset } = this.plane;
    const t = this.split(y);
    this.inner.iterateResidual(this.x, t, this.value);
    out.set(this.value);
    const n = this.x.length;
    let along = row[n] * (t - base[n]);
    for (let j = 0; j < n; j++) along += row[j] * (y[j] - base[j]);
    out[this.value.length] = this.units.gain * (along - offset);
  }

  jacobian(y: Float64Array, residual: Float64Array): Linearization {
    const { inner, x, value, column, row } = this;
    const { stretch } = this.units;
    const t = this.split(y);
    copyRun(residual, 0, value, 0, value.length);
    inner.dt(x, t, value, this.resolution, column);
    if (stretch !== 1) scaleInto(1 / stretch, column, column);
    const jacobian = inner.jacobian(x, t, value);
    row.set(this.plane.row);
    row[x.length] /= stretch;
    if (this.unbalanced) this.balance(jacobian);
    scaleInto(this.units.gain, row, row);
    if (inner.stored) return this.assemble(inner.stored.values);
    this.products ??= borderedProducts(jacobian, { column, row, short: x, image: value }, this);
    return this.products;
  }

  /** Gives the plane's equation a row as long as the others, so that it does not spoil their conditioning. */
  private balance(jacobian: LinearOperator): void {
    const { inner, x, value } = this;
    if (!inner.stored) {
      for (let j = 0; j < x.length; j++) x[j] = probeWeight(j, 0);
      jacobian.apply(x, value);
    }
    const size = Math.hypot(norm(inner.stored?.values ?? value), norm(this.column)) / Math.sqrt(value.length);
    this.units.gain = (size > 0 && size < Infinity ? size : 1) / norm(this.row);
    this.unbalanced = false;
  }

  private split(y: Float64Array): number {
    copyRun(y, 0, this.x, 0, this.x.length);
    return y[this.x.length] / this.units.stretch;
  }

  private assemble(entries: Float64Array): StoredJacobian {
    const { column, inner } = this;
    this.stored ??= createJacobian(
      this.equations,
      this.variables,
      this.pattern,
      this.cost,
      inner.model.factorization,
      true,
    );
    const { values } = this.stored;
    let k = 0;
    for (let i = 0; i < column.length; i++) {
      const end = inner.pattern ? inner.pattern.rowStart[i + 1] : (i + 1) * inner.variables;
      for (; k < end; k++) values[k + i] = entries[k];
      values[end + i] = column[i];
    }
    values.set(this.row, k + column.length);
    this.stored.changed();
    return this.stored;
  }
}
