import { Op } from '../operations.js';
import { ParseError } from '../parse-error.js';
import type { BoundSink } from '../types.js';
import { forEachPick } from './members.js';
import { type Column, entryOf, gather, type Node, numericValue } from './nodes.js';
import type { Statement } from './source.js';

/** One inequality between unknowns and values, which may hold parameters. */
export interface Bound {
  /** Cells at first, and then unknowns. */
  readonly targets: Column;
  readonly value: Node;
  readonly upper: boolean;
  readonly strict: boolean;
  readonly offset: number;
}

function isFixed(node: Node): boolean {
  let fixed = true;
  numericValue(node, ({ op }) => {
    fixed &&= op === Op.Parameter;
    return 0;
  });
  return fixed;
}

export function readBounds(text: string, { signs, offset }: Statement, sides: readonly Node[]): Bound[] {
  return signs.map((sign, k) => {
    const targetFirst = sides[k].op === Op.Name;
    const [target, value] = targetFirst ? [sides[k], sides[k + 1]] : [sides[k + 1], sides[k]];
    if (target.op !== Op.Name || !isFixed(value)) {
      const reason = 'Of inequalities, only bounds on one unknown by constants are taken, as in x > 0 or 0 < x < 10.';
      throw new ParseError(reason, text, offset);
    }
    const upper = (sign === Op.Less || sign === Op.AtMost) === targetFirst;
    return { targets: target.value, value, upper, strict: sign === Op.Less || sign === Op.Greater, offset };
  });
}

/** Hands the bounds on unknowns to a sink, for these values of the parameters. */
export function stateBounds(
  bounds: readonly Bound[],
  names: () => readonly string[],
  p: Float64Array,
  sink: BoundSink,
): void {
  for (const { targets, value, upper, strict } of bounds) {
    const values = numericValue(value, (leaf) => gather(p, leaf.value));
    const state = (j: number, place: number): void => {
      const bound = entryOf(values, place);
      if (Number.isNaN(bound)) throw new RangeError(`A bound of ${names()[j]} is NaN.`);
      if (upper) sink.atMost(j, bound, strict);
      else sink.atLeast(j, bound, strict);
    };
    if (typeof targets === 'number') forEachPick(values, (_, place) => state(targets, place));
    else forEachPick(targets, state);
  }
}
