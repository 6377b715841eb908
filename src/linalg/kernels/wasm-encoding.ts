// Just enough of the WebAssembly binary format (core specification 2.0, chapter 5) for SIMD arithmetic on pairs of doubles.

/** Instructions, as bytes. */
export type Code = readonly number[];

export const INTEGER: number = 0x7f;
export const PAIR: number = 0x7b;
export const PAIR_BYTES: number = 16;

/** A function. Its locals are numbered after its parameters, and are all pairs. */
export interface Procedure {
  readonly parameters: readonly number[];
  readonly results: readonly number[];
  readonly locals: number;
  readonly code: Code;
}

export const INTEGER_CONSTANT: number = 0x41;
export const CALL: number = 0x10;
/** Each of these three is followed by an offset. */
export const LOAD: Code = [0xfd, 0x00, 4];
export const LOAD_INTO_BOTH_LANES: Code = [0xfd, 0x0a, 3];
export const STORE: Code = [0xfd, 0x0b, 4];
export const ADD: Code = [0xfd, 0xf0, 1];
export const SUBTRACT: Code = [0xfd, 0xf1, 1];
export const MULTIPLY: Code = [0xfd, 0xf2, 1];
export const DIVIDE: Code = [0xfd, 0xf3, 1];
export const ABSOLUTE: Code = [0xfd, 0xec, 1];
/** The minimum is NaN if either operand is. The maximum is the quicker kind, which then gives its first operand. */
export const MINIMUM: Code = [0xfd, 0xf4, 1];
export const MAXIMUM: Code = [0xfd, 0xf7, 1];
export const GREATER: Code = [0xfd, 0x4a];
export const ANY_TRUE: Code = [0xfd, 0x53];
export const SELECT: Code = [0x1b];

const HEADER: Code = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION: Record<'type' | 'function' | 'memory' | 'export' | 'code', number> = {
  type: 1,
  function: 3,
  memory: 5,
  export: 7,
  code: 10,
};
const FUNCTION_TYPE: number = 0x60;
const FUNCTION_EXPORT: number = 0;
const MEMORY_EXPORT: number = 2;
const PAGE_BYTES: number = 65536;
const LOCAL_GET: number = 0x20;
export const LOCAL_SET: number = 0x21;
const LOCAL_TEE: number = 0x22;
const END: number = 0x0b;
const PAIR_CONSTANT: Code = [0xfd, 0x0c];
const SHUFFLE_TO_SWAP: Code = [0xfd, 0x0d, 8, 9, 10, 11, 12, 13, 14, 15, 0, 1, 2, 3, 4, 5, 6, 7];

export const get = (local: number): Code => [LOCAL_GET, local];
export const set = (local: number, value: Code): Code => [...value, LOCAL_SET, local];
export const add = (a: Code, b: Code): Code => [...a, ...b, ...ADD];
export const subtract = (a: Code, b: Code): Code => [...a, ...b, ...SUBTRACT];
export const multiply = (a: Code, b: Code): Code => [...a, ...b, ...MULTIPLY];

export function pair(first: number, second: number): Code {
  const lanes = new DataView(new ArrayBuffer(PAIR_BYTES));
  lanes.setFloat64(0, first, true);
  lanes.setFloat64(PAIR_BYTES / 2, second, true);
  return [...PAIR_CONSTANT, ...new Uint8Array(lanes.buffer)];
}

/** Swaps the lanes of the pair on the stack, and leaves the original in the local `spare`. */
export function swapLanes(spare: number): Code {
  return [LOCAL_TEE, spare, ...get(spare), ...SHUFFLE_TO_SWAP];
}

/** Multiplies the complex number on the stack by i, and overwrites the local `spare`. */
export function timesI(spare: number): Code {
  return multiply(swapLanes(spare), pair(-1, 1));
}

/** Appends a number that is not negative in LEB128. An integer constant is read as `signed`, so its top bit must be clear. */
export function appendNumber(code: number[], value: number, signed: boolean = false): number[] {
  let rest = value;
  for (; rest >= (signed ? 0x40 : 0x80); rest >>>= 7) code.push((rest & 0x7f) | 0x80);
  code.push(rest);
  return code;
}

/** The name under which function `index` is exported: a, b, c, …. The memory comes after the last function. */
export function exportName(index: number): string {
  return String.fromCharCode('a'.charCodeAt(0) + index);
}

export function encodeModule(procedures: readonly Procedure[], memoryBytes: number): Uint8Array<ArrayBuffer> {
  const sized = (content: Code): Code => appendNumber([], content.length).concat(content);
  const section = (id: number, entries: readonly Code[]): Code =>
    [id].concat(sized(appendNumber([], entries.length).concat(...entries)));
  const exported = (name: number, kind: number, index: number): Code => [
    1,
    exportName(name).charCodeAt(0),
    kind,
    index,
  ];
  const each = (encode: (procedure: Procedure, index: number) => Code): Code[] => procedures.map(encode);
  return new Uint8Array(
    HEADER.concat(
      section(
        SECTION.type,
        each(({ parameters, results }) => [FUNCTION_TYPE, ...sized(parameters), ...sized(results)]),
      ),
      section(
        SECTION.function,
        each((_, index) => [index]),
      ),
      section(SECTION.memory, [appendNumber([0], Math.ceil(memoryBytes / PAGE_BYTES))]),
      section(SECTION.export, [
        ...each((_, index) => exported(index, FUNCTION_EXPORT, index)),
        exported(procedures.length, MEMORY_EXPORT, 0),
      ]),
      section(
        SECTION.code,
        each(({ locals, code }) => sized([1, locals, PAIR].concat(code, END))),
      ),
    ),
  );
}
