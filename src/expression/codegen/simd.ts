import { isBinary, isLeaf, isStore, nameOf, Op } from '../operations.js';
import { interpret } from './interpreter.js';
import type { Kernel, Program } from './program.js';
import { TILE, tilingOf, type Window } from './tiles.js';
import {
  arithmetic,
  type Code,
  DOUBLE_BYTES,
  get,
  INTEGER_ADD,
  INTEGER_MULTIPLY,
  instantiate,
  integer,
  loadPair,
  loadTwice,
  repeatWhileBelow,
  set,
  storeLane,
  storePair,
} from './wasm.js';

// The locals: the end of the tile and the present member, both in bytes; a spare pair; and then the registers.
const END: number = 0;
const AT: number = 1;
const SPARE: number = 2;
const localOf = (register: number): number => SPARE + 1 + register;

/** The same products, in the same order, as `integerPower`. */
function powerCode(base: Code, exponent: number, one: Code): Code {
  const times = arithmetic('multiply') as Code;
  let code = [...base, ...set(SPARE), ...(exponent < 0 ? one : [])];
  let first = true;
  for (let rest = Math.abs(exponent); rest > 0; rest >>= 1) {
    if (rest & 1) code = code.concat(get(SPARE), first ? [] : times);
    first &&= !(rest & 1);
    if (rest > 1) code = code.concat(get(SPARE), get(SPARE), times, set(SPARE));
  }
  return exponent < 0 ? code.concat(arithmetic('divide') as Code) : code;
}

/** Whether each operation that differs between members has an instruction. exp and its kin have none. */
export function hasSimdForm({ ops, bodyStart }: Program): boolean {
  const plain = (op: number): boolean => isLeaf(op) || isStore(op) || op === Op.IntegerPower || op === Op.Reciprocal;
  return ops.slice(bodyStart).every((op) => plain(op) || arithmetic(nameOf(op)));
}

/** The loop over a tile. The heap holds what members share, then a 1, and then each window at its place in `starts`. */
function loopCode(
  { ops, left, right, constants, bodyStart }: Program,
  windows: readonly Window[],
  starts: readonly number[],
): Code {
  const shared = (register: number): Code => [...integer(0), ...loadTwice(register)];
  const one = shared(bodyStart);
  const placeOf = (op: number, address: number): [place: number, stride: number] => {
    const w = windows.findIndex((window) => window.op === op && window.offsets.has(address));
    return [starts[w] + (windows[w].offsets.get(address) as number), windows[w].stride];
  };
  const instruction = (k: number): Code => {
    const op = ops[k];
    if (isLeaf(op)) return [...get(AT), ...loadPair(placeOf(op, left[k])[0]), ...set(localOf(k))];
    const a = get(localOf(left[k]));
    if (isStore(op)) {
      const [place, stride] = placeOf(Op.SetOut, right[k]);
      if (stride === 1) return [...get(AT), ...a, ...storePair(place)];
      return [0, 1].flatMap((lane) => [
        ...get(AT),
        ...integer(stride),
        INTEGER_MULTIPLY,
        ...a,
        ...storeLane(place + lane * stride, lane),
      ]);
    }
    const power = op === Op.Reciprocal ? -1 : op === Op.IntegerPower ? constants[right[k]] : undefined;
    const b = isBinary(op) ? get(localOf(right[k])) : [];
    const value = power === undefined ? [...a, ...b, ...(arithmetic(nameOf(op)) as Code)] : powerCode(a, power, one);
    return [...value, ...set(localOf(k))];
  };
  const before = ops.slice(0, bodyStart).flatMap((_, k) => [...shared(k), ...set(localOf(k))]);
  const body = ops.slice(bodyStart).flatMap((_, k) => instruction(bodyStart + k));
  const advance = [...get(AT), ...integer(2 * DOUBLE_BYTES), INTEGER_ADD, ...set(AT)];
  return before.concat(repeatWhileBelow(body.concat(advance), [...get(AT), ...get(END)]));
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

/**
 * A program as WebAssembly that takes two members at a time, with the same values to the last bit. WebAssembly cannot
 * reach the caller's arrays, so they are copied in and out a tile at a time. Undefined if that cannot be done.
 */
export function simdKernelOf(program: Program): Kernel | undefined {
  const tiling = tilingOf(program);
  if (!tiling) return undefined;
  const { windows, tiles, rest } = tiling;
  let size = program.bodyStart + 1;
  const starts = windows.map(({ stride, extra }) => {
    const start = size + (size % 2);
    size = start + TILE * stride + extra;
    return start;
  });
  const machine = instantiate(loopCode(program, windows, starts), program.ops.length + 1, size);
  if (!machine) return undefined;
  const { heap, run } = machine;
  heap[program.bodyStart] = 1;
  const writeShared = interpret(sharedPart(program));
  const others = interpret(program);
  const output = windows.findIndex(({ op }) => op === Op.SetOut);
  const { list: targets, stride } = windows[output];
  return (x, t, p, out, w = p): void => {
    writeShared(x, t, p, heap, heap, w, 0, 1);
    for (let k = 0; k < tiles.length; k += 2) {
      const from = tiles[k];
      const count = tiles[k + 1] - from;
      for (let v = 0; v < windows.length; v++) {
        if (v === output) continue;
        const { op, list, extra } = windows[v];
        const source = op === Op.Unknown ? x : op === Op.Datum ? list : op === Op.Parameter ? p : w;
        const first = op === Op.Datum ? from : list[from];
        heap.set(source.subarray(first, first + count + extra), starts[v]);
      }
      run(count * DOUBLE_BYTES);
      out.set(heap.subarray(starts[output], starts[output] + count * stride), targets[from]);
    }
    for (let k = 0; k < rest.length; k += 2) others(x, t, p, out, out, w, rest[k], rest[k + 1]);
  };
}
