import { evaluate } from './evaluate.js';
import { formatLimit, LIMITS } from './limits.js';
import { calledName, Op } from './operations.js';
import { addTerm, type Complex, constantOf, divideSum, multiplySums, singleTerm, type TermSum } from './term-sum.js';

/** Merging this many variables into a term costs about as much as making the term. */
const VARIABLES_PER_PRODUCT: number = 4;

function complexExp(re: number, im: number): TermSum {
  return singleTerm(Math.exp(re) * Math.cos(im), Math.exp(re) * Math.sin(im));
}

/** The principal value of baseᵉˣᵖᵒⁿᵉⁿᵗ. */
function complexPower(base: Complex, { re, im }: Complex): TermSum {
  const logarithm = Math.log(Math.hypot(base.re, base.im));
  // Adding 0 turns −0 into 0, which keeps a negative base on the upper side of the cut.
  const angle = Math.atan2(base.im + 0, base.re);
  return complexExp(re * logarithm - im * angle, re * angle + im * logarithm);
}

function widestTerm(sum: TermSum): number {
  let widest = 0;
  for (const { powers } of sum.values()) widest = Math.max(widest, powers.length / 2);
  return widest;
}

/** Polynomial arithmetic on a budget, with errors that name the equation. Each operation may use up its operands. */
export class Expander {
  row: number = 0;
  hasCombinedTerms: boolean = false;
  private readonly names: readonly string[];
  private budget: number;

  constructor(names: readonly string[], writtenOperations: number) {
    this.names = names;
    this.budget = LIMITS.termProducts + writtenOperations;
  }

  apply(op: number, a: TermSum, b: TermSum): TermSum {
    if (op === Op.Add) return a.size >= b.size ? this.add(a, b) : this.add(b, a);
    if (op === Op.Subtract) return this.apply(Op.Add, a, this.divideBy(b, -1, 0));
    if (op === Op.Negate) return this.divideBy(a, -1, 0);
    if (op === Op.Multiply) return this.multiply(a, b);
    if (op === Op.Divide) return this.divide(a, b);
    if (op === Op.Reciprocal) return this.divide(singleTerm(1, 0), a);
    if (op === Op.Power) return this.power(a, b);
    const first = constantOf(a) ?? this.refuse(`it has ${this.nameIn(a)} inside ${calledName(op)}(…)`);
    const second = constantOf(b) ?? this.refuse(`it has ${this.nameIn(b)} inside ${calledName(op)}(…)`);
    if (first.im === 0 && second.im === 0) return singleTerm(evaluate(op, first.re, second.re), 0);
    if (op === Op.Exp) return complexExp(first.re, first.im);
    if (op === Op.Sqrt) return complexPower(first, { re: 0.5, im: 0 });
    if (op === Op.Abs) return singleTerm(Math.hypot(first.re, first.im), 0);
    return this.refuse(`it has a complex number inside ${calledName(op)}(…), and only exp, sqrt and abs take one`);
  }

  refuse(why: string): never {
    throw new TypeError(`Equation ${this.row + 1} is not a polynomial: ${why}.`);
  }

  overLimit(what: string, limit: number): never {
    throw new RangeError(
      `Equation ${this.row + 1} is too large to expand: the limit is ${formatLimit(limit)} ${what}.`,
    );
  }

  private nameIn(sum: TermSum): string {
    return this.names[[...sum.values()].find(({ powers }) => powers.length > 0)?.powers[0] ?? 0];
  }

  private add(sum: TermSum, other: TermSum): TermSum {
    const terms = sum.size + other.size;
    for (const [key, term] of other) addTerm(sum, key, term);
    this.hasCombinedTerms ||= sum.size < terms;
    return sum.size > LIMITS.terms ? this.overLimit('terms', LIMITS.terms) : sum;
  }

  private spend(products: number): void {
    this.budget -= products;
    if (this.budget < 0) this.overLimit('products of terms', LIMITS.termProducts);
  }

  private divideBy(sum: TermSum, re: number, im: number): TermSum {
    this.spend(sum.size);
    return divideSum(sum, re, im);
  }

  private multiply(a: TermSum, b: TermSum): TermSum {
    this.spend(a.size * b.size * Math.max(1, (widestTerm(a) + widestTerm(b)) / VARIABLES_PER_PRODUCT));
    const product = multiplySums(a, b, LIMITS.terms) ?? this.overLimit('terms', LIMITS.terms);
    this.hasCombinedTerms ||= product.size < a.size * b.size;
    return product;
  }

  private divide(a: TermSum, b: TermSum): TermSum {
    const { re, im } =
      constantOf(b) ?? this.refuse(`it divides by ${this.nameIn(b)}. Multiply through by the denominator`);
    return re === 0 && im === 0 ? this.refuse('it divides by zero') : this.divideBy(a, re, im);
  }

  private power(a: TermSum, b: TermSum): TermSum {
    const exponent = constantOf(b) ?? this.refuse(`it has ${this.nameIn(b)} in an exponent`);
    const base = constantOf(a);
    const whole = exponent.im === 0 && Number.isInteger(exponent.re) && exponent.re >= 0;
    if (base?.im === 0 && exponent.im === 0) return singleTerm(base.re ** exponent.re, 0);
    if (base && !whole) return complexPower(base, exponent);
    if (!whole)
      this.refuse(
        `it raises ${this.nameIn(a)} to ${exponent.im === 0 ? `the power ${exponent.re}` : 'a complex power'}`,
      );
    if (exponent.re > LIMITS.degree) this.overLimit('for a degree', LIMITS.degree);
    let result = singleTerm(1, 0);
    let square = a;
    for (let rest = exponent.re; rest > 0; rest >>= 1) {
      if (rest & 1) result = this.multiply(result, square);
      if (rest > 1) square = this.multiply(square, square);
    }
    return result;
  }
}
