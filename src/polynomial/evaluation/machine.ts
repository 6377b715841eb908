import { embeddedModule, type Instantiate } from '../../linalg/kernels/embedded.js';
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

const instantiate: Instantiate<Kernels> = /* @__PURE__ */ embeddedModule(POLYNOMIAL_MODULE);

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
    const compiled = compile ? instantiate(bytes) : undefined;
    const buffer = compiled?.buffer ?? new ArrayBuffer(bytes);
    new Int32Array(buffer, 2 * errors).set(this.table);
    const memory = new Float64Array(buffer, 0, 2 * this.slots);
    memory[2 * ONE] = 1;
    return { kernels: compiled?.kernels ?? interpreter(buffer), memory, errors, tables: 2 * errors };
  }
}

export interface Machine {
  readonly kernels: Kernels;
  /** The slots, interleaved. */
  readonly memory: Float64Array;
  /** Where the slots' errors and the tables begin, in bytes. */
  readonly errors: number;
  readonly tables: number;
}
