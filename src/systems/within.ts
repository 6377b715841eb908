import { transposeOf } from '../linalg/pattern.js';
import type { Box } from './domain.js';
import type { Model } from './model.js';

/**
 * `model`, never called outside `box`. There it gives NaN, which every method already takes for the edge of a domain.
 * If it is sparse, only the equations that hold an offending unknown do, so that unknowns which are differenced
 * together can each step to their own side.
 */
export function within(model: Model, box: Box): Model {
  const { pattern, jacobian, dt, jvp, vjp, rows, columns } = model;
  const nearest = new Float64Array(model.variables);
  const inside = (x: Float64Array): Float64Array => (box.contains(x) ? x : box.project(x, nearest));
  function spoil(x: Float64Array, t: number, out: Float64Array): void {
    if (!pattern) {
      out.fill(Number.NaN);
      return;
    }
    model.residual(box.project(x, nearest), t, out);
    const { rowStart: first, columnIndex: row } = transposeOf(pattern);
    for (let j = 0; j < x.length; j++) {
      if (x[j] !== nearest[j]) for (let k = first[j]; k < first[j + 1]; k++) out[row[k]] = Number.NaN;
    }
  }
  return {
    ...model,
    domain: box,
    residual: (x, t, out) => (box.contains(x) ? model.residual(x, t, out) : spoil(x, t, out)),
    jacobian: jacobian && ((x, t, out) => (box.contains(x) ? jacobian(x, t, out) : out.fill(Number.NaN))),
    dt: dt && ((x, t, out) => (box.contains(x) ? dt(x, t, out) : out.fill(Number.NaN))),
    jvp: jvp && ((x, t, v, out) => (box.contains(x) ? jvp(x, t, v, out) : out.fill(Number.NaN))),
    vjp: vjp && ((x, t, w, out) => (box.contains(x) ? vjp(x, t, w, out) : out.fill(Number.NaN))),
    // A block method may stray within a sweep. It is given the nearest point, as its result will be.
    rows: rows && ((x, t, list, count, out, values, sink) => rows(inside(x), t, list, count, out, values, sink)),
    columns: columns && ((x, t, list, count, values, sink) => columns(inside(x), t, list, count, values, sink)),
  };
}
