import { FEWEST_IN_LOOP } from '../limits.js';
import { type Column, constant, gather, type Node } from './nodes.js';
import type { NameEntry } from './source.js';

/** A grid has a few faces. A group that has been split more often than this has no large part with one shape. */
const MOST_SPLITS: number = 32;

/** The values of indices and arguments, the innermost first. */
export interface Scope {
  readonly name: number;
  readonly node: Node;
  readonly outer: Scope | undefined;
}

/** The members of a family, as a list of values for each index. A statement with no `for` has one member. */
export interface Members {
  readonly count: number;
  readonly indices: readonly NameEntry[];
  readonly values: readonly Float64Array[];
}

export const SINGLE: Members = { count: 1, indices: [], values: [] };

/** Thrown where members that were taken together part ways, as those at the edge of a grid do from those inside. */
export class Split {
  /** Members with equal entries stay together. If there are none, each goes alone. */
  readonly classes: ArrayLike<number> | undefined;

  constructor(classes?: ArrayLike<number>) {
    this.classes = classes;
  }
}

export function scopeOf({ indices, values }: Members, picks: Column): Scope | undefined {
  let scope: Scope | undefined;
  indices.forEach(({ id }, k) => {
    scope = { name: id, node: constant(gather(values[k], picks)), outer: scope };
  });
  return scope;
}

function divide(picks: Int32Array, classes: ArrayLike<number>): Int32Array[] {
  const parts = new Map<number, number[]>();
  let part: number[] = [];
  for (let m = 0; m < picks.length; m++) {
    if (m === 0 || classes[m] !== classes[m - 1]) {
      part = parts.get(classes[m]) ?? [];
      parts.set(classes[m], part);
    }
    part.push(picks[m]);
  }
  return Array.from(parts.values(), (members) => new Int32Array(members));
}

/** Visits all members, in groups that are as large as `visit` allows by not throwing a `Split`. */
export function forEachGroup(members: Members, visit: (scope: Scope | undefined, picks: Column) => void): void {
  if (members.count === 1) {
    visit(scopeOf(members, 0), 0);
    return;
  }
  const groups = [{ picks: new Int32Array(members.count).map((_, m) => m) as Int32Array, splits: 0 }];
  for (const { picks, splits } of groups) {
    if (picks.length < FEWEST_IN_LOOP || splits > MOST_SPLITS) {
      for (const member of picks) visit(scopeOf(members, member), member);
      continue;
    }
    try {
      visit(scopeOf(members, picks), picks);
    } catch (split) {
      if (!(split instanceof Split)) throw split;
      if (!split.classes) groups.push({ picks, splits: Infinity });
      else for (const part of divide(picks, split.classes)) groups.push({ picks: part, splits: splits + 1 });
    }
  }
}

/** Calls `visit` with each member of a group, and its place in the group. */
export function forEachPick(picks: Column, visit: (member: number, place: number) => void): void {
  if (typeof picks === 'number') visit(picks, 0);
  else for (let m = 0; m < picks.length; m++) visit(picks[m], m);
}
