import { describe, finiteNumber, positiveNumber, wrongArgument } from '../../core/arguments.js';
import { readPoint } from '../../systems/names.js';
import type { Homotopy } from '../../systems/system.js';

/** A special point of the equilibria, checked and copied. */
export interface EquilibriumPoint {
  readonly kind: 'fold' | 'hopf';
  readonly t: number;
  readonly x: Float64Array;
  /** Of a Hopf point; 0 for a fold. */
  readonly frequency: number;
}

/**
 * Reads one of a result's `points`, as it is or after a trip through JSON. `kinds` are those that `owner` can start
 * from, and `expected` says so in words.
 */
export function readEquilibriumPoint(
  owner: string,
  H: Homotopy,
  point: unknown,
  kinds: readonly EquilibriumPoint['kind'][],
  expected: string,
): EquilibriumPoint {
  const given = point as Partial<Record<keyof EquilibriumPoint, unknown>> | null | undefined;
  if (typeof given?.kind !== 'string') throw wrongArgument('point', expected, point);
  const kind = kinds.find((known) => known === given.kind);
  if (!kind) throw new TypeError(`${owner} starts from ${expected}, but this point's kind is ${describe(given.kind)}.`);
  return {
    kind,
    t: finiteNumber('point.t', given.t),
    x: readPoint('point.x', given.x, H),
    frequency: kind === 'hopf' ? positiveNumber('point.frequency', given.frequency) : 0,
  };
}
