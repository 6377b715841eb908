import { describe, isArrayLike, wrongArgument } from '../core/arguments.js';
import { listNames } from '../core/phrases.js';

/**
 * The least and greatest value of unknowns, by name. `null` or ±Infinity is no bound. `u` stands for every `u[i]`,
 * and `'*'` for every unknown that is not named.
 * @example
 * const domain: Domain = { '*': [0, null], r: [-1, 1] };
 */
export type Domain = Readonly<Record<string, readonly [lower: number | null, upper: number | null]>>;

/** A domain by position: an interval for each unknown, at first the whole line. */
export class Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 1 where the bound itself is outside, as in `x > 0`. */
  readonly lowerStrict: Uint8Array;
  readonly upperStrict: Uint8Array;

  constructor(size: number) {
    this.lower = new Float64Array(size).fill(-Infinity);
    this.upper = new Float64Array(size).fill(Infinity);
    this.lowerStrict = new Uint8Array(size);
    this.upperStrict = new Uint8Array(size);
  }

  /** Adds the condition xⱼ ≥ bound, or xⱼ > bound. */
  atLeast(j: number, bound: number, strict: boolean = false): void {
    if (bound < this.lower[j] || (bound === this.lower[j] && !strict)) return;
    this.lower[j] = bound;
    this.lowerStrict[j] = Number(strict);
  }

  /** Adds the condition xⱼ ≤ bound, or xⱼ < bound. */
  atMost(j: number, bound: number, strict: boolean = false): void {
    if (bound > this.upper[j] || (bound === this.upper[j] && !strict)) return;
    this.upper[j] = bound;
    this.upperStrict[j] = Number(strict);
  }

  /** Whether xⱼ may have this value. */
  allows(j: number, value: number): boolean {
    const above = this.lowerStrict[j] ? value > this.lower[j] : value >= this.lower[j];
    return above && (this.upperStrict[j] ? value < this.upper[j] : value <= this.upper[j]);
  }

  contains(x: ArrayLike<number>): boolean {
    for (let j = 0; j < x.length; j++) if (!this.allows(j, x[j])) return false;
    return true;
  }

  /** The least value that xⱼ takes: its lower bound, or the next number if that is strict. */
  least(j: number): number {
    return this.lowerStrict[j] ? this.lower[j] + gapAt(this.lower[j]) : this.lower[j];
  }

  greatest(j: number): number {
    return this.upperStrict[j] ? this.upper[j] - gapAt(this.upper[j]) : this.upper[j];
  }

  isOnEdge(j: number, value: number): boolean {
    return value <= this.least(j) || value >= this.greatest(j);
  }

  /** Whether `edge`, which is `least(j)` or `greatest(j)`, only stands in for a strict bound. */
  excludesBoundAt(j: number, edge: number): boolean {
    return edge !== this.lower[j] && edge !== this.upper[j];
  }

  /** The allowed value of xⱼ that is nearest to `value`. */
  nearest(j: number, value: number): number {
    if (this.allows(j, value)) return value;
    return value >= this.upper[j] ? this.greatest(j) : this.least(j);
  }

  /** out ← the point of the box that is nearest to x. */
  project(x: Float64Array, out: Float64Array): Float64Array {
    for (let j = 0; j < x.length; j++) out[j] = this.nearest(j, x[j]);
    return out;
  }
}

/** One rounding of a bound. At 0 it is the least number whose reciprocal is well short of overflow. */
function gapAt(bound: number): number {
  return Number.isFinite(bound) ? Math.max(Number.EPSILON * Math.abs(bound), 1e-300) : 0;
}

/** What a domain is read against. Every `Problem` is one. */
export interface BoundedUnknowns {
  readonly variables: readonly string[];
  /** A new box of the bounds that the equations' own text states. */
  statedDomain(): Box | undefined;
}

/** The points that both the `domain` option and the problem's text allow; undefined if neither bounds anything. */
export function readDomain(problem: BoundedUnknowns, domain: unknown): Box | undefined {
  let box = problem.statedDomain();
  if (domain !== undefined) {
    box ??= new Box(problem.variables.length);
    addBounds(box, problem.variables, domain);
  }
  if (!box) return undefined;
  const { lower, upper } = box;
  const empty = lower.findIndex((bound, j) => !(bound < upper[j] || (Number.isFinite(bound) && box.allows(j, bound))));
  if (empty >= 0) {
    throw new RangeError(
      `The domain leaves no value for ${problem.variables[empty]}: its bounds are ${lower[empty]} and ${upper[empty]}.`,
    );
  }
  return lower.some(Number.isFinite) || upper.some(Number.isFinite) ? box : undefined;
}

function addBounds(box: Box, names: readonly string[], domain: unknown): void {
  if (typeof domain !== 'object' || domain === null || Symbol.iterator in domain) {
    throw wrongArgument('domain', 'an object of names and bounds, such as { x: [0, null] }', domain);
  }
  const intervals = new Map(Object.entries(domain).map(([name, value]) => [name, readInterval(name, value)]));
  const unused = new Set(intervals.keys());
  names.forEach((name, j) => {
    const keys = [name, familyOf(name), '*'];
    for (const key of keys) unused.delete(key);
    const interval = intervals.get(keys[0]) ?? intervals.get(keys[1]) ?? intervals.get(keys[2]);
    if (!interval) return;
    box.atLeast(j, interval[0]);
    box.atMost(j, interval[1]);
  });
  for (const name of unused) {
    throw new TypeError(
      `domain names ${describe(name)}, which is not an unknown. The unknowns are: ${listNames(names)}.`,
    );
  }
}

/** `u` for `u[3]`; any other name as it is. */
export function familyOf(name: string): string {
  const bracket = name.indexOf('[');
  return bracket < 0 ? name : name.slice(0, bracket);
}

function readInterval(name: string, value: unknown): readonly [number, number] {
  if (!isArrayLike(value) || value.length !== 2) {
    throw wrongArgument(`The domain of ${name}`, 'a pair [lower, upper], with null for no bound', value);
  }
  const bound = (given: unknown, none: number): number => {
    if (given === null) return none;
    if (typeof given === 'number' && !Number.isNaN(given)) return given;
    throw wrongArgument(`Each bound of ${name}`, 'a number or null', given);
  };
  return [bound(value[0], -Infinity), bound(value[1], Infinity)];
}
