import { checkOptions } from '../core/arguments.js';
import { patternFromRows } from '../linalg/pattern.js';
import { addScaled, scaleInto } from '../linalg/vector.js';
import { blend } from './blend.js';
import type { Model } from './model.js';
import { type Point, readPoint } from './names.js';
import { ParameterSet, type ParameterValues } from './parameters.js';
import { checkSystem, Homotopy, type System } from './system.js';

/** A homotopy with the target's unknowns and parameters, whose model is made from the target's. */
function derive(target: System, bind: (parameters: ParameterSet) => Model): Homotopy {
  return new Homotopy({ ...target.family, text: undefined, bind }, target.parameterSet);
}

/**
 * H = t·start + (1 − t)·target. If both systems name the same unknowns, they are matched by name, and x is in the
 * target's order. The homotopy's parameters are the target's.
 * @example
 * trackPath(linearHomotopy(parseSystem('x^2 = 1'), parseSystem('x^2 + x = 1')), [1]);
 */
export function linearHomotopy(start: System, target: System): Homotopy {
  checkSystem('start', start);
  checkSystem('target', target);
  const shapeOf = (F: System): string => `${F.equationCount} equations in ${F.variableCount} unknowns`;
  if (shapeOf(start) !== shapeOf(target)) {
    throw new RangeError(`start has ${shapeOf(start)}, but target has ${shapeOf(target)}.`);
  }
  const order = orderByName(start.family.names, target.family.names);
  return derive(target, (parameters) => blend(start.model, target.family.bind(parameters), order));
}

function orderByName(start?: readonly string[], target?: readonly string[]): Int32Array | undefined {
  if (!start || !target || start.every((name, j) => name === target[j])) return undefined;
  const places = new Map(target.map((name, j) => [name, j]));
  const order = Int32Array.from(start, (name) => places.get(name) ?? -1);
  return order.includes(-1) ? undefined : order;
}

/**
 * H = F(x) − t·F(x0), whose path starts at x0.
 * @example
 * trackPath(newtonHomotopy(parseSystem('atan(x) = 1'), [9]), [9]);
 */
export function newtonHomotopy(target: System, x0: Point): Homotopy {
  checkSystem('target', target);
  const start = readPoint('x0', x0, target);
  const H = derive(target, (parameters) => newtonModel(target.family.bind(parameters), start, parameters));
  // F(x0) is evaluated now, so that no run has a call that its cost leaves out.
  H.evaluate(start, 1);
  return H;
}

/** The model of F(x) − t·F(x0). F(x0) is evaluated with the first residual. */
export function newtonModel(target: Model, x0: Float64Array, parameters?: ParameterSet): Model {
  let known: Float64Array | undefined;
  let revision: number | undefined;
  function offset(): Float64Array {
    if (known && revision === parameters?.revision) return known;
    const value = new Float64Array(target.equations);
    target.residual(x0, 0, value);
    known = value;
    revision = parameters?.revision;
    return value;
  }
  const { rows } = target;
  return {
    ...target,
    residual(x: Float64Array, t: number, out: Float64Array): void {
      target.residual(x, 0, out);
      addScaled(out, -t, offset(), out);
    },
    dt: (_x, _t, out) => scaleInto(-1, offset(), out),
    rows:
      rows &&
      ((x, t, list, count, out, values, sink): void => {
        rows(x, 0, list, count, out, values, sink);
        const shift = offset();
        for (let r = 0; r < count; r++) out[list[r]] -= t * shift[list[r]];
      }),
  };
}

/**
 * H = t·(x − x0) + (1 − t)·F(x), whose path starts at x0. F must be square.
 * @example
 * trackPath(fixedPointHomotopy(parseSystem('x = cos(x)'), [5]), [5]);
 */
export function fixedPointHomotopy(target: System, x0: Point): Homotopy {
  checkSystem('target', target);
  if (target.equationCount !== target.variableCount) {
    throw new RangeError(
      `target must be square, but has ${target.equationCount} equations in ${target.variableCount} unknowns.`,
    );
  }
  const start = readPoint('x0', x0, target);
  return derive(target, (parameters) => fixedPointModel(target.family.bind(parameters), start));
}

