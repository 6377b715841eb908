import { FEWEST_IN_LOOP } from '../limits.js';
import { countInto, endOfRun, type List } from '../lists.js';
import { type Column, collapse, constant, gather, type Node } from './nodes.js';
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
  /** For the terms of a sum, the indices and arguments around it. */
  readonly scope?: Scope;
}

export const SINGLE: Members = { count: 1, indices: [], values: [] };

/** Thrown where members that were taken together part ways, as those at the edge of a grid do from those inside. */
export class Split {
  /** Members with equal entries stay together. If there are none, each goes alone. */
  readonly classes: List | undefined;

  constructor(classes?: List) {
    this.classes = classes;
  }
}

export function scopeOf(
  { indices, values, scope: around }: Members,
  picks: Column,
  all: boolean = false,
): Scope | undefined {
  let scope = around;
  indices.forEach(({ id }, k) => {
    scope = { name: id, node: constant(all ? collapse(values[k]) : gather(values[k], picks)), outer: scope };
  });
  return scope;
}

/** Neighbours are mostly alike, so members are copied a run at a time. */
function divide(picks: Int32Array, classes: List): Int32Array[] {
  const runs = new Map<number, Int32Array[]>();
  for (let start = 0, end = 0; start < picks.length; start = end) {
    const kind = classes[start];
    end = endOfRun(classes, start);
    if (!runs.has(kind)) runs.set(kind, []);
    runs.get(kind)?.push(picks.subarray(start, end));
  }
  return Array.from(runs.values(), (pieces) => {
    const part = new Int32Array(pieces.reduce((sum, { length }) => sum + length, 0));
    let filled = 0;
    for (const piece of pieces) {
      part.set(piece, filled);
      filled += piece.length;
    }
    return part;
  });
}

/** Visits all members, in groups that are as large as `visit` allows by not throwing a `Split`. */
export function forEachGroup(members: Members, visit: (scope: Scope | undefined, picks: Column) => void): void {
  if (members.count === 1) {
    visit(scopeOf(members, 0), 0);
    return;
  }
  const all: Int32Array = countInto(new Int32Array(members.count), 0);
  const groups = [{ picks: all, splits: 0 }];
  for (const { picks, splits } of groups) {
    if (picks.length < FEWEST_IN_LOOP || splits > MOST_SPLITS) {
      for (const member of picks) visit(scopeOf(members, member), member);
      continue;
    }
    try {
      visit(scopeOf(members, picks, splits === 0), picks);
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
