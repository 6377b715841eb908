import { patternFromRows, type SparsePattern } from '../../../linalg/pattern.js';
import { addScaled, dot } from '../../../linalg/vector.js';
import type { Model } from '../../../systems/model.js';
import type { CriticalPoint } from './critical-point.js';
import { ParameterSlope, type Precision } from './parameter-slope.js';

/** Differences of exact values keep some eight digits with this step, and those of a differenced Jacobian six. */
const EXACT: Precision = { noise: 1e-14, step: 1e-4 };
const DIFFERENCED: Precision = { noise: 1e-8, step: 1e-3 };

/**
 * The minimally augmented system H = 0, g = 0 for the tracker, whose t is the freed constant. Its Jacobian is H's with
 * one more column and one or two more rows, since dg = −leftᵀ·d(J − s·I)·right.
 */
export function definingSystem(point: CriticalPoint, ranges: readonly [first: number, second: number]): Model {
  const { field, expansion, vectors, constant, parts, size: n } = point;
  const { model, evaluator, pattern: inner } = field;
  const { x, rate, jacobian } = expansion;
  const { left, right } = vectors;
  const precision = field.differenced ? DIFFERENCED : EXACT;
  const rateSlope = new ParameterSlope(n, EXACT);
  const jacobianSlope = new ParameterSlope(jacobian.values.length, precision);
  const [moved, value, column] = [0, 1, 2].map(() => new Float64Array(n));
  const [ahead, behind] = [0, 1].map(() => new Float64Array(jacobian.values.length));
  /** leftₖᵀ·B(rightₗ, ·), at 2k + l. */
  const gradients = [0, 1, 2, 3].map(() => new Float64Array(n));
  const pattern = augmented(inner, parts);

  function jacobianAt(place: Float64Array, t: number, out: Float64Array): void {
    if (field.differenced) field.rate(place, t, value);
    field.jacobian(place, t, value, out);
  }

  /** Second derivatives are symmetric, so one difference of J along a vector gives all the entries of a gradient. */
  function findGradients(l: number): void {
    const step = precision.step * point.radii[l];
    addScaled(x, step, right[l], moved);
    jacobianAt(moved, expansion.t, ahead);
    addScaled(x, -step, right[l], moved);
    jacobianAt(moved, expansion.t, behind);
    for (let e = 0; e < ahead.length; e++) ahead[e] = (ahead[e] - behind[e]) / (2 * step);
    for (let k = 0; k < parts; k++) premultiply(left[k], inner, ahead, gradients[2 * k + l]);
  }

  /** Part `part` of dg for a change in J's values. */
  function testSlope(part: number, change: Float64Array): number {
    return -vectors.pair(part, point.kappa, (k, l) => dot(premultiply(left[k], inner, change, value), right[l]));
  }

  /** Evaluates with the freed constant at another value. */
  const freedAt =
    (evaluate: (out: Float64Array) => void) =>
    (freed: number, out: Float64Array): void => {
      constant.set(freed);
      evaluate(out);
      constant.set(point.freed);
    };
  const rateBeside = freedAt((out) => field.rate(x, expansion.t, out));
  const jacobianBeside = freedAt((out) => jacobianAt(x, expansion.t, out));

  return {
    variables: n + parts,
    equations: n + parts,
    pattern,
    residualFlops: 0,
    jacobianFlops: 6 * parts ** 2 * jacobian.values.length,

    residual(z: Float64Array, freed: number, out: Float64Array): void {
      if (!point.moveTo(z, freed)) return void out.fill(Number.NaN);
      out.set(rate);
      out.set(point.test, n);
    },

    jacobian(z: Float64Array, freed: number, values: Float64Array): void {
      if (!point.moveTo(z, freed)) return void values.fill(Number.NaN);
      const { t } = expansion;
      if (model.dt) field.dt(x, t, rate, { scale: ranges[0], stride: Infinity }, column);
      else column.set(rateSlope.at(t, ranges[0], rate, (other, out) => field.rate(x, other, out)));
      for (let i = 0, e = 0; i < n; i++) {
        for (; e < inner.rowStart[i + 1]; e++) values[e + i] = jacobian.values[e];
        values[e + i] = column[i];
      }
      for (let l = 0; l < parts; l++) findGradients(l);
      const change = jacobianSlope.at(t, ranges[0], jacobian.values, (other, out) => jacobianAt(x, other, out));
      for (let part = 0, j = 0; part < parts; part++) {
        const row = pattern.rowStart[n + part];
        const entry = (k: number, l: number): number => gradients[2 * k + l][j];
        for (j = 0; j < n; j++) values[row + j] = -vectors.pair(part, point.kappa, entry);
        values[row + n] = testSlope(part, change);
        // κ enters (J − s·I)·right only as κ·right₁.
        if (parts === 2) values[row + n + 1] = -dot(left[part], right[1]);
      }
    },

    dt(z: Float64Array, freed: number, out: Float64Array): void {
      if (!point.moveTo(z, freed)) return void out.fill(Number.NaN);
      if (model.dp) {
        evaluator.charge(model.residualFlops);
        model.dp(x, expansion.t, constant.direction, column);
      }
      out.set(model.dp ? column : rateSlope.at(freed, ranges[1], rate, rateBeside));
      const change = jacobianSlope.at(freed, ranges[1], jacobian.values, jacobianBeside);
      for (let part = 0; part < parts; part++) out[n + part] = testSlope(part, change);
    },
  };
}

/** J's pattern with a column for the first parameter, and a full row for each part of the test. */
function augmented({ rows: n, rowStart, columnIndex }: SparsePattern, parts: number): SparsePattern {
  const rows = Array.from({ length: n + parts }, (_, i) =>
    i < n ? [...columnIndex.subarray(rowStart[i], rowStart[i + 1]), n] : [...Array(n + parts).keys()],
  );
  return patternFromRows(rows, n + parts);
}

/** out ← wᵀ·A, for the matrix with these values. Returns `out`. */
function premultiply(w: Float64Array, pattern: SparsePattern, values: Float64Array, out: Float64Array): Float64Array {
  const { rowStart, columnIndex } = pattern;
  out.fill(0);
  for (let i = 0, e = 0; i < w.length; i++) for (; e < rowStart[i + 1]; e++) out[columnIndex[e]] += w[i] * values[e];
  return out;
}
