import { degreeOf, type Exponents, withExponent } from '../algebra/exponents.js';
import { type Assignment, ONE } from './routine.js';

/** Gives each monomial a slot, and makes it with one multiplication from two earlier ones. Variable j is in slot j + 1. */
export class MonomialChain {
  readonly steps: Assignment[] = [];
  private readonly slots: Map<string, number> = new Map();

  constructor(variables: number) {
    const constant: Exponents = new Array(variables).fill(0);
    this.slots.set(constant.join(), ONE);
    for (let j = 0; j < variables; j++) this.slots.set(withExponent(constant, j, 1).join(), j + 1);
  }

  get size(): number {
    return this.slots.size;
  }

  /** Lower degrees go first, so that higher ones find their factors ready. */
  addAll(monomials: readonly Exponents[]): void {
    for (const monomial of monomials.toSorted((a, b): number => degreeOf(a) - degreeOf(b))) this.slotOf(monomial);
  }

  slotOf(monomial: Exponents): number {
    const key = monomial.join();
    const known = this.slots.get(key);
    if (known !== undefined) return known;
    const [left, right] = this.factorsOf(monomial);
    const target = this.slots.size;
    this.slots.set(key, target);
    this.steps.push({ target, products: [[left, right, 1]] });
    return target;
  }

  private factorsOf(monomial: Exponents): [number, number] {
    let last = 0;
    for (let j = 0; j < monomial.length; j++) {
      if (monomial[j] === 0) continue;
      const rest = this.slots.get(withExponent(monomial, j, monomial[j] - 1).join());
      if (rest !== undefined) return [rest, j + 1];
      last = j;
    }
    // Split off the last variable's power, or halve a pure power.
    const kept = monomial[last] === degreeOf(monomial) ? monomial[last] >> 1 : 0;
    const power = monomial.map((exponent, j): number => (j === last ? exponent - kept : 0));
    return [this.slotOf(withExponent(monomial, last, kept)), this.slotOf(power)];
  }
}
