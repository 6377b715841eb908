import { isLeaf, isStore, Op } from '../operations.js';
import type { Program } from './program.js';

/** Members in a tile. Its numbers stay in the processor's cache between being copied in and being copied out. */
export const TILE: number = 1024;
/** A shorter run does not repay the copying. */
const SHORTEST_RUN: number = 128;
/** The share of the members that must lie in tiles. The others are interpreted. */
const LEAST_COVER: number = 0.95;
/** Neighbours up to this far apart are copied in together. */
const WIDEST_STENCIL: number = 32;

/** Entries of one array that a tile reads or writes. They lie side by side, and are copied as a whole. */
export interface Window {
  /** The leaf that reads it, or `Op.SetOut`. */
  readonly op: number;
  /** For each member, its first index; or, for `Op.Datum`, the data. */
  readonly list: Int32Array | Float64Array;
  /** The lists of indices that lie in it, by their address, and how far behind the first. */
  readonly offsets: Map<number, number>;
  /** Entries from one member to the next. */
  readonly stride: number;
  /** Entries beyond those. */
  extra: number;
}

/** How a program's members fall into runs whose indices advance evenly. */
export interface Tiling {
  readonly windows: readonly Window[];
  /** Pairs of a first member and an end: those of the tiles, of even length, and those of all other members. */
  readonly tiles: readonly number[];
  readonly rest: readonly number[];
}

/** The windows as they are at one member, or undefined if the stores there leave gaps. */
function windowsAt({ ops, left, right, indices, data, bodyStart }: Program, member: number): Window[] | undefined {
  const uses = new Map<number, Set<number>>();
  for (let k = bodyStart; k < ops.length; k++) {
    if (!isLeaf(ops[k]) && !isStore(ops[k])) continue;
    const [op, address] = isStore(ops[k]) ? [Op.SetOut, right[k]] : [ops[k], left[k]];
    if (address >= 0 || ops[k] === Op.AddValue) return undefined;
    uses.set(op, (uses.get(op) ?? new Set<number>()).add(address));
  }
  const windows: Window[] = [];
  for (const [op, addresses] of uses) {
    if (op === Op.Datum) {
      for (const address of addresses)
        windows.push({ op, list: data[~address], offsets: new Map([[address, 0]]), stride: 1, extra: 0 });
      continue;
    }
    const stores = op === Op.SetOut;
    let window: Window | undefined;
    for (const address of [...addresses].sort((a, b) => indices[~a][member] - indices[~b][member])) {
      const list = indices[~address];
      if (!window || (!stores && list[member] - window.list[member] > WIDEST_STENCIL)) {
        window = { op, list, offsets: new Map(), stride: stores ? addresses.size : 1, extra: 0 };
        windows.push(window);
      }
      const offset = list[member] - window.list[member];
      if (stores && offset !== window.offsets.size) return undefined;
      if (!stores) window.extra = offset;
      window.offsets.set(address, offset);
    }
  }
  return windows;
}

const FOLLOWS: number = 0;
const STARTS: number = 1;
const STRAYS: number = 2;

function mark(marks: Uint8Array, list: Int32Array, { list: first, stride }: Window, offset: number): void {
  for (let m = 0; m < marks.length; m++) {
    if (list[m] - first[m] !== offset) marks[m] = STRAYS;
    else if (m > 0 && list[m] - list[m - 1] !== stride) marks[m] = Math.max(marks[m], STARTS);
  }
}

function tilingAt(program: Program, member: number): Tiling | undefined {
  const { members, indices } = program;
  const windows = windowsAt(program, member);
  if (!windows) return undefined;
  const marks = new Uint8Array(members);
  for (const window of windows) {
    if (window.op !== Op.Datum)
      for (const [address, offset] of window.offsets) mark(marks, indices[~address], window, offset);
  }
  const tiles: number[] = [];
  const rest: number[] = [];
  let covered = 0;
  for (let start = 0, end = 1; start < members; start = end++) {
    while (marks[start] !== STRAYS && marks[end] === FOLLOWS) end++;
    if (end - start < SHORTEST_RUN) rest.push(start, end);
    else {
      // Members go in pairs.
      if ((end - start) % 2 === 1) rest.push(start, ++start);
      for (let from = start; from < end; from += TILE) tiles.push(from, Math.min(end, from + TILE));
      covered += end - start;
    }
  }
  return covered >= LEAST_COVER * members ? { windows, tiles, rest } : undefined;
}

/** Undefined unless nearly all members read and write as a stencil does. */
export function tilingOf(program: Program): Tiling | undefined {
  // The member in the middle of a grid may be at the end of a line, and then the next but one is not.
  const middle = program.members >> 1;
  return tilingAt(program, middle) ?? tilingAt(program, middle + 2);
}