/** The model of t·(x − x0) + (1 − t)·F(x). */
export function fixedPointModel(target: Model, x0: Float64Array): Model {
  const n = x0.length;
  const copy: Model['jvp'] = (_x, _t, v, out): void => out.set(v);
  const displacement: Model = {
    variables: n,
    equations: n,
    pattern: patternFromRows(
      Array.from(x0, (_, j) => [j]),
      n,
    ),
    residualFlops: n,
    jacobianFlops: 0,
    residual: (x, _t, out) => addScaled(x, -1, x0, out),
    jacobian: (_x, _t, values) => values.fill(1),
    rows(x: Float64Array, _t: number, list: Int32Array, count: number, out: Float64Array, values: Float64Array): void {
      for (let r = 0; r < count; r++) {
        out[list[r]] = x[list[r]] - x0[list[r]];
        values[list[r]] = 1;
      }
    },
    jvp: copy,
    vjp: copy,
  };
  return blend(displacement, target);
}

/** The ends of a {@link parameterHomotopy}. A parameter that an end leaves out has the system's value there. */
export interface ParameterRange {
  /** Values at t = 1. */
  readonly from?: ParameterValues;
  /** Values at t = 0. */
  readonly to?: ParameterValues;
}

/**
 * Moves a system's parameters along a straight line, from `from` at t = 1 to `to` at t = 0.
 * @example
 * const F = parseSystem('x^2 = r', { parameters: { r: 4 } });
 * trackPath(parameterHomotopy(F, { from: { r: 4 }, to: { r: 9 } }), [2]);
 */
export function parameterHomotopy(target: System, range: ParameterRange): Homotopy {
  checkSystem('target', target);
  checkOptions('parameterHomotopy', range, ['from', 'to']);
  target.parameterSet.changed('from', range.from ?? {});
  target.parameterSet.changed('to', range.to ?? {});
  const ends = { from: { ...range.from }, to: { ...range.to } };
  return derive(target, (parameters) => movingModel(target, parameters, ends));
}

function movingModel(target: System, parameters: ParameterSet, ends: Required<ParameterRange>): Model {
  const moving = new ParameterSet(parameters.named);
  const model = target.family.bind(moving);
  const direction = new Float64Array(moving.values.length);
  let [from, to] = [moving.values, moving.values];
  let revision = -1;
  function moveTo(t: number): number {
    if (revision !== parameters.revision) {
      revision = parameters.revision;
      [from, to] = [parameters.changed('from', ends.from).values, parameters.changed('to', ends.to).values];
      addScaled(from, -1, to, direction);
      moving.assign(to);
    }
    for (let k = 0; k < direction.length; k++) if (direction[k] !== 0) moving.set(k, t * from[k] + (1 - t) * to[k]);
    return t;
  }
  const { jacobian, dp, jvp, vjp, rows, columns, hessian } = model;
  return {
    ...model,
    residual: (x, t, out) => model.residual(x, moveTo(t), out),
    jacobian: jacobian && ((x, t, values) => jacobian(x, moveTo(t), values)),
    dt: dp && ((x, t, out) => dp(x, moveTo(t), direction, out)),
    dp: undefined,
    jvp: jvp && ((x, t, v, out) => jvp(x, moveTo(t), v, out)),
    vjp: vjp && ((x, t, w, out) => vjp(x, moveTo(t), w, out)),
    rows: rows && ((x, t, list, count, out, values, sink) => rows(x, moveTo(t), list, count, out, values, sink)),
    columns: columns && ((x, t, list, count, values, sink) => columns(x, moveTo(t), list, count, values, sink)),
    hessian:
      hessian &&
      (() => {
        const { pattern, evaluate } = hessian();
        return { pattern, evaluate: (x, t, weights, values) => evaluate(x, moveTo(t), weights, values) };
      }),
  };
}
