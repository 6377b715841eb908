import type { Polynomial } from '../../expression/types.js';
import { type Exponents, withExponent } from '../algebra/exponents.js';
import { conjugate } from './null-space.js';

/** Equations and a root of them, scaled so that the root and their terms are of size 1. */
export interface LocalSystem {
  readonly equations: readonly Polynomial[];
  readonly root: Float64Array;
}

/** The monomials of a system. Node 0 is 1, and node k is `variable[k]` times the earlier node `rest[k]`. */
export class MonomialTree {
  readonly variable: number[] = [-1];
  readonly rest: number[] = [-1];
  /** For each equation, the node of each term. */
  readonly termNodes: number[][];
  private readonly nodes: Map<string, number> = new Map();

  constructor(equations: readonly Polynomial[]) {
    this.termNodes = equations.map((terms): number[] => terms.map(({ exponents }): number => this.nodeOf(exponents)));
  }

  private nodeOf(monomial: Exponents): number {
    const variable = monomial.findIndex((exponent): boolean => exponent > 0);
    const key = monomial.join();
    const known = variable < 0 ? 0 : this.nodes.get(key);
    if (known !== undefined) return known;
    this.rest.push(this.nodeOf(withExponent(monomial, variable, monomial[variable] - 1)));
    this.nodes.set(key, this.variable.length);
    return this.variable.push(variable) - 1;
  }
}

/**
 * Builds the dual space order by order, by Mourrain's integration method (1997). Functional 0 evaluates at the root.
 * Any other, Λ, is fixed by Λ(1) = 0 and by the vectors vⱼ with Λ(xⱼ·p) = rootⱼ·Λ(p) + Σᵢ vⱼ[i]·Λᵢ(p).
 */
export class DualSpace {
  private readonly size: number;
  private readonly root: Float64Array;
  /** For each functional, its vectors: vⱼ[i] is complex entry i·size + j. */
  private readonly functionals: Float64Array[] = [];
  /** For each functional, its value on each node. */
  private readonly values: Float64Array[] = [];
  /** For each equation, how much of each node's own sum Σᵢ the recurrence carries into Λ of the equation. */
  private readonly weights: Float64Array[];
  /** For each equation, Λ of it as a linear form in the vectors. Each functional adds `size` entries. */
  private readonly vanishing: number[][];

  constructor(
    private readonly tree: MonomialTree,
    { equations, root }: LocalSystem,
  ) {
    this.size = root.length / 2;
    this.root = root;
    this.weights = vectors(equations.length, 2 * tree.rest.length);
    this.vanishing = equations.map((): number[] => []);
    for (let i = 0; i < equations.length; i++) this.weigh(equations[i], tree.termNodes[i], this.weights[i]);
    this.add(new Float64Array(0));
  }

  get dimension(): number {
    return this.functionals.length;
  }

  /** The number of unknowns in a functional of the next order. */
  get columns(): number {
    return this.size * this.dimension;
  }

  nextWork(): number {
    const { columns } = this;
    return ((columns * (this.size + 1)) / 2) * columns * columns;
  }

  /** The rows whose null space holds the functionals of the next order. */
  nextConditions(): Float64Array[] {
    const { size, functionals, dimension, vanishing } = this;
    const lower = functionals[dimension - 1].length / (2 * size);
    const rows = vectors(vanishing.length + (lower * size * (size - 1)) / 2 + dimension - 1, 2 * this.columns);
    let next = 0;
    // Λ(Fᵢ) = 0
    for (const form of vanishing) rows[next++].set(form);
    for (let i = 0; i < lower; i++) {
      for (let j = 0; j < size; j++) for (let l = 0; l < j; l++) this.commute(i, j, l, rows[next++]);
    }
    // Λ is orthogonal to the functionals already found.
    for (let m = 1; m < dimension; m++) {
      rows[next].set(functionals[m]);
      conjugate(rows[next++]);
    }
    return rows;
  }

  /** Adds a functional that meets the latest conditions. */
  add(functional: Float64Array): void {
    const values = this.valuesOf(functional);
    this.values.push(values);
    this.functionals.push(functional);
    for (let i = 0; i < this.vanishing.length; i++) this.extendForm(this.vanishing[i], this.weights[i], values);
  }

  /** Runs the recurrence backwards, from the terms down to the node 1. */
  private weigh(terms: Polynomial, nodes: readonly number[], weights: Float64Array): void {
    const { variable, rest } = this.tree;
    for (let k = 0; k < terms.length; k++) {
      weights[2 * nodes[k]] += terms[k].re;
      weights[2 * nodes[k] + 1] += terms[k].im;
    }
    for (let k = rest.length - 1; k > 0; k--) addProduct(weights, rest[k], this.root, variable[k], weights, k);
  }

  private valuesOf(functional: Float64Array): Float64Array {
    const { variable, rest } = this.tree;
    const values = new Float64Array(2 * rest.length);
    if (this.dimension === 0) values[0] = 1;
    for (let k = 1; k < rest.length; k++) {
      addProduct(values, k, this.root, variable[k], values, rest[k]);
      for (let i = 0; 2 * i * this.size < functional.length; i++)
        addProduct(values, k, functional, i * this.size + variable[k], this.values[i], rest[k]);
    }
    return values;
  }

  private extendForm(form: number[], weights: Float64Array, values: Float64Array): void {
    const { variable, rest } = this.tree;
    const entries = new Float64Array(2 * this.size);
    for (let k = 1; k < rest.length; k++) addProduct(entries, variable[k], weights, k, values, rest[k]);
    for (let k = 0; k < entries.length; k++) form.push(entries[k]);
  }

  /** Multiplying by variables j and l gives the same in either order, as far as functional i shows. */
  private commute(i: number, j: number, l: number, row: Float64Array): void {
    const { size, functionals } = this;
    for (let m = 0; m < functionals.length; m++) {
      const functional = functionals[m];
      if (2 * i * size >= functional.length) continue;
      for (let part = 0; part < 2; part++) {
        row[2 * (m * size + l) + part] = functional[2 * (i * size + j) + part];
        row[2 * (m * size + j) + part] = -functional[2 * (i * size + l) + part];
      }
    }
  }
}

/** sum[at] ← sum[at] + a[i]·b[j], in complex entries. */
function addProduct(sum: Float64Array, at: number, a: Float64Array, i: number, b: Float64Array, j: number): void {
  sum[2 * at] += a[2 * i] * b[2 * j] - a[2 * i + 1] * b[2 * j + 1];
  sum[2 * at + 1] += a[2 * i] * b[2 * j + 1] + a[2 * i + 1] * b[2 * j];
}

/** Vectors of zeros in one buffer, since each buffer costs as much as hundreds of products. */
function vectors(count: number, length: number): Float64Array[] {
  const all = new Float64Array(count * length);
  const list: Float64Array[] = [];
  for (let k = 0; k < count; k++) list.push(all.subarray(k * length, (k + 1) * length));
  return list;
}
