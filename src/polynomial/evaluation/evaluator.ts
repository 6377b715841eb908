import type { Supports } from '../algebra/exponents.js';
import { type Kernels, SLOT_BYTES } from './interpreter.js';
import { type Machine, ONE, type Routine } from './machine.js';
import { type RowRoutines, SystemRoutines } from './routines.js';

/** Real operations in one complex multiply-add. */
const PRODUCT_FLOPS: number = 8;

/**
 * Evaluates Hᵢ = Σₖ cₖ·x^eₖ for a square system, with its Jacobian and its rate of change, from one chain of monomials.
 * Callers write the input arrays, call a method, and read the output arrays. All are interleaved complex vectors.
 */
export class PolynomialEvaluator {
  readonly size: number;
  /** Equation i owns the terms from `termStart[i]` up to `termStart[i + 1]`. */
  readonly termStart: Int32Array;
  readonly residualFlops: number;
  readonly jacobianFlops: number;

  /** The inputs of `sumSeries`. */
  readonly series: readonly Float64Array[];
  readonly powers: Float64Array;
  readonly powerRates: Float64Array;
  /** The inputs of `damp`. The heights are real. */
  readonly undamped: Float64Array;
  readonly heights: Float64Array;
  readonly x: Float64Array;
  /** The input of `addDrift`. */
  readonly velocity: Float64Array;

  readonly residual: Float64Array;
  readonly jacobian: Float64Array;
  readonly rate: Float64Array;

  private readonly routines: SystemRoutines;
  private readonly machine: Machine;
  private readonly kernels: Kernels;
  private readonly sums: Float64Array;

  /** `order` is the highest power in the coefficients' series: at least 1. */
  constructor(
    readonly supports: Supports,
    order: number,
    compile: boolean = true,
  ) {
    const size = supports.length;
    const routines = new SystemRoutines(supports, order);
    const { slots, termStart, termSlot } = routines;
    this.size = size;
    this.routines = routines;
    this.termStart = termStart;
    this.residualFlops = PRODUCT_FLOPS * (termSlot.length + routines.chain.length / 2);
    this.sums = new Float64Array(1 + size + routines.chain.length / 2);
    this.jacobianFlops = PRODUCT_FLOPS * routines.jacobianProducts;
    this.machine = routines.layout.build(compile);
    this.kernels = this.machine.kernels;
    const { memory } = this.machine;
    for (const [exponent, slot] of routines.exponents) memory[2 * slot] = exponent;
    const view = (first: number, count: number): Float64Array => memory.subarray(2 * first, 2 * (first + count));
    this.series = routines.series.map((first): Float64Array => view(first, termSlot.length));
    this.powers = view(slots.powers, order);
    this.powerRates = view(slots.powerRates, order);
    this.undamped = view(slots.undamped, termSlot.length);
    this.heights = view(slots.heights, termSlot.length);
    this.x = view(ONE + 1, size);
    this.velocity = view(slots.velocity, size);
    this.residual = view(slots.residual, size);
    this.rate = view(slots.rate, size);
    this.jacobian = view(slots.jacobian, size * size);
  }

  /** Sets cₖ = series[0]ₖ + Σ series[p]ₖ·powers[p − 1], and the rates likewise from `powerRates`. */
  sumSeries(): void {
    const { slots, series } = this.routines;
    const { coefficients, coefficientRates } = slots;
    for (let p = 1; p < series.length; p++) {
      this.addMultiple(coefficients, p === 1 ? series[0] : coefficients, series[p], slots.powers + p - 1);
      this.addMultiple(coefficientRates, p === 1 ? slots.zeros : coefficientRates, series[p], slots.powerRates + p - 1);
    }
  }

  /** Sets cₖ = undampedₖ·e^(−heightsₖ·s), and their rates where s changes at `rate`. */
  damp(s: number, rate: number): void {
    const { slots, paddedTerms } = this.routines;
    this.kernels.damp(
      paddedTerms * SLOT_BYTES,
      slots.coefficients * SLOT_BYTES,
      slots.coefficientRates * SLOT_BYTES,
      slots.undamped * SLOT_BYTES,
      slots.heights * SLOT_BYTES,
      s,
      rate,
    );
  }

  evaluate(): void {
    this.runRows(this.routines.residual, 1);
  }

  /** The same from `series` and `powers`, in twice the precision, so that Newton's method can sharpen an ill-conditioned root. */
  evaluatePrecisely(): void {
    const { tables, errors } = this.machine;
    const routine = this.routines.preciseResidual;
    this.kernels.runPrecisely(tables + routine[0], tables + routine[1], errors);
  }

  // The rest follow either evaluation, whose monomials they use.

  differentiate(): void {
    this.runRows(this.routines.jacobian, this.size);
  }

  findRate(): void {
    this.runRows(this.routines.rate, 1);
  }

  /** After `differentiate` and `findRate`: rate ← rate + J·velocity. */
  addDrift(): void {
    this.run(this.routines.driftRate);
  }

  /** outᵢ ← Σₖ |cₖ·x^eₖ|, the size against which rounding in equation i is measured. */
  termSizes(out: Float64Array): void {
    const { tables, memory } = this.machine;
    const { termSizes, slots } = this.routines;
    this.kernels.sumModuli(tables + termSizes[0], tables + termSizes[1]);
    for (let i = 0; i < out.length; i++) out[i] = memory[2 * (slots.termSizes + i)];
  }

  /** outₖ ← cₖ·x^eₖ, interleaved. */
  termValues(out: Float64Array): void {
    const { memory } = this.machine;
    const { termSlot, slots } = this.routines;
    for (let k = 0, at = 2 * slots.coefficients; k < termSlot.length; k++, at += 2) {
      const slot = 2 * termSlot[k];
      out[2 * k] = memory[at] * memory[slot] - memory[at + 1] * memory[slot + 1];
      out[2 * k + 1] = memory[at] * memory[slot + 1] + memory[at + 1] * memory[slot];
    }
  }

  /** For each term, Σⱼ exponentⱼ·valuesⱼ: the logarithm of its monomial, if the values are those of the unknowns. */
  sumOverExponents(
    values: ArrayLike<number>,
    out: Float64Array = new Float64Array(this.routines.termSlot.length),
  ): Float64Array {
    const { sums } = this;
    const { termSlot, chain } = this.routines;
    for (let j = 0; j < this.size; j++) sums[ONE + 1 + j] = values[j];
    for (let k = 0, slot = ONE + 1 + this.size; k < chain.length; k += 2)
      sums[slot++] = sums[chain[k]] + sums[chain[k + 1]];
    for (let k = 0; k < out.length; k++) out[k] = sums[termSlot[k]];
    return out;
  }

  private addMultiple(target: number, base: number, source: number, weight: number): void {
    const bytes = this.routines.paddedTerms * SLOT_BYTES;
    this.kernels.addMultiple(bytes, target * SLOT_BYTES, base * SLOT_BYTES, source * SLOT_BYTES, weight * SLOT_BYTES);
  }

  private run(routine: Routine): void {
    const { tables } = this.machine;
    if (routine[1] > routine[0]) this.kernels.run(tables + routine[0], tables + routine[1]);
  }

  /** `rowLength` counts the slots from one equation's results to the next one's. */
  private runRows({ single, fourfold }: RowRoutines, rowLength: number): void {
    const { tables } = this.machine;
    this.run(single);
    for (let k = 0; k < fourfold.length; k++) {
      const { routine, terms } = fourfold[k];
      this.kernels.runFourfold(tables + routine[0], tables + routine[1], rowLength * SLOT_BYTES, terms * SLOT_BYTES);
    }
  }
}
