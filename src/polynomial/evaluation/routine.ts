/** factor·slot[left]·slot[right]. A slot is one complex number in the memory that routines share. */
export type Product = readonly [left: number, right: number, factor: number];

/** slot[target] ← the sum of the products, of which there is at least one. */
export interface Assignment {
  readonly target: number;
  readonly products: readonly Product[];
}

/** Straight-line complex arithmetic. */
export type Routine = readonly Assignment[];

/** Routines ready to run, in the order given, and their slots as interleaved numbers. */
export interface Machine {
  readonly memory: Float64Array;
  readonly routines: readonly (() => void)[];
}

/** The slot that always holds 1. */
export const ONE: number = 0;

export function countProducts(routine: Routine): number {
  return routine.reduce((sum, { products }): number => sum + products.length, 0);
}
