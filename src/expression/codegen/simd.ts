import { arenaOf, KERNEL_SCRATCH } from '../../linalg/kernels/arena.js';
import { isBinary, isLeaf, isStore, nameOf, Op } from '../operations.js';
import { interpret } from './interpreter.js';
import type { Kernel, Program } from './program.js';
import { TILE, tilingOf, type Window } from './tiles.js';
import {
  arithmetic,
  type Code,
  compileLoop,
  DOUBLE_BYTES,
  get,
  INTEGER_ADD,
  integer,
  loadAddress,
  loadPair,
  loadTwice,
  type Machine,
  memoryFor,
  repeatWhileBelow,
  set,
  storeLane,
  storePair,
} from './wasm.js';

// The locals: the end of the output; the present address in each window; a spare pair; and then the registers.
const END: number = 0;
const cursorOf = (window: number): number => 1 + window;

/** The same products, in the same order, as `integerPower`. */
function powerCode(base: Code, exponent: number, one: Code, spare: number): Code {
  const times = arithmetic('multiply') as Code;
  let code = [...base, ...set(spare), ...(exponent < 0 ? one : [])];
  let first = true;
  for (let rest = Math.abs(exponent); rest > 0; rest >>= 1) {
    if (rest & 1) code = code.concat(get(spare), first ? [] : times);
    first &&= !(rest & 1);
    if (rest > 1) code = code.concat(get(spare), get(spare), times, set(spare));
  }
  return exponent < 0 ? code.concat(arithmetic('divide') as Code) : code;
}

/** Whether each operation that differs between members has an instruction. exp and its kin have none. */
export function hasSimdForm({ ops, bodyStart }: Program): boolean {
  const plain = (op: number): boolean => isLeaf(op) || isStore(op) || op === Op.IntegerPower || op === Op.Reciprocal;
  return ops.slice(bodyStart).every((op) => plain(op) || arithmetic(nameOf(op)));
}

/** The loop over a tile. The heap holds what members share, then a 1, and then the address of each window. */
function loopCode({ ops, left, right, constants, bodyStart }: Program, windows: readonly Window[]): Code {
  const spare = cursorOf(windows.length);
  const localOf = (register: number): number => spare + 1 + register;
  const shared = (register: number): Code => [...integer(0), ...loadTwice(register)];
  const one = shared(bodyStart);
  const placeOf = (op: number, address: number): [cursor: Code, place: number, stride: number] => {
    const w = windows.findIndex((window) => window.op === op && window.offsets.has(address));
    return [get(cursorOf(w)), windows[w].offsets.get(address) as number, windows[w].stride];
  };
  const instruction = (k: number): Code => {
    const op = ops[k];
    if (isLeaf(op)) {
      const [cursor, place] = placeOf(op, left[k]);
      return [...cursor, ...loadPair(place), ...set(localOf(k))];
    }
    const a = get(localOf(left[k]));
    if (isStore(op)) {
      const [cursor, place, stride] = placeOf(Op.SetOut, right[k]);
      if (stride === 1) return [...cursor, ...a, ...storePair(place)];
      return [0, 1].flatMap((lane) => [...cursor, ...a, ...storeLane(place + lane * stride, lane)]);
    }
    const power = op === Op.Reciprocal ? -1 : op === Op.IntegerPower ? constants[right[k]] : undefined;
    const b = isBinary(op) ? get(localOf(right[k])) : [];
    const value =
      power === undefined ? [...a, ...b, ...(arithmetic(nameOf(op)) as Code)] : powerCode(a, power, one, spare);
    return [...value, ...set(localOf(k))];
  };
  const before = ops.slice(0, bodyStart).flatMap((_, k) => [...shared(k), ...set(localOf(k))]);
  const body = ops.slice(bodyStart).flatMap((_, k) => instruction(bodyStart + k));
  const place = windows.flatMap((_, w) => [...integer(0), ...loadAddress(bodyStart + 1 + w), ...set(cursorOf(w))]);
  const advance = windows.flatMap(({ stride }, w) => [
    ...get(cursorOf(w)),
    ...integer(2 * stride * DOUBLE_BYTES),
    INTEGER_ADD,
    ...set(cursorOf(w)),
  ]);
  const output = cursorOf(windows.findIndex(({ op }) => op === Op.SetOut));
  return before.concat(place, repeatWhileBelow(body.concat(advance), [...get(output), ...get(END)]));
}

