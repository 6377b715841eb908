import { wholeNumber } from '../core/arguments.js';
import { patternFromRows } from '../linalg/pattern.js';
import type { Model } from '../systems/model.js';
import { parseSystem } from '../systems/parse.js';
import { type Family, System } from '../systems/system.js';
import type { SystemProblem } from './types.js';

type Points = readonly ArrayLike<number>[];

export function filled(n: number, value: number): Float64Array {
  return new Float64Array(n).fill(value);
}

/** The vector whose entry number i, counted from 1 as in the papers, is `entry(i)`. */
export function tabulated(n: number, entry: (i: number) => number): Float64Array {
  return Float64Array.from({ length: n }, (_, k) => entry(k + 1));
}

export function familyOf(model: Model): Family {
  return { variableCount: model.variables, equationCount: model.equations, bind: (): Model => model };
}

export function systemProblem(system: System, starts: Points, roots: Points = []): SystemProblem {
  const copies = starts.map((start) => Float64Array.from(start));
  return {
    kind: 'system',
    system,
    start: copies[0],
    starts: copies,
    roots: roots.map((root) => Float64Array.from(root)),
  };
}

/** Small problems are text, which gives them exact second derivatives too. A count names the unknowns x1, x2, … */
export function textProblem(
  names: number | readonly string[],
  text: readonly string[],
  starts: Points,
  roots: Points = [],
): SystemProblem {
  const variables = typeof names === 'number' ? Array.from({ length: names }, (_, j) => `x${j + 1}`) : names;
  return { ...systemProblem(parseSystem(text, { variables }), starts, roots), text };
}

/** A sparse square system, one equation at a time. Indices start at 0. */
export interface SparseEquations {
  /** The unknowns in equation i. */
  columns(i: number): number[];
  value(x: Float64Array, i: number): number;
  /** ∂Fᵢ/∂xⱼ, for j among the equation's columns. */
  slope(x: Float64Array, i: number, j: number): number;
}

export function sparseSystem(n: number, { columns, value, slope }: SparseEquations): System {
  const inRange = (j: number): boolean => j >= 0 && j < n;
  const pattern = patternFromRows(
    Array.from({ length: wholeNumber('n', n, 1) }, (_, i) => columns(i).filter(inRange)),
    n,
  );
  const { rowStart, columnIndex } = pattern;
  function writeRow(x: Float64Array, i: number, values: Float64Array): void {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) values[k] = slope(x, i, columnIndex[k]);
  }
  const model: Model = {
    ...sizesOf(n, columnIndex.length),
    pattern,
    residual(x, _t, out): void {
      for (let i = 0; i < n; i++) out[i] = value(x, i);
    },
    jacobian(x, _t, values): void {
      for (let i = 0; i < n; i++) writeRow(x, i, values);
    },
    rows(x, _t, rows, count, out, values): void {
      for (let r = 0; r < count; r++) {
        out[rows[r]] = value(x, rows[r]);
        writeRow(x, rows[r], values);
      }
    },
  };
  return new System(familyOf(model));
}

/** The columns of a tridiagonal row. */
export function neighbours(i: number): number[] {
  return [i - 1, i, i + 1];
}

/** x[j], or `edge` beyond either end. */
export function entryOr(x: Float64Array, j: number, edge: number): number {
  return j >= 0 && j < x.length ? x[j] : edge;
}

/** A dense square system, one equation at a time. Indices start at 0. */
export interface DenseEquations {
  /** Computes what all equations share at x, in time proportional to n. It comes before the other two. */
  prepare(x: Float64Array): void;
  value(x: Float64Array, i: number): number;
  /** Writes row i of the Jacobian into `values`, from position `at` on. */
  slopes(x: Float64Array, i: number, values: Float64Array, at: number): void;
}

export function denseSystem(n: number, { prepare, value, slopes }: DenseEquations): System {
  const model: Model = {
    ...sizesOf(n, n * n),
    residual(x, _t, out): void {
      prepare(x);
      for (let i = 0; i < n; i++) out[i] = value(x, i);
    },
    jacobian(x, _t, values): void {
      prepare(x);
      for (let i = 0; i < n; i++) slopes(x, i, values, i * n);
    },
    rows(x, _t, rows, count, out, values): void {
      prepare(x);
      for (let r = 0; r < count; r++) {
        out[rows[r]] = value(x, rows[r]);
        slopes(x, rows[r], values, rows[r] * n);
      }
    },
  };
  return new System(familyOf(model));
}

/** Flops are charged as for a user's callbacks: two for each entry of the Jacobian. */
export function sizesOf(n: number, entries: number): Omit<Model, 'residual'> {
  return { variables: n, equations: n, residualFlops: 2 * entries, jacobianFlops: 2 * entries };
}
