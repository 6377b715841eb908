import { checkOptions, describe, wrongArgument } from '../core/arguments.js';
import { addScaled } from '../linalg/vector.js';
import type { Model } from './model.js';
import { ParameterSet, type ParameterValues } from './parameters.js';
import { checkSystem, type Family, Homotopy, type Problem, type System } from './system.js';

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
  checkSameDomain(
    target,
    target.parameterSet.changed('from', range.from ?? {}),
    target.parameterSet.changed('to', range.to ?? {}),
  );
  const ends = { from: { ...range.from }, to: { ...range.to } };
  const bind = (parameters: ParameterSet): Model =>
    movingModel(target, parameters, () => [parameters.changed('from', ends.from), parameters.changed('to', ends.to)]);
  const domain: Family['domain'] = (parameters) => target.family.domain?.(parameters.changed('to', ends.to));
  return new Homotopy({ ...target.family, text: undefined, resized: undefined, domain, bind }, target.parameterSet);
}

/**
 * The homotopy whose t is the constant `name` of F, in its own units. A path starts at F's value of it, unless `from`
 * says otherwise. F's other constants are the homotopy's parameters.
 * @example
 * const F = parseSystem('x^2 = r', { parameters: { r: 4 } });
 * trackPath(homotopyIn(F, 'r'), [2], { to: 9 });
 */
export function homotopyIn(F: System, name: string): Homotopy {
  checkSystem('F', F);
  if (typeof name !== 'string') throw wrongArgument('name', 'the name of a parameter', name);
  if (!Object.hasOwn(F.parameters, name)) {
    const known = F.parameterSet.names.join(', ') || 'none';
    throw new TypeError(`${describe(name)} is not a parameter of F, so it cannot move. The parameters are: ${known}.`);
  }
  const { [name]: start, ...others } = F.parameters;
  const whole = (parameters: ParameterValues, value: number): ParameterSet =>
    F.parameterSet.changed('parameters', { ...parameters, [name]: value });
  const place = F.parameterSet.names.indexOf(name);
  F.text?.checkSizes(F.parameterValues, (k) => k === place);
  checkSameDomain(F, F.parameterSet, whole(others, start / 2 || 1));
  const family: Family = {
    ...F.family,
    text: undefined,
    from: start,
    domain: ({ named }) => F.family.domain?.(whole(named, start)),
    resized: ({ named }) => F.family.resized?.(whole(named, start)) && homotopyIn(F.withParameters(named), name).family,
    bind: (parameters) => movingModel(F, parameters, () => [whole(parameters.named, 1), whole(parameters.named, 0)]),
  };
  return new Homotopy(family, new ParameterSet(others), name);
}

/** A path's domain is one box, so no bound may rest on a constant that moves. */
export function checkSameDomain(problem: Problem, one: ParameterSet, other: ParameterSet): void {
  const { family, variables } = problem;
  const [first, second] = [family.domain?.(one), family.domain?.(other)];
  if (!first || !second) return;
  const j = first.lower.findIndex((bound, k) => bound !== second.lower[k] || first.upper[k] !== second.upper[k]);
  if (j < 0) return;
  throw new RangeError(`A bound of ${variables[j]} depends on a constant that moves. Use an event with stop instead.`);
}

/** The target with its parameters at t·one + (1 − t)·zero, where `endsOf` gives those two for the present `parameters`. */
function movingModel(target: System, parameters: ParameterSet, endsOf: () => [ParameterSet, ParameterSet]): Model {
  const moving = new ParameterSet(target.parameters);
  const model = target.family.bind(moving);
  const direction = new Float64Array(moving.values.length);
  let [one, zero] = [moving.values, moving.values];
  let revision = -1;
  function moveTo(t: number): number {
    if (revision !== parameters.revision) {
      revision = parameters.revision;
      [one, zero] = endsOf().map(({ values }) => values);
      addScaled(one, -1, zero, direction);
      moving.assign(zero);
    }
    for (let k = 0; k < direction.length; k++) if (direction[k] !== 0) moving.set(k, t * one[k] + (1 - t) * zero[k]);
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
