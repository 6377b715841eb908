import { embeddedModule } from '../../linalg/kernels/embedded.js';
import { type Piece, slabsOf } from '../../linalg/kernels/slab.js';
import { interpreter, type Kernels, SLOT_BYTES } from './interpreter.js';
import { POLYNOMIAL_MODULE } from './kernels.generated.js';

/** The slot that always holds 1. A slot is one complex number in a machine's memory. */
export const ONE: number = 0;

/** slot[target] ← Σ slot[left]·slot[right]. `factors` holds left and right in turn, for at least one product. */
export interface Assignment {
  readonly target: number;
  readonly factors: readonly number[];
}

/** Where a list of assignments lies in memory, in bytes. */
export type Routine = readonly [start: number, end: number];

const allocate: (bytes: number) => Piece<Kernels> | undefined = /* @__PURE__ */ slabsOf(
  /* @__PURE__ */ embeddedModule(POLYNOMIAL_MODULE),
);

/**
 * Lays out slots and routines in one memory, for kernels that read the routines as tables. Nothing is compiled for a
 * system, so its first path is as quick as its last; and unlike straight-line code, tables do not outgrow the
 * processor's instruction cache.
 */
export class Layout {
  private readonly table: number[] = [];

  constructor(public slots: number) {}

  /** Returns the first of `count` new slots. */
  reserve(count: number): number {
    this.slots += count;
    return this.slots - count;
  }

  /** The routine's place within the tables. */
  add(assignments: readonly Assignment[]): Routine {
    const { table } = this;
    const start = table.length;
    for (const { target, factors } of assignments) {
      table.push(target * SLOT_BYTES, factors.length / 2);
      for (let k = 0; k < factors.length; k++) table.push(factors[k] * SLOT_BYTES);
    }
    return [start * Int32Array.BYTES_PER_ELEMENT, table.length * Int32Array.BYTES_PER_ELEMENT];
  }

  /** Memory holds the slots, then the rounding error of each, then the tables. */
  build(compile: boolean): Machine {
    const errors = this.slots * SLOT_BYTES;
    const bytes = 2 * errors + this.table.length * Int32Array.BYTES_PER_ELEMENT;
    const piece = compile ? allocate(bytes) : undefined;
    const { buffer, start } = piece ?? { buffer: new ArrayBuffer(bytes), start: 0 };
    const table = new Int32Array(buffer, start + 2 * errors, this.table.length);
    table.set(this.table);
    moveAddresses(table, start);
    const memory = new Float64Array(buffer, start, 2 * this.slots);
    memory[2 * ONE] = 1;
    return { kernels: piece?.kernels ?? interpreter(buffer), memory, start, errors, tables: start + 2 * errors };
  }
}

function moveAddresses(table: Int32Array, by: number): void {
  for (let k = 0; k < table.length; ) {
    table[k] += by;
    const end = k + 2 + 2 * table[k + 1];
    for (k += 2; k < end; k++) table[k] += by;
  }
}

export interface Machine {
  readonly kernels: Kernels;
  /** The slots, interleaved. */
  readonly memory: Float64Array;
  /** Where the slots and the tables begin, and how far beyond a slot its error lies, in bytes. */
  readonly start: number;
  readonly tables: number;
  readonly errors: number;
}
