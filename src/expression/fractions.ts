import type { Expander } from './expander.js';
import { Op } from './operations.js';
import { constantOf, copySum, divideSum, type Monomial, singleTerm, type TermSum } from './term-sum.js';

/** rest·Π factorᵖᵒʷᵉʳ, where a power may be negative. Like a `TermSum`, it may be used up by an operation. */
export interface Fraction {
  readonly rest: TermSum;
  readonly powers: Map<TermSum, number>;
}

export function fractionOf(rest: TermSum): Fraction {
  return { rest, powers: new Map() };
}

export function copyFraction({ rest, powers }: Fraction): Fraction {
  return { rest: copySum(rest), powers: new Map(powers) };
}

/**
 * Arithmetic on quotients of polynomials. Products stay factored as they were written, so that a sum is taken over the
 * least common denominator: any factor too many would add solutions, and often whole curves of them.
 */
export class FractionExpander {
  /** Every factor that has been divided by, even if it cancelled later: the equations mean nothing where one is zero. */
  readonly divisors: Set<TermSum> = new Set();
  /** By their terms, divided by the first. */
  private readonly factors: Map<string, TermSum> = new Map();

  constructor(private readonly expander: Expander) {}

  apply(op: number, a: Fraction, b: Fraction): Fraction {
    const { expander } = this;
    if (op === Op.Add || op === Op.Subtract) return this.add(op, a, b);
    if (op === Op.Negate) return { rest: expander.apply(op, a.rest, a.rest), powers: a.powers };
    if (op === Op.Multiply) return this.multiply(this.factored(a), this.factored(b));
    if (op === Op.Divide) return this.multiply(this.factored(a), this.invert(b));
    if (op === Op.Reciprocal) return this.invert(a);
    const exponent = op === Op.Power && b.powers.size === 0 ? constantOf(b.rest) : undefined;
    if (exponent?.im === 0 && Number.isInteger(exponent.re)) return this.power(a, exponent.re);
    // Any other operation needs constants, and the expander says which name is in the way.
    return fractionOf(expander.apply(op, this.anyFactorOf(a), this.anyFactorOf(b)));
  }

  /** The numerator, multiplied out. */
  numerator(fraction: Fraction): TermSum {
    return this.multipliedOut(fraction, (factor) => Math.min(0, fraction.powers.get(factor) ?? 0));
  }

  /** The numerator's factors that are not constant, with their powers. */
  factorsOf(fraction: Fraction): [TermSum, number][] {
    return [...this.factored(fraction).powers].filter(([, power]) => power > 0);
  }

  private anyFactorOf({ rest, powers }: Fraction): TermSum {
    return powers.keys().next().value ?? rest;
  }

  private add(op: number, a: Fraction, b: Fraction): Fraction {
    if (b.rest.size === 0) return a;
    if (a.rest.size === 0) return op === Op.Add ? b : this.apply(Op.Negate, b, b);
    const powers = new Map<TermSum, number>();
    for (const factor of [...a.powers.keys(), ...b.powers.keys()]) {
      const lowest = Math.min(a.powers.get(factor) ?? 0, b.powers.get(factor) ?? 0);
      if (lowest < 0) powers.set(factor, lowest);
    }
    const [left, right] = [a, b].map((part) => this.multipliedOut(part, (factor) => powers.get(factor) ?? 0, powers));
    return { rest: this.expander.apply(op, left, right), powers };
  }

  /** The fraction divided by each factor, its own or among `others`, to the power that is `kept`. */
  private multipliedOut(
    { rest, powers }: Fraction,
    kept: (factor: TermSum) => number,
    others: ReadonlyMap<TermSum, number> = powers,
  ): TermSum {
    const { expander } = this;
    let product = rest;
    for (const factor of new Set([...powers.keys(), ...others.keys()])) {
      const power = singleTerm((powers.get(factor) ?? 0) - kept(factor), 0);
      if (power.size > 0) product = expander.apply(Op.Multiply, product, expander.apply(Op.Power, factor, power));
    }
    return product;
  }

  private multiply(a: Fraction, b: Fraction): Fraction {
    for (const [factor, power] of b.powers) raise(a.powers, factor, power);
    return { rest: this.expander.apply(Op.Multiply, a.rest, b.rest), powers: a.powers };
  }

  private invert(fraction: Fraction): Fraction {
    const { rest, powers } = this.factored(fraction);
    for (const [factor, power] of powers) {
      powers.set(factor, -power);
      this.divisors.add(factor);
    }
    return { rest: this.expander.apply(Op.Reciprocal, rest, rest), powers };
  }

  private power(base: Fraction, exponent: number): Fraction {
    const { rest, powers } = exponent < 0 ? this.invert(base) : this.factored(base);
    const size = Math.abs(exponent);
    return {
      rest: this.expander.apply(Op.Power, rest, singleTerm(size, 0)),
      powers: new Map(size === 0 ? [] : Array.from(powers, ([factor, power]) => [factor, power * size])),
    };
  }

  /** The same fraction with a constant `rest`. The unknowns that divide every term become factors of their own. */
  private factored(fraction: Fraction): Fraction {
    const { rest, powers } = fraction;
    if (constantOf(rest)) return fraction;
    const common = commonPowers(rest);
    for (const [variable, power] of common) raise(powers, this.known(singleTerm(1, 0, [variable, 1])), power);
    const reduced = withoutPowers(rest, common);
    if (reduced.size === 1) return { rest: reduced, powers };
    const factor = this.known(reduced);
    raise(powers, factor, 1);
    const [mine, theirs] = [firstTerm(reduced), firstTerm(factor)];
    return { rest: divideSum(singleTerm(mine.re, mine.im), theirs.re, theirs.im), powers };
  }

  /** The first factor that was a constant multiple of this one. */
  private known(sum: TermSum): TermSum {
    const { re, im } = firstTerm(sum);
    const terms = Array.from(divideSum(copySum(sum), re, im), ([key, term]) => `${key} ${term.re} ${term.im}`);
    const key = terms.sort().join(';');
    const factor = this.factors.get(key) ?? sum;
    this.factors.set(key, factor);
    return factor;
  }
}

function raise<Factor>(powers: Map<Factor, number>, factor: Factor, by: number): void {
  const power = (powers.get(factor) ?? 0) + by;
  if (power === 0) powers.delete(factor);
  else powers.set(factor, power);
}

/** A term that does not depend on the order in which the sum was written. */
function firstTerm(sum: TermSum): Monomial {
  return [...sum].reduce((first, entry) => (entry[0] < first[0] ? entry : first))[1];
}

function exponentsOf({ powers }: Monomial): Map<number, number> {
  const exponents = new Map<number, number>();
  for (let k = 0; k < powers.length; k += 2) exponents.set(powers[k], powers[k + 1]);
  return exponents;
}

/** The monomial that divides every term. */
function commonPowers(sum: TermSum): Map<number, number> {
  const [common, ...others] = Array.from(sum.values(), exponentsOf);
  for (const exponents of others) {
    for (const [variable, power] of common)
      raise(common, variable, Math.min(0, (exponents.get(variable) ?? 0) - power));
  }
  return common;
}

function withoutPowers(sum: TermSum, common: ReadonlyMap<number, number>): TermSum {
  return new Map(
    Array.from(sum.values(), (term) => {
      const powers = [...exponentsOf(term)].flatMap(([variable, power]) => {
        const left = power - (common.get(variable) ?? 0);
        return left > 0 ? [variable, left] : [];
      });
      return [powers.join(), { ...term, powers }];
    }),
  );
}
