// Just enough of the WebAssembly binary format (core specification 2.0, chapter 5) for one loop over pairs of doubles.

/** Instructions, as bytes. */
export type Code = readonly number[];

export const DOUBLE_BYTES: number = 8;

const INTEGER: number = 0x7f;
const PAIR: number = 0x7b;
const END: number = 0x0b;
const PAGE_BYTES: number = 65536;
const HEADER: Code = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
/** Addresses are multiples of 2³ bytes. */
const ALIGNMENT: number = 3;

/** A number that is not negative, in LEB128. An integer constant is read as `signed`, so its top bit must be clear. */
function number(value: number, signed: boolean = false): Code {
  return value < (signed ? 0x40 : 0x80) ? [value] : [(value & 0x7f) | 0x80, ...number(value >>> 7, signed)];
}

const simd = (code: number): Code => [0xfd, ...number(code)];

/** The f64x2 instructions, by the names of our operations. Each rounds as JavaScript does. */
export function arithmetic(name: string): Code | undefined {
  const place = ['abs', 'negate', '', 'sqrt', 'add', 'subtract', 'multiply', 'divide', 'min', 'max'].indexOf(name);
  return place < 0 ? undefined : simd(0xec + place);
}

export const get = (local: number): Code => [0x20, ...number(local)];
export const set = (local: number): Code => [0x21, ...number(local)];
export const integer = (value: number): Code => [0x41, ...number(value, true)];
export const INTEGER_ADD: number = 0x6a;

// These take an address from the stack, and add the place of a double to it.
export const loadAddress = (place: number): Code => [0x28, 2, ...number(place * DOUBLE_BYTES)];
export const loadPair = (place: number): Code => [...simd(0x00), ALIGNMENT, ...number(place * DOUBLE_BYTES)];
export const loadTwice = (place: number): Code => [...simd(0x0a), ALIGNMENT, ...number(place * DOUBLE_BYTES)];
export const storePair = (place: number): Code => [...simd(0x0b), ALIGNMENT, ...number(place * DOUBLE_BYTES)];
export const storeLane = (place: number, lane: number): Code => [
  ...simd(0x5b),
  ALIGNMENT,
  ...number(place * DOUBLE_BYTES),
  lane,
];

/** Runs `body`, and again while the first of the two integers that `test` leaves is below the second. */
export function repeatWhileBelow(body: Code, test: Code): Code {
  return [0x03, 0x40].concat(body, test, 0x49, 0x0d, 0, END);
}

/** A function and the memory that it works on. */
export interface Machine {
  readonly run: (argument: number) => void;
  readonly heap: Float64Array;
  /** The same memory, as addresses. */
  readonly addresses: Uint32Array;
}

/**
 * Compiles a function of one integer, which is local 0. The other locals are `integers` more, and then `pairs`. It runs
 * on any memory. Throws where the runtime lacks or forbids WebAssembly with SIMD.
 */
export function compileLoop(code: Code, integers: number, pairs: number): (memory: WebAssembly.Memory) => Machine {
  const sized = (content: Code): Code => number(content.length).concat(content);
  const section = (id: number, entry: Code): Code => [id].concat(sized([1].concat(entry)));
  const name = (letter: string): Code => [1, letter.charCodeAt(0)];
  const bytes = HEADER.concat(
    section(1, [0x60, 1, INTEGER, 0]),
    section(2, [...name('e'), ...name('m'), 2, 0, 0]),
    section(3, [0]),
    section(7, [...name('f'), 0, 0]),
    section(10, sized([2, ...number(integers), INTEGER, ...number(pairs), PAIR].concat(code, END))),
  );
  const compiled = new WebAssembly.Module(new Uint8Array(bytes));
  return (m) => ({
    run: new WebAssembly.Instance(compiled, { e: { m } }).exports.f as Machine['run'],
    heap: new Float64Array(m.buffer),
    addresses: new Uint32Array(m.buffer),
  });
}

export function memoryFor(doubles: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.ceil((doubles * DOUBLE_BYTES) / PAGE_BYTES) });
}
