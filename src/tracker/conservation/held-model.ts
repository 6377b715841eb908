import { patternFromRows, positionOf } from '../../linalg/pattern.js';
import { addScaled, dot, norm } from '../../linalg/vector.js';
import type { Model } from '../../systems/model.js';
import { type Law, sizeOfTerms } from './law.js';
import { DRIFT } from './tuning.js';

/** A conserved total, the value at which it is held, and the rate at which it is drawn back there. */
export interface Total extends Law {
  readonly value: number;
  readonly rate: number;
}

/** Whether x has these totals, as nearly as unknowns of the given `sizes` and a `residual` of the held model allow. */
export function hasTotals(totals: readonly Total[], x: Float64Array, sizes: Float64Array, residual: number): boolean {
  return totals.every(
    ({ weights, value, rate }) =>
      Math.abs(dot(weights, x) - value) <= DRIFT * sizeOfTerms(weights, sizes) + (norm(weights) * residual) / rate,
  );
}

/**
 * The model with rate·(total − value) taken from each law's pivot equation (Baumgarte, 1972). Its solutions are those
 * of H that have these totals. Its Jacobian has the eigenvalues of H's within them, and −rate in place of each 0.
 */
export function withTotalsHeld(model: Model, totals: readonly Total[]): Model {
  const { variables: n, jvp, vjp } = model;
  const flops = 2 * n * totals.length;
  return {
    ...model,
    ...withRowsFor(model, totals),
    residualFlops: model.residualFlops + flops,
    jacobianFlops: model.jacobianFlops + flops,
    rows: undefined,
    columns: undefined,
    residual(x: Float64Array, t: number, out: Float64Array): void {
      model.residual(x, t, out);
      for (const { pivot, rate, weights, value } of totals) out[pivot] -= rate * (dot(weights, x) - value);
    },
    jvp:
      jvp &&
      ((x, t, v, out): void => {
        jvp(x, t, v, out);
        for (const { pivot, rate, weights } of totals) out[pivot] -= rate * dot(weights, v);
      }),
    vjp:
      vjp &&
      ((x, t, w, out): void => {
        vjp(x, t, w, out);
        for (const { pivot, rate, weights } of totals) addScaled(out, -rate * w[pivot], weights, out);
      }),
  };
}

/** The Jacobian and its pattern, with the totals' weights in their pivots' rows. */
function withRowsFor(
  { variables: n, pattern: inner, jacobian }: Model,
  totals: readonly Total[],
): Pick<Model, 'pattern' | 'jacobian'> {
  const supports = totals.map(({ weights }) => [...weights.keys()].filter((j) => weights[j] !== 0));
  const rows =
    inner &&
    Array.from({ length: n }, (_, i) => [...inner.columnIndex.subarray(inner.rowStart[i], inner.rowStart[i + 1])]);
  const widened = rows?.map((row, i) => row.concat(supports[totals.findIndex(({ pivot }) => pivot === i)] ?? []));
  const pattern = widened && patternFromRows(widened, n);
  const place = (i: number, j: number): number => (pattern ? positionOf(pattern, i, j) : i * n + j);
  const places = rows && Int32Array.from(rows.flatMap((row, i) => row.map((j) => place(i, j))));
  const entries = new Float64Array(places?.length ?? 0);
  const extra = totals.flatMap(({ pivot, rate, weights }, k) =>
    supports[k].map((j) => ({ at: place(pivot, j), entry: rate * weights[j] })),
  );
  return {
    pattern,
    jacobian:
      jacobian &&
      ((x, t, values): void => {
        jacobian(x, t, places ? entries : values);
        if (places) values.fill(0);
        for (let k = 0; places && k < places.length; k++) values[places[k]] = entries[k];
        for (const { at, entry } of extra) values[at] -= entry;
      }),
  };
}
