/** factor·slot[left]·slot[right]. A slot is one complex number in the memory that routines share. */
export type Product = readonly [left: number, right: number, factor: number];

/** slot[target] ← the sum of the products, of which there is at least one. */
export interface Assignment {
  readonly target: number;
  readonly products: readonly Product[];
}

/** Straight-line complex arithmetic. */
export interface Routine {
  readonly assignments: readonly Assignment[];
  /**
   * Works as if in twice the precision (Ogita, Rump and Oishi, "Accurate sum and dot product", 2005): the second half of
   * memory holds the rounding error of each slot in the first. Every factor must be 1.
   */
  readonly precise?: boolean;
}

/** Routines ready to run, in the order given, and their slots as interleaved numbers. */
export interface Machine {
  readonly memory: Float64Array;
  readonly routines: readonly (() => void)[];
}

/** The slot that always holds 1. */
export const ONE: number = 0;

/** 2²⁷ + 1, which splits a double into halves whose products are exact (Dekker, 1971). */
export const SPLITTER: number = 134217729;

export function countProducts({ assignments }: Routine): number {
  return assignments.reduce((sum, { products }): number => sum + products.length, 0);
}
