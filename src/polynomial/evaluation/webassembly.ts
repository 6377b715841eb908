import type { Assignment, Machine, Product, Routine } from './routine.js';

// The numbers below are those of the WebAssembly core specification 2.0, chapter 5 (binary format).
const HEADER: readonly number[] = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const TYPE_SECTION: number = 1;
const FUNCTION_SECTION: number = 3;
const MEMORY_SECTION: number = 5;
const EXPORT_SECTION: number = 7;
const CODE_SECTION: number = 10;
const PROCEDURE_TYPE: readonly number[] = [0x60, 0, 0];
const FUNCTION_EXPORT: number = 0;
const MEMORY_EXPORT: number = 2;
const PAGE_BYTES: number = 65536;
const SLOT_BYTES: number = 16;
const PART_BYTES: number = 8;

const ONE_VECTOR_LOCAL: readonly number[] = [1, 1, 0x7b];
const ADDRESS_ZERO: readonly number[] = [0x41, 0];
const LOAD: readonly number[] = [...ADDRESS_ZERO, 0xfd, 0x00, 4];
const LOAD_INTO_BOTH_LANES: readonly number[] = [...ADDRESS_ZERO, 0xfd, 0x0a, 3];
const STORE: readonly number[] = [0xfd, 0x0b, 4];
const CONSTANT: readonly number[] = [0xfd, 0x0c];
const DUPLICATE: readonly number[] = [0x22, 0, 0x20, 0];
const SWAP_LANES: readonly number[] = [...DUPLICATE, 0xfd, 0x0d, 8, 9, 10, 11, 12, 13, 14, 15, 0, 1, 2, 3, 4, 5, 6, 7];
const ADD: readonly number[] = [0xfd, 0xf0, 1];
const MULTIPLY: readonly number[] = [0xfd, 0xf2, 1];
const END: number = 0x0b;

/**
 * Compiles routines to WebAssembly with a complex number in each SIMD register. Unlike generated JavaScript, it is fast
 * from the first call. Returns undefined where the runtime lacks or forbids it.
 */
export function compileToWebAssembly(routines: readonly Routine[], slots: number): Machine | undefined {
  const bytes = encodeModule(routines, slots);
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    return {
      memory: new Float64Array((exports[nameOf(routines.length)] as WebAssembly.Memory).buffer, 0, 2 * slots),
      routines: routines.map((_, index): (() => void) => exports[nameOf(index)] as () => void),
    };
  } catch {
    return undefined;
  }
}

/** Exports are named a, b, c, …: the routines and then the memory. */
function nameOf(index: number): string {
  return String.fromCharCode('a'.charCodeAt(0) + index);
}

function encodeModule(routines: readonly Routine[], slots: number): Uint8Array<ArrayBuffer> {
  const exported = (name: number, kind: number, index: number): number[] => [
    1,
    nameOf(name).charCodeAt(0),
    kind,
    index,
  ];
  const sized = (content: readonly number[]): number[] => unsigned(content.length).concat(content);
  const section = (id: number, entries: readonly (readonly number[])[]): number[] =>
    [id].concat(sized(unsigned(entries.length).concat(...entries)));
  return new Uint8Array(
    HEADER.concat(
      section(TYPE_SECTION, [PROCEDURE_TYPE]),
      section(
        FUNCTION_SECTION,
        routines.map((): number[] => [0]),
      ),
      section(MEMORY_SECTION, [[0, ...unsigned(Math.ceil((slots * SLOT_BYTES) / PAGE_BYTES))]]),
      section(EXPORT_SECTION, [
        ...routines.map((_, index): number[] => exported(index, FUNCTION_EXPORT, index)),
        exported(routines.length, MEMORY_EXPORT, 0),
      ]),
      section(CODE_SECTION, routines.map(encodeRoutine).map(sized)),
    ),
  );
}

function encodeRoutine(routine: Routine): number[] {
  const code = [...ONE_VECTOR_LOCAL];
  for (const assignment of routine) encodeAssignment(code, assignment);
  code.push(END);
  return code;
}

/** Σ a·b = Σ Re(a)·b + i·Σ Im(a)·b, so the lanes are swapped once a sum and not once a product. */
function encodeAssignment(code: number[], { target, products }: Assignment): void {
  code.push(...ADDRESS_ZERO);
  encodeSum(code, products, 0);
  encodeSum(code, products, PART_BYTES);
  code.push(...SWAP_LANES);
  encodeScaling(code, -1, 1);
  code.push(...ADD, ...STORE);
  unsigned(target * SLOT_BYTES, code);
}

function encodeSum(code: number[], products: readonly Product[], part: number): void {
  for (let k = 0; k < products.length; k++) {
    const product = products[k];
    code.push(...LOAD_INTO_BOTH_LANES);
    unsigned(product[0] * SLOT_BYTES + part, code);
    code.push(...LOAD);
    unsigned(product[1] * SLOT_BYTES, code);
    if (product[2] !== 1) encodeScaling(code, product[2], product[2]);
    code.push(...MULTIPLY);
    if (k > 0) code.push(...ADD);
  }
}

let lanes: DataView | undefined;

function encodeScaling(code: number[], first: number, second: number): void {
  lanes ??= new DataView(new ArrayBuffer(SLOT_BYTES));
  lanes.setFloat64(0, first, true);
  lanes.setFloat64(PART_BYTES, second, true);
  code.push(...CONSTANT);
  for (let k = 0; k < SLOT_BYTES; k++) code.push(lanes.getUint8(k));
  code.push(...MULTIPLY);
}

/** Appends a number in LEB128. */
function unsigned(value: number, code: number[] = []): number[] {
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) code.push((rest & 0x7f) | 0x80);
  code.push(rest);
  return code;
}
