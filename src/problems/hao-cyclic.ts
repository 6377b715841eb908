import { checkOptions, finiteNumber, wholeNumber } from '../core/arguments.js';
import type { SparsePattern } from '../linalg/pattern.js';
import type { Model } from '../systems/model.js';
import { Homotopy } from '../systems/system.js';
import { familyOf, filled, sizesOf } from './builders.js';
import type { HomotopyProblem, ProblemOptions } from './types.js';

/**
 * Hao's cyclic homotopy (2021, eq. 26) in n ≥ 3 unknowns, whose indices wrap round:
 * Hᵢ = (1 − t)(xᵢ² + 2xᵢ + 3xᵢ₋₁xᵢ₊₁ − cᵢ) + t(xᵢ² − 1), with cᵢ = 1 + spread·sin(i²) for i = 0, …, n − 1.
 * With no `spread` all unknowns stay equal, and a gradient step is as good as Newton's. With one, they do not.
 * @example
 * const { homotopy, start } = haoCyclic(2048, { spread: 0.1 });
 * trackPath(homotopy, start);
 */
export function haoCyclic(n: number, options: Pick<ProblemOptions, 'spread'> = {}): HomotopyProblem {
  wholeNumber('n', n, 3);
  checkOptions('haoCyclic', options, ['spread']);
  const spread = finiteNumber('spread', options.spread ?? 0);
  const constant = filled(n, 1);
  if (spread !== 0) for (let i = 0; i < n; i++) constant[i] += spread * Math.sin(i * i);
  const start = filled(n, 1);
  return {
    kind: 'homotopy',
    homotopy: new Homotopy(familyOf(cyclicModel(constant))),
    start,
    starts: [start],
    roots: spread === 0 ? [filled(n, (Math.sqrt(5) - 1) / 4)] : [],
  };
}

function cyclicPattern(n: number): SparsePattern {
  const rowStart = new Int32Array(n + 1);
  const columnIndex = new Int32Array(3 * n);
  for (let i = 0; i < n; i++) {
    rowStart[i + 1] = 3 * i + 3;
    for (let k = 0; k < 3; k++) columnIndex[3 * i + k] = i - 1 + k;
  }
  columnIndex.set([0, 1, n - 1], 0);
  columnIndex.set([0, n - 2, n - 1], 3 * n - 3);
  return { rows: n, columns: n, rowStart, columnIndex };
}

function equation(left: number, own: number, right: number, constant: number, t: number): number {
  return (1 - t) * (own * own + 2 * own + 3 * left * right - constant) + t * (own * own - 1);
}

/** Columns ascend within a row, so the entries of the first and last rows are rotated. */
function writeRow(x: Float64Array, t: number, i: number, values: Float64Array): void {
  const last = x.length - 1;
  const turn = i === 0 ? 2 : i === last ? 1 : 0;
  values[3 * i + turn] = 3 * (1 - t) * x[i === last ? 0 : i + 1];
  values[3 * i + ((turn + 1) % 3)] = 2 * x[i] + 2 * (1 - t);
  values[3 * i + ((turn + 2) % 3)] = 3 * (1 - t) * x[i === 0 ? last : i - 1];
}

function cyclicModel(constant: Float64Array): Model {
  const n = constant.length;
  const last = n - 1;
  return {
    ...sizesOf(n, 3 * n),
    pattern: cyclicPattern(n),
    residual(x, t, out): void {
      let left = x[last];
      let own = x[0];
      for (let i = 0; i < last; i++) {
        const right = x[i + 1];
        out[i] = equation(left, own, right, constant[i], t);
        left = own;
        own = right;
      }
      out[last] = equation(left, own, x[0], constant[last], t);
    },
    jacobian(x, t, values): void {
      const coupling = 3 * (1 - t);
      const shift = 2 * (1 - t);
      for (let i = 1, k = 3; i < last; i++, k += 3) {
        values[k] = coupling * x[i + 1];
        values[k + 1] = 2 * x[i] + shift;
        values[k + 2] = coupling * x[i - 1];
      }
      writeRow(x, t, 0, values);
      writeRow(x, t, last, values);
    },
    dt(x, _t, out): void {
      for (let i = 0; i < n; i++) {
        out[i] = constant[i] - 1 - 2 * x[i] - 3 * x[i === 0 ? last : i - 1] * x[i === last ? 0 : i + 1];
      }
    },
    rows(x, t, rows, count, out, values): void {
      for (let r = 0; r < count; r++) {
        const i = rows[r];
        out[i] = equation(x[i === 0 ? last : i - 1], x[i], x[i === last ? 0 : i + 1], constant[i], t);
        writeRow(x, t, i, values);
      }
    },
  };
}
