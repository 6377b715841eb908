import type { Supports } from '../algebra/exponents.js';
import { type Exponents, withExponent } from '../algebra/exponents.js';
import { interpret } from './interpreter.js';
import { MonomialChain } from './monomials.js';
import { type Assignment, countProducts, ONE, type Product, type Routine } from './routine.js';
import { compileToWebAssembly } from './webassembly.js';

/** Real operations in one product of a routine. */
const PRODUCT_FLOPS: number = 8;

/** Beyond this many products the code would outgrow the processor's caches and the size that engines accept. */
const MAX_COMPILED_PRODUCTS: number = 100_000;

/**
 * Evaluates Hᵢ = Σₖ cₖ·x^eₖ for a square system, with its Jacobian and its rate of change, from one chain of monomials.
 * Callers write the input arrays, call a routine, and read the output arrays. All are interleaved complex vectors.
 */
export class PolynomialEvaluator {
  readonly size: number;
  /** Equation i owns the terms from `termStart[i]` up to `termStart[i + 1]`. */
  readonly termStart: Int32Array;
  readonly residualFlops: number;
  readonly jacobianFlops: number;

  /** `setCoefficients` sets cₖ = series[0]ₖ + Σ series[p]ₖ·powers[p − 1], and the rates likewise from `powerRates`. */
  readonly series: readonly Float64Array[];
  readonly powers: Float64Array;
  readonly powerRates: Float64Array;
  readonly coefficients: Float64Array;
  readonly coefficientRates: Float64Array;
  readonly setCoefficients: () => void;

  readonly x: Float64Array;
  readonly residual: Float64Array;
  readonly evaluate: () => void;
  /** The same from `series` and `powers`, in twice the precision, so that Newton's method can sharpen an ill-conditioned root. */
  readonly evaluatePrecisely: () => void;

  /** These two follow either, whose monomials they use. */
  readonly differentiate: () => void;
  readonly jacobian: Float64Array;
  readonly findRate: () => void;
  readonly rate: Float64Array;

  private readonly memory: Float64Array;
  private readonly termSlot: Int32Array;

  /** `order` is the highest power in the coefficients' series: at least 1. */
  constructor(
    readonly supports: Supports,
    order: number,
    compile: boolean = true,
  ) {
    const size = supports.length;
    const monomials = supports.flat();
    const terms = monomials.length;
    this.size = size;
    this.termStart = new Int32Array(size + 1);
    for (let i = 0; i < size; i++) this.termStart[i + 1] = this.termStart[i] + supports[i].length;

    const chain = new MonomialChain(size);
    chain.addAll(monomials);
    this.termSlot = Int32Array.from(monomials, (monomial): number => chain.slotOf(monomial));
    const monomialSteps = chain.steps.slice();
    const partials = this.partialDerivatives(chain);

    let slots = chain.size;
    const reserve = (count: number): number => {
      slots += count;
      return slots - count;
    };
    const series = Array.from({ length: order + 1 }, (): number => reserve(terms));
    const [powers, powerRates, coefficients, rates, residual, rate] = [order, order, terms, terms, size, size].map(
      reserve,
    );
    const jacobian = reserve(size * size);

    const higher = (blocks: readonly number[], k: number, weights: number): Product[] =>
      blocks.slice(1).map((first, p): Product => [first + k, weights + p, 1]);
    const sums = (targets: number, weights: number): Assignment[] =>
      supports.map((support, i): Assignment => {
        const first = this.termStart[i];
        const products = support.map((_, k): Product => [weights + first + k, this.termSlot[first + k], 1]);
        return { target: targets + i, products };
      });
    const setCoefficients = monomials.flatMap((_, k): Assignment[] => [
      { target: coefficients + k, products: [[series[0] + k, ONE, 1], ...higher(series, k, powers)] },
      { target: rates + k, products: higher(series, k, powerRates) },
    ]);
    const entries = Array.from(
      partials,
      ([entry, products]): Assignment => ({
        target: jacobian + entry,
        products: products.map(([k, monomial, factor]): Product => [coefficients + k, monomial, factor]),
      }),
    );
    const parts = series.map((): number => reserve(size));
    const wholes = supports.map(
      (_, i): Assignment => ({
        target: residual + i,
        products: [[parts[0] + i, ONE, 1], ...higher(parts, i, powers)],
      }),
    );
    const routines: Routine[] = [
      { assignments: setCoefficients },
      { assignments: [...monomialSteps, ...sums(residual, coefficients)] },
      { assignments: [...chain.steps.slice(monomialSteps.length), ...entries] },
      { assignments: sums(rate, rates) },
      {
        assignments: [...monomialSteps, ...parts.flatMap((first, p) => sums(first, series[p])), ...wholes],
        precise: true,
      },
    ];

    const counts = routines.map(countProducts);
    this.residualFlops = PRODUCT_FLOPS * counts[1];
    this.jacobianFlops = PRODUCT_FLOPS * counts[2];
    const worthCompiling = compile && counts.reduce((a, b): number => a + b) <= MAX_COMPILED_PRODUCTS;
    const machine = (worthCompiling && compileToWebAssembly(routines, slots)) || interpret(routines, slots);
    [this.setCoefficients, this.evaluate, this.differentiate, this.findRate, this.evaluatePrecisely] = machine.routines;
    this.memory = machine.memory;
    this.memory[2 * ONE] = 1;
    const view = (first: number, count: number): Float64Array => this.memory.subarray(2 * first, 2 * (first + count));
    this.x = view(ONE + 1, size);
    this.series = series.map((first): Float64Array => view(first, terms));
    this.powers = view(powers, order);
    this.powerRates = view(powerRates, order);
    this.coefficients = view(coefficients, terms);
    this.coefficientRates = view(rates, terms);
    this.residual = view(residual, size);
    this.rate = view(rate, size);
    this.jacobian = view(jacobian, size * size);
  }

