import type { Supports } from '../algebra/exponents.js';
import { type Assignment, Layout, ONE, type Routine } from './machine.js';
import { keyOf, lowered, MonomialChain } from './monomials.js';

/** A routine for each run of four equations with the same monomials, which share their loads; and one for the rest. */
export interface RowRoutines {
  readonly single: Routine;
  readonly fourfold: readonly { readonly routine: Routine; readonly terms: number }[];
}

/** The slots and routines that evaluate one system. A field that names a vector gives its first slot. */
export class SystemRoutines {
  readonly layout: Layout;
  /** Equation i owns the terms from `termStart[i]` up to `termStart[i + 1]`. */
  readonly termStart: Int32Array;
  readonly termSlot: readonly number[];
  /** The length of a vector over the terms: even, for the kernels that take two at a time. */
  readonly paddedTerms: number;
  /** The two factors of each of the terms' monomials in turn, from the slot after the unknowns. */
  readonly chain: Int32Array;
  /** The products in one Jacobian. */
  readonly jacobianProducts: number;
  /** The slots that are to hold the exponents above 1. */
  readonly exponents: Map<number, number> = new Map();
  readonly slots: Record<(typeof VECTORS)[keyof typeof VECTORS][number] | 'jacobian' | 'scaledJacobian', number>;
  /** One vector for each power, in one block. */
  readonly series: readonly number[];
  readonly unscaledSeries: readonly number[];

  readonly residual: RowRoutines;
  readonly jacobian: RowRoutines;
  readonly rate: RowRoutines;
  readonly preciseResidual: Routine;
  readonly termSizes: Routine;
  /** Adds J·`velocity` to the rate. */
  readonly driftRate: Routine;
  /** The first equation of each run of four. */
  private readonly runs: number[] = [];
  private readonly singles: number[] = [];

  constructor(supports: Supports, order: number) {
    const size = supports.length;
    const rows = Array.from(supports.keys());
    const chain = new MonomialChain(size);
    const monomials = supports.flat();
    chain.addAll(monomials);
    const monomialSteps = chain.takeSteps();
    this.chain = Int32Array.from(monomialSteps.flatMap(({ factors }) => factors));
    this.termSlot = monomials.map((monomial): number => chain.slotOf(keyOf(monomial)));
    this.termStart = new Int32Array(size + 1);
    for (const i of rows) this.termStart[i + 1] = this.termStart[i] + supports[i].length;
    this.paddedTerms = monomials.length + (monomials.length % 2);
    this.findRuns();
    const partials = this.partialDerivatives(supports, chain);

    const layout = new Layout(chain.size);
    this.layout = layout;
    const block = (): number[] => Array.from({ length: order + 1 }, (): number => layout.reserve(this.paddedTerms));
    this.series = block();
    this.unscaledSeries = block();
    const reserve = (names: readonly string[], count: number): [string, number][] =>
      names.map((name) => [name, layout.reserve(count)]);
    this.slots = Object.fromEntries([
      ...reserve(VECTORS.terms, this.paddedTerms),
      ...reserve(VECTORS.powers, order),
      ...reserve(VECTORS.rows, size),
      ...reserve(['jacobian', 'scaledJacobian'], size * size),
    ]) as this['slots'];
    const { coefficients, coefficientRates, residual, rate, jacobian, powers, velocity, termSizes } = this.slots;

    this.residual = this.byRows(monomialSteps, (i) => [this.sumOfTerms(residual, coefficients, i)]);
    this.rate = this.byRows([], (i) => [this.sumOfTerms(rate, coefficientRates, i)]);
    const derivativeSteps = chain.takeSteps();
    const entries = this.jacobianEntries(partials, derivativeSteps);
    this.jacobian = this.byRows(derivativeSteps, (i) => entries.get(i) ?? []);
    this.jacobianProducts = derivativeSteps.length + monomials.flat().filter(Boolean).length;

    const parts = this.series.map((): number => layout.reserve(size));
    this.preciseResidual = layout.add([
      ...monomialSteps,
      ...parts.flatMap((part, p) => rows.map((i) => this.sumOfTerms(part, this.series[p], i))),
      ...rows.map((i) => ({
        target: residual + i,
        factors: parts.flatMap((part, p) => [p === 0 ? ONE : powers + p - 1, part + i]),
      })),
    ]);
    this.termSizes = layout.add(rows.map((i) => this.sumOfTerms(termSizes, coefficients, i)));
    this.driftRate = layout.add(
      rows.map((i) => ({
        target: rate + i,
        factors: [ONE, rate + i, ...rows.flatMap((j) => [jacobian + i * size + j, velocity + j])],
      })),
    );
  }

