import { degreeOf, type Exponents } from '../algebra/exponents.js';
import { type Assignment, ONE } from './machine.js';

/** A monomial as text, with one character for each exponent: quick to change and to look up. */
export type Key = string;

export function keyOf(monomial: Exponents): Key {
  return String.fromCharCode(...monomial);
}

export function lowered(key: Key, variable: number, by: number = 1): Key {
  return key.slice(0, variable) + String.fromCharCode(key.charCodeAt(variable) - by) + key.slice(variable + 1);
}

/** Gives each monomial a slot, and makes it with one multiplication from two earlier ones. Variable j is in slot j + 1. */
export class MonomialChain {
  /** The multiplications that have not been taken yet. */
  private readonly steps: Assignment[] = [];
  private readonly slots: Map<Key, number> = new Map();
  private readonly constant: Key;

  constructor(variables: number) {
    this.constant = '\0'.repeat(variables);
    this.slots.set(this.constant, ONE);
    for (let j = 0; j < variables; j++) this.slots.set(lowered(this.constant, j, -1), j + 1);
  }

  get size(): number {
    return this.slots.size;
  }

  /** Lower degrees go first, so that higher ones find their factors ready. */
  addAll(monomials: readonly Exponents[]): void {
    for (const monomial of monomials.toSorted((a, b): number => degreeOf(a) - degreeOf(b)))
      this.slotOf(keyOf(monomial));
  }

  /** The multiplications for the monomials added since the last call. */
  takeSteps(): Assignment[] {
    return this.steps.splice(0);
  }

  slotOf(key: Key): number {
    const known = this.slots.get(key);
    if (known !== undefined) return known;
    const factors = this.factorsOf(key);
    const target = this.slots.size;
    this.slots.set(key, target);
    this.steps.push({ target, factors });
    return target;
  }

  private factorsOf(key: Key): [number, number] {
    let [last, present] = [0, 0];
    for (let j = 0; j < key.length; j++) {
      if (key.charCodeAt(j) === 0) continue;
      const rest = this.slots.get(lowered(key, j));
      if (rest !== undefined) return [rest, j + 1];
      last = j;
      present++;
    }
    // Split off the last variable's power, or halve a pure power.
    const power = present > 1 ? key.charCodeAt(last) : key.charCodeAt(last) >> 1;
    return [this.slotOf(lowered(key, last, power)), this.slotOf(lowered(this.constant, last, -power))];
  }
}