  /** After `evaluate`: outᵢ ← Σₖ |cₖ·x^eₖ|, the size against which rounding in equation i is measured. */
  termSizes(out: Float64Array): void {
    const { termStart, termSlot, coefficients, memory } = this;
    for (let i = 0; i < this.size; i++) {
      let sum = 0;
      for (let k = termStart[i]; k < termStart[i + 1]; k++) {
        const slot = 2 * termSlot[k];
        const re = coefficients[2 * k] * memory[slot] - coefficients[2 * k + 1] * memory[slot + 1];
        const im = coefficients[2 * k] * memory[slot + 1] + coefficients[2 * k + 1] * memory[slot];
        sum += Math.sqrt(re * re + im * im);
      }
      out[i] = sum;
    }
  }

  /** After `evaluate`: outₖ ← cₖ·x^eₖ, interleaved. */
  termValues(out: Float64Array): void {
    const { termSlot, coefficients, memory } = this;
    for (let k = 0; k < termSlot.length; k++) {
      const slot = 2 * termSlot[k];
      out[2 * k] = coefficients[2 * k] * memory[slot] - coefficients[2 * k + 1] * memory[slot + 1];
      out[2 * k + 1] = coefficients[2 * k] * memory[slot + 1] + coefficients[2 * k + 1] * memory[slot];
    }
  }

  /** For each entry of the Jacobian that is not zero, its (term, monomial's slot, exponent) triples. */
  private partialDerivatives(chain: MonomialChain): Map<number, Product[]> {
    const lowered: Exponents[] = [];
    const uses: [entry: number, term: number, exponent: number][] = [];
    this.supports.forEach((support, i): void => {
      support.forEach((monomial, k): void => {
        for (let j = 0; j < this.size; j++) {
          if (monomial[j] === 0) continue;
          lowered.push(withExponent(monomial, j, monomial[j] - 1));
          uses.push([i * this.size + j, this.termStart[i] + k, monomial[j]]);
        }
      });
    });
    chain.addAll(lowered);
    const entries = new Map<number, Product[]>();
    uses.forEach(([entry, term, exponent], use): void => {
      const products = entries.get(entry) ?? [];
      products.push([term, chain.slotOf(lowered[use]), exponent]);
      entries.set(entry, products);
    });
    return entries;
  }
}
