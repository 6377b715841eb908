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

  /** The inputs of `scaleSeries`. Both parts of a term's scale hold the same real number. */
  readonly unscaledSeries: readonly Float64Array[];
  readonly termScales: Float64Array;
  /** The inputs of `sumSeries`. */
  readonly series: readonly Float64Array[];
  readonly powers: Float64Array;
  readonly powerRates: Float64Array;
  /** The inputs of `damp`. The heights are real. */
  readonly undamped: Float64Array;
  readonly heights: Float64Array;
  readonly x: Float64Array;
  /** The inputs of `grow` and `addDrift`. Both parts of an entry of `growth` or `drift` hold the same real number. */
  readonly y: Float64Array;
  readonly growth: Float64Array;
  readonly drift: Float64Array;

  readonly residual: Float64Array;
  readonly jacobian: Float64Array;
  readonly scaledJacobian: Float64Array;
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
    this.unscaledSeries = routines.unscaledSeries.map((first): Float64Array => view(first, termSlot.length));
    this.termScales = view(slots.termScales, termSlot.length);
    this.powers = view(slots.powers, order);
    this.powerRates = view(slots.powerRates, order);
    this.undamped = view(slots.undamped, termSlot.length);
    this.heights = view(slots.heights, termSlot.length);
    this.x = view(ONE + 1, size);
    this.y = view(slots.y, size);
    this.growth = view(slots.growth, size);
    this.drift = view(slots.drift, size);
    this.residual = view(slots.residual, size);
    this.rate = view(slots.rate, size);
    this.jacobian = view(slots.jacobian, size * size);
    this.scaledJacobian = view(slots.scaledJacobian, size * size);
  }

  /** Sets series[p]ₖ = unscaledSeries[p]ₖ·termScalesₖ. */
  scaleSeries(): void {
    const { slots, series, unscaledSeries, paddedTerms } = this.routines;
    this.scaleColumns(series.length, paddedTerms, series[0], unscaledSeries[0], slots.termScales);
  }

  /** Sets cₖ = series[0]ₖ + Σ series[p]ₖ·powers[p − 1], and the rates likewise from `powerRates`. */
  sumSeries(): void {
    const { slots, series, paddedTerms } = this.routines;
    const { start } = this.machine;
    const coefficients = start + slots.coefficients * SLOT_BYTES;
    const rates = start + slots.coefficientRates * SLOT_BYTES;
    for (let p = 1; p < series.length; p++) {
      this.kernels.addTerm(
        paddedTerms * SLOT_BYTES,
        coefficients,
        rates,
        p === 1 ? start + series[0] * SLOT_BYTES : coefficients,
        p === 1 ? start + slots.zeros * SLOT_BYTES : rates,
        start + series[p] * SLOT_BYTES,
        start + (slots.powers + p - 1) * SLOT_BYTES,
        start + (slots.powerRates + p - 1) * SLOT_BYTES,
      );
    }
  }

  /** Sets cₖ = undampedₖ·e^(−heightsₖ·s), and their rates where s changes at `rate`. */
  damp(s: number, rate: number): void {
    const { slots, paddedTerms } = this.routines;
    const { start } = this.machine;
    this.kernels.damp(
      paddedTerms * SLOT_BYTES,
      start + slots.coefficients * SLOT_BYTES,
      start + slots.coefficientRates * SLOT_BYTES,
      start + slots.undamped * SLOT_BYTES,
      start + slots.heights * SLOT_BYTES,
      s,
      rate,
    );
  }

  /** Sets xⱼ = yⱼ·growthⱼ, and returns whether that has moved x. */
  grow(): boolean {
    const { y, growth } = this.routines.slots;
    return this.scaleColumns(1, this.size, ONE + 1, y, growth);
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

  /** After `differentiate`: `scaledJacobian` ← the derivatives by y. */
  scaleJacobian(): void {
    const { scaledJacobian, jacobian, growth } = this.routines.slots;
    this.scaleColumns(this.size, this.size, scaledJacobian, jacobian, growth);
  }

  findRate(): void {
    this.runRows(this.routines.rate, 1);
  }

  /** After `differentiate` and `findRate`: rate ← rate + J·(drift·x). */
  addDrift(): void {
    const { velocity, drift } = this.routines.slots;
    this.scaleColumns(1, this.size, velocity, ONE + 1, drift);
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

  private scaleColumns(rows: number, columns: number, target: number, source: number, factors: number): boolean {
    const { start } = this.machine;
    const row = columns * SLOT_BYTES;
    const changed = this.kernels.scaleColumns(
      rows * row,
      row,
      start + target * SLOT_BYTES,
      start + source * SLOT_BYTES,
      start + factors * SLOT_BYTES,
    );
    return changed === 1;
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
