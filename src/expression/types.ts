import type { SparsePattern } from '../linalg/pattern.js';

/** How the names in a text are to be read. */
export interface NameOptions {
  /** The unknowns, in order. By default, every other name in order of first appearance. */
  readonly variables?: readonly string[];
  /** Named constants, whose values come at evaluation, in this order. */
  readonly parameters?: readonly string[];
  /** Their present values, for those that an index or a range rests on. */
  readonly values?: Float64Array;
  /** The name that stands for t, in a homotopy. */
  readonly pathParameter?: string;
}

/** Σᵢ wᵢ·∇²Fᵢ, with both triangles stored. */
export interface CompiledHessian {
  readonly pattern: SparsePattern;
  evaluate(x: Float64Array, t: number, p: Float64Array, weights: Float64Array, values: Float64Array): void;
}

/** Real equations as fast functions of the unknowns x, the path parameter t and the parameters p. None allocates. */
export interface CompiledEquations {
  /** The Jacobian's pattern. */
  readonly pattern: SparsePattern;
  /** Arithmetic operations in one call of `residual`, and of `jacobian`. */
  readonly residualFlops: number;
  readonly jacobianFlops: number;
  residual(x: Float64Array, t: number, p: Float64Array, out: Float64Array): void;
  /** Writes every entry, in the pattern's order. */
  jacobian(x: Float64Array, t: number, p: Float64Array, values: Float64Array): void;
  /** out ← ∂F/∂t */
  dt(x: Float64Array, t: number, p: Float64Array, out: Float64Array): void;
  /** out ← (∂F/∂p)·direction */
  dp(x: Float64Array, t: number, p: Float64Array, direction: Float64Array, out: Float64Array): void;
  /** Writes only the listed rows, at their usual places in `out` and `values`, at a cost in proportion to them. */
  rows(
    x: Float64Array,
    t: number,
    p: Float64Array,
    rows: Int32Array,
    count: number,
    out: Float64Array,
    values: Float64Array,
  ): void;
  /** Second derivatives, compiled on the first call. */
  hessian(): CompiledHessian;
}

/** (re + i·im)·Π zⱼ^exponents[j], where z lists the variables and then the parameters. */
export interface Term {
  readonly re: number;
  readonly im: number;
  readonly exponents: readonly number[];
}

/** A sum of terms with distinct exponents and nonzero coefficients. */
export type Polynomial = readonly Term[];

export interface Factor {
  readonly terms: Polynomial;
  readonly power: number;
}

/** Equations multiplied through by their denominators. A root at which one of those is zero is not the text's. */
export interface ClearedEquations {
  readonly equations: readonly Polynomial[];
  readonly denominators: readonly Polynomial[];
  /** The factors of each equation, as it was written. Absent if no equation is a product or a power. */
  readonly factors?: readonly (readonly Factor[])[];
  /** Whether no like terms were combined, so that each coefficient is as written, to about one rounding. */
  readonly isAsWritten?: boolean;
  /** Whether long numbers were combined, so that even a coefficient that is short may have been rounded. */
  readonly wasRounded?: boolean;
}

/** Takes bounds on unknowns. */
export interface BoundSink {
  atLeast(unknown: number, bound: number, strict: boolean): void;
  atMost(unknown: number, bound: number, strict: boolean): void;
}

/** Equations that have been read and checked. */
export interface ParsedEquations {
  readonly variables: readonly string[];
  readonly parameters: readonly string[];
  /** The parameters that the text never names. */
  readonly unusedParameters: readonly string[];
  readonly variableCount: number;
  readonly equationCount: number;
  /** Whether the imaginary unit appears. Such equations expand into polynomials, but do not compile. */
  readonly complex: boolean;
  /** Whether equation i is the rate of unknown i. */
  readonly rates: boolean;
  /** Whether it computes indices. */
  readonly arrays: boolean;
  /** The parameters that an index or a range rests on. The equations hold only for the values that they had. */
  readonly sizes: readonly number[];
  /** States the text's bounds. Absent if it has none. */
  readonly bounds?: (p: Float64Array, sink: BoundSink) => void;
  /** Throws if a size differs from the one that the text was read with, or is to move. */
  checkSizes(p: Float64Array, moves?: (parameter: number) => boolean): void;
  /** Compiles on the first call. */
  compile(): CompiledEquations;
  /**
   * Expands the equations, or throws an error that says which is not a polynomial and why. Parameters named in
   * `symbolic` get exponents, in that order, after the variables'; the others take their values from `p`.
   */
  polynomials(p: Float64Array, symbolic?: readonly string[]): Polynomial[];
  /** The same, but quotients of polynomials are allowed. */
  cleared(p: Float64Array, symbolic?: readonly string[]): ClearedEquations;
}
