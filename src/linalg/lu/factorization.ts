import type { Cost } from '../cost.js';
import type { Entries } from '../entries.js';

/** One way to factorize a square matrix. It reads the matrix that it was made for, and counts its own flops. */
export interface Factorization {
  /** Factorizes the present values. Returns false if this method cannot; the other members then mean nothing. */
  factor(): boolean;
  /** out ← A⁻¹·b. Returns false if the answer may have lost digits that iterative refinement would restore. */
  solve(b: Float64Array, out: Float64Array): boolean;
  determinantSign(): number;
  logDeterminant(): number;
}

/** Makes a factorization that suits a matrix of known structure, or none if the general one is as good. */
export type FactorizationFactory = (matrix: Entries, cost: Cost) => Factorization | undefined;

/**
 * A pivot that is this small beside the numbers it came from may be nothing but rounding noise, which can grow well
 * above the unit roundoff in a large matrix. Such a matrix gets a closer look.
 */
export const DOUBTFUL_PIVOT: number = 1e-8;
