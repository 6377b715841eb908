import { patternFromRows } from '../linalg/pattern.js';
import { addScaled, scaleInto } from '../linalg/vector.js';
import { blend } from './blend.js';
import type { Model } from './model.js';
import { type Point, readPoint } from './names.js';
import type { ParameterSet } from './parameters.js';
import { checkSystem, Homotopy, type System } from './system.js';

/** A homotopy with the target's unknowns and parameters, whose model is made from the target's. */
function derive(target: System, bind: (parameters: ParameterSet) => Model): Homotopy {
  return new Homotopy({ ...target.family, text: undefined, resized: undefined, bind }, target.parameterSet);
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