/** Gives the machine that is to write a vector: one on that vector's arena, or else one with a memory of `size` numbers. */
function machinesFor(program: Program, windows: readonly Window[], size: number): (out: Float64Array) => Machine {
  const machineOn = compileLoop(loopCode(program, windows), windows.length, program.ops.length + 1);
  const own = machineOn(memoryFor(size));
  const onArenas = new WeakMap<WebAssembly.Memory, Machine>();
  return (out): Machine => {
    const memory = size <= KERNEL_SCRATCH && arenaOf(out)?.memory;
    if (!memory) return own;
    const machine = onArenas.get(memory) ?? machineOn(memory);
    onArenas.set(memory, machine);
    return machine;
  };
}

/** A program that writes each register that members share to its own place. */
function sharedPart(program: Program): Program {
  const { ops, left, right, bodyStart } = program;
  const registers = Array.from({ length: bodyStart }, (_, k) => k);
  return {
    ...program,
    ops: ops.slice(0, bodyStart).concat(registers.map(() => Op.SetOut)),
    left: left.slice(0, bodyStart).concat(registers),
    right: right.slice(0, bodyStart).concat(registers),
  };
}

/** In place of the address of an array that lies outside the machine's memory. */
const COPIED: number = -1;

function arrayOf(
  { op, list }: Window,
  x: Float64Array,
  p: Float64Array,
  out: Float64Array,
  w: Float64Array,
): Float64Array | Int32Array {
  return op === Op.SetOut ? out : op === Op.Unknown ? x : op === Op.Datum ? list : op === Op.Parameter ? p : w;
}

/**
 * A program as WebAssembly that takes two members at a time, with the same values to the last bit. It works in place on
 * arrays that share an arena, and copies any others in and out a tile at a time. Undefined if that cannot be done.
 */
export function simdKernelOf(program: Program): Kernel | undefined {
  const tiling = tilingOf(program);
  if (!tiling) return undefined;
  const { windows, tiles, rest } = tiling;
  const { bodyStart } = program;
  let size = bodyStart + 1 + windows.length;
  const copies = windows.map(({ stride, extra }) => {
    const start = size + (size % 2);
    size = start + TILE * stride + extra;
    return start;
  });
  let machineFor: (out: Float64Array) => Machine;
  try {
    machineFor = machinesFor(program, windows, size);
  } catch {
    return undefined;
  }
  const writeShared = interpret(sharedPart(program));
  const others = interpret(program);
  const output = windows.findIndex(({ op }) => op === Op.SetOut);
  const { list: targets, stride } = windows[output];
  /** The address of each window's array in the present call. */
  const origins = new Float64Array(windows.length);
  return (x, t, p, out, w = p): void => {
    const { heap, addresses, run } = machineFor(out);
    const { buffer } = heap;
    writeShared(x, t, p, heap, heap, w, 0, 1);
    heap[bodyStart] = 1;
    for (let v = 0; v < windows.length; v++) {
      const array = arrayOf(windows[v], x, p, out, w);
      origins[v] = array.buffer === buffer ? array.byteOffset : COPIED;
    }
    for (let k = 0; k < tiles.length; k += 2) {
      const from = tiles[k];
      const count = tiles[k + 1] - from;
      for (let v = 0; v < windows.length; v++) {
        const { op, list, extra } = windows[v];
        const first = op === Op.Datum ? from : list[from];
        const copied = origins[v] === COPIED;
        const address = copied ? copies[v] * DOUBLE_BYTES : origins[v] + first * DOUBLE_BYTES;
        addresses[2 * (bodyStart + 1 + v)] = address;
        if (copied && v !== output)
          heap.set(arrayOf(windows[v], x, p, out, w).subarray(first, first + count + extra), copies[v]);
      }
      run(addresses[2 * (bodyStart + 1 + output)] + count * stride * DOUBLE_BYTES);
      if (origins[output] === COPIED)
        out.set(heap.subarray(copies[output], copies[output] + count * stride), targets[from]);
    }
    for (let k = 0; k < rest.length; k += 2) others(x, t, p, out, out, w, rest[k], rest[k + 1]);
  };
}
