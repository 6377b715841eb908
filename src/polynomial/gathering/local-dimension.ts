import type { Polynomial } from '../../expression/types.js';
import { addComplexMultiple } from '../../linalg/complex-vector.js';
import { type Exponents, withExponent } from '../algebra/exponents.js';
import { conjugate, gapBetween, numericalNullSpace, type PerturbedPair } from './null-space.js';
import { MAX_DUAL_WORK, MAX_ENDLESS_GAP, MAX_GAP } from './tuning.js';

/** Equations and a root of them, scaled so that the root and their terms are of size 1. */
export interface LocalSystem {
  readonly equations: readonly Polynomial[];
  readonly root: Float64Array;
}

/**
 * The dimension of the Macaulay dual space at a root: its multiplicity if it is isolated, and infinite if it is not
 * (Bates, Hauenstein, Peterson and Sommese, 2009). `perturbed` is the system perturbed by more than its error, and shows which
 * derivatives are zero. Returns Infinity once the dimension passes `bound`, `too-long` where finding it would take too
 * long, and `imprecise` where the error leaves no digit to go on.
 */
export function* dualDimension(
  system: LocalSystem,
  perturbed: LocalSystem,
  bound: number,
): Generator<undefined, number | 'too-long' | 'imprecise'> {
  const [space, perturbedSpace] = [system, perturbed].map(
    ({ equations, root }): DualSpace => new DualSpace(equations, root),
  );
  for (let work = 0, gap = 0; ; ) {
    work += space.nextWork();
    if (work > MAX_DUAL_WORK) return 'too-long';
    const perturbedRows = perturbedSpace.nextConditions();
    const rows = space.nextConditions().map((row, k): PerturbedPair => [row, perturbedRows[k]]);
    const found = numericalNullSpace(rows, space.columns);
    if (found.length === 0) return space.dimension;
    for (const pair of found) gap = Math.max(gap, gapBetween(pair));
    if (gap > MAX_GAP) return 'imprecise';
    if (space.dimension + found.length > bound) return gap > MAX_ENDLESS_GAP ? 'imprecise' : Infinity;
    for (const [functional, perturbedFunctional] of found) {
      space.add(functional);
      perturbedSpace.add(perturbedFunctional);
    }
    yield;
  }
}

/** A monomial, as a variable times an earlier monomial, with the value of each functional on it. */
interface Node {
  readonly variable: number;
  readonly rest: Node | undefined;
  readonly values: number[];
  /** The value of the functional sought, as a linear form in its unknowns. */
  form: Float64Array;
}

/**
 * Builds the dual space order by order, by Mourrain's integration method (1997). Functional 0 evaluates at the root.
 * Any other, Λ, is fixed by Λ(1) = 0 and by the vectors vⱼ with Λ((xⱼ − rootⱼ)·p) = Σᵢ vⱼ[i]·Λᵢ(p).
 */
class DualSpace {
  private readonly size: number;
  /** Ordered so that a node comes after its `rest`. */
  private readonly nodes: Map<string, Node> = new Map();
  private readonly termNodes: Node[][];
  /** For each functional, its vectors: vⱼ[i] is complex entry i·size + j. */
  private readonly functionals: Float64Array[] = [new Float64Array(0)];

  constructor(
    private readonly equations: readonly Polynomial[],
    private readonly root: Float64Array,
  ) {
    this.size = root.length / 2;
    this.termNodes = equations.map((terms): Node[] => terms.map(({ exponents }): Node => this.nodeOf(exponents)));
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
    const { columns } = this;
    this.findForms(columns);
    return [...this.vanishingRows(columns), ...this.commutingRows(columns), ...this.noveltyRows(columns)];
  }

  /** Adds a functional that meets the latest conditions. */
  add(functional: Float64Array): void {
    for (const { form, values } of this.nodes.values()) {
      let re = 0;
      let im = 0;
      for (let k = 0; k < form.length; k += 2) {
        re += form[k] * functional[k] - form[k + 1] * functional[k + 1];
        im += form[k] * functional[k + 1] + form[k + 1] * functional[k];
      }
      values.push(re, im);
    }
    this.functionals.push(functional);
  }

  private nodeOf(monomial: Exponents): Node {
    const key = monomial.join();
    let node = this.nodes.get(key);
    if (node) return node;
    const variable = monomial.findIndex((exponent): boolean => exponent > 0);
    node = { variable, rest: undefined, values: [1, 0], form: new Float64Array(0) };
    if (variable >= 0) {
      const rest = this.nodeOf(withExponent(monomial, variable, monomial[variable] - 1));
      const [re, im] = this.root.subarray(2 * variable);
      const values = [re * rest.values[0] - im * rest.values[1], re * rest.values[1] + im * rest.values[0]];
      node = { ...node, rest, values };
    }
    this.nodes.set(key, node);
    return node;
  }

  /** Λ(xⱼ·p) = rootⱼ·Λ(p) + Σᵢ vⱼ[i]·Λᵢ(p) */
  private findForms(columns: number): void {
    for (const node of this.nodes.values()) {
      const { rest, variable } = node;
      node.form = new Float64Array(2 * columns);
      if (!rest) continue;
      addComplexMultiple(node.form, this.root[2 * variable], this.root[2 * variable + 1], rest.form);
      for (let i = 0; i < this.dimension; i++) {
        node.form[2 * (i * this.size + variable)] += rest.values[2 * i];
        node.form[2 * (i * this.size + variable) + 1] += rest.values[2 * i + 1];
      }
    }
  }

  /** Λ(Fᵢ) = 0 */
  private vanishingRows(columns: number): Float64Array[] {
    return this.equations.map((terms, i): Float64Array => {
      const row = new Float64Array(2 * columns);
      for (const [k, { re, im }] of terms.entries()) addComplexMultiple(row, re, im, this.termNodes[i][k].form);
      return row;
    });
  }

  /** Multiplying by variables j and l gives the same in either order. */
  private commutingRows(columns: number): Float64Array[] {
    const { size, functionals, dimension } = this;
    const rows: Float64Array[] = [];
    for (let i = 0; 2 * i * size < functionals[dimension - 1].length; i++) {
      for (let j = 0; j < size; j++) {
        for (let l = 0; l < j; l++) {
          const row = new Float64Array(2 * columns);
          functionals.forEach((vectors, m): void => {
            if (2 * i * size >= vectors.length) return;
            for (let part = 0; part < 2; part++) {
              row[2 * (m * size + l) + part] = vectors[2 * (i * size + j) + part];
              row[2 * (m * size + j) + part] = -vectors[2 * (i * size + l) + part];
            }
          });
          rows.push(row);
        }
      }
    }
    return rows;
  }

  /** Λ is orthogonal to the functionals already found. */
  private noveltyRows(columns: number): Float64Array[] {
    return this.functionals.slice(1).map((vectors): Float64Array => {
      const row = new Float64Array(2 * columns);
      row.set(conjugate(vectors));
      return row;
    });
  }
}