  private findRuns(): void {
    const { termStart, termSlot } = this;
    const rows = Array.from(termStart.subarray(1), (end, i): string => termSlot.slice(termStart[i], end).join());
    for (let i = 0; i < rows.length; ) {
      const isRun = [1, 2, 3].every((ahead): boolean => rows[i + ahead] === rows[i]);
      (isRun ? this.runs : this.singles).push(i);
      i += isRun ? 4 : 1;
    }
  }

  private byRows(first: readonly Assignment[], ofRow: (i: number) => readonly Assignment[]): RowRoutines {
    const { layout, termStart } = this;
    return {
      single: layout.add([...first, ...this.singles.flatMap(ofRow)]),
      fourfold: this.runs.map((i) => ({ routine: layout.add(ofRow(i)), terms: termStart[i + 1] - termStart[i] })),
    };
  }

  private sumOfTerms(targets: number, weights: number, i: number): Assignment {
    const factors: number[] = [];
    for (let k = this.termStart[i]; k < this.termStart[i + 1]; k++) factors.push(weights + k, this.termSlot[k]);
    // An equation may have no terms at all, and a sum needs one.
    return { target: targets + i, factors: factors.length > 0 ? factors : [this.slots.zeros, ONE] };
  }

  private partialDerivatives(supports: Supports, chain: MonomialChain): PartialDerivative[] {
    const partials: PartialDerivative[] = [];
    for (const row of [...this.singles, ...this.runs]) {
      supports[row].forEach((monomial, k): void => {
        const key = keyOf(monomial);
        for (let column = 0; column < monomial.length; column++) {
          const exponent = monomial[column];
          if (exponent > 0)
            partials.push({
              row,
              column,
              term: this.termStart[row] + k,
              exponent,
              slot: chain.slotOf(lowered(key, column)),
            });
        }
      });
    }
    return partials;
  }

  /** The entries of each row that are not zero. The steps that multiply monomials by exponents are added to `steps`. */
  private jacobianEntries(partials: readonly PartialDerivative[], steps: Assignment[]): Map<number, Assignment[]> {
    const { layout, exponents, slots } = this;
    const size = this.termStart.length - 1;
    const multiples = new Map<string, number>();
    const multipleOf = (slot: number, exponent: number): number => {
      if (!exponents.has(exponent)) exponents.set(exponent, layout.reserve(1));
      const key = `${exponent} ${slot}`;
      if (!multiples.has(key)) {
        multiples.set(key, layout.slots);
        steps.push({ target: layout.reserve(1), factors: [exponents.get(exponent) as number, slot] });
      }
      return multiples.get(key) as number;
    };
    const entries = new Map<number, { target: number; factors: number[] }[]>();
    for (const { row, column, term, exponent, slot } of partials) {
      const ofRow = entries.get(row) ?? [];
      entries.set(row, ofRow);
      ofRow[column] ??= { target: slots.jacobian + row * size + column, factors: [] };
      ofRow[column].factors.push(slots.coefficients + term, exponent > 1 ? multipleOf(slot, exponent) : slot);
    }
    return new Map(Array.from(entries, ([row, ofRow]) => [row, ofRow.filter(Boolean)]));
  }
}

/** The vectors, by what they run over. */
const VECTORS = {
  terms: ['coefficients', 'coefficientRates', 'undamped', 'heights', 'termScales', 'zeros'],
  powers: ['powers', 'powerRates'],
  rows: ['residual', 'rate', 'y', 'growth', 'drift', 'velocity', 'termSizes'],
} as const;

/** ∂/∂x[column] of a term: its coefficient times `exponent` times the monomial in `slot`. */
interface PartialDerivative {
  readonly row: number;
  readonly column: number;
  readonly term: number;
  readonly exponent: number;
  readonly slot: number;
}
