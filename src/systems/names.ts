import { describe, finiteNumber, isArrayLike, readVector } from '../core/arguments.js';
import { listNames } from '../core/phrases.js';
import { familyOf } from './domain.js';

/** Values of unknowns, by name. */
export type Values = Readonly<Record<string, number>>;

/**
 * A point: a list in the order of `variables`, values by name, or a result. Among names, `u` stands for every `u[i]`, and `'*'`
 * for every unknown that is not named.
 */
export type Point = ArrayLike<number> | Values | { readonly x: ArrayLike<number> };

/** What gives the entries of x their names. Every `Problem` is one. */
export interface Unknowns {
  readonly variables: readonly string[];
  readonly variableCount: number;
}

/** A checked copy of a point: a `Point`, or what `JSON.stringify` makes of a `Float64Array`. */
export function readPoint(argument: string, point: unknown, unknowns: Unknowns): Float64Array {
  return isResult(point) ? readEntries(`${argument}.x`, point.x, unknowns) : readEntries(argument, point, unknowns);
}

/** Whether a point is an earlier result, and not values of which one is called x. */
export function isResult(point: unknown): point is { readonly x: unknown } {
  return typeof point === 'object' && point !== null && 'x' in point && typeof point.x === 'object';
}

function readEntries(argument: string, point: unknown, unknowns: Unknowns): Float64Array {
  const { variableCount } = unknowns;
  if (typeof point !== 'object' || point === null) return readVector(argument, point, variableCount);
  // An unknown may be called `length`.
  if (isArrayLike(point) && (0 in point || Symbol.iterator in point)) return readVector(argument, point, variableCount);
  const keys = Object.keys(point);
  const numbered = keys.length > 0 && keys.every((key, j) => key === String(j));
  if (numbered && !unknowns.variables.includes('0')) return readVector(argument, Object.values(point), variableCount);
  return readByName(argument, new Map(Object.entries(point)), unknowns.variables);
}

function readByName(argument: string, given: Map<string, unknown>, names: readonly string[]): Float64Array {
  const known = new Set(['*', ...names, ...names.map(familyOf)]);
  for (const name of given.keys()) {
    if (known.has(name)) continue;
    throw new TypeError(
      `${argument} names ${describe(name)}, which is not an unknown. The unknowns are: ${listNames(names)}.`,
    );
  }
  const keys = names.map((name) => [name, familyOf(name), '*'].find((key) => given.has(key)));
  const missing = names.filter((_, j) => keys[j] === undefined);
  if (missing.length > 0) throw new TypeError(`${argument} has no value for ${listNames(missing)}.`);
  return Float64Array.from(keys as string[], (key) => finiteNumber(`${argument}.${key}`, given.get(key)));
}

/** What has a point x, and the same point by name. */
export interface Named {
  /** x by the unknowns' names. It is built on first use, and left out of copies and of JSON. */
  readonly values: Values;
}

const builtValues: WeakMap<object, Values> = new WeakMap();
/** One getter serves all the results of a problem, so that they share a hidden class. */
const properties: WeakMap<Unknowns, PropertyDescriptor> = new WeakMap();

/** Gives `result` its `values`. They are not enumerable, so a spread, a clone or JSON never pays for them. */
export function withValues<Result extends { readonly x: ArrayLike<number> }>(
  result: Result,
  unknowns: Unknowns,
): Result & Named {
  let property = properties.get(unknowns);
  if (!property) {
    property = {
      configurable: true,
      get(this: Result): Values {
        const values =
          builtValues.get(this) ?? Object.fromEntries(unknowns.variables.map((name, j) => [name, this.x[j]]));
        builtValues.set(this, values);
        return values;
      },
    };
    properties.set(unknowns, property);
  }
  return Object.defineProperty(result, 'values', property) as Result & Named;
}
