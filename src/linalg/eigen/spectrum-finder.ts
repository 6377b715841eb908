import type { Cost } from '../cost.js';
import { type Entries, sparseEntries } from '../entries.js';
import { patternFromRows, positionOf, type SparsePattern } from '../pattern.js';
import { allFinite } from '../vector.js';
import { balance, entryAt, rescale } from './balance.js';
import { irreducibleBlocks } from './blocks.js';
import { denseBlock, gradedOrder } from './dense.js';
import { denseSpectrum } from './dense-spectrum.js';
import { InverseIteration } from './inverse-iteration.js';
import { GUARDS, RightmostEigenvalues } from './rightmost.js';
import {
  byFallingRealPart,
  type Complex,
  type Eigenvalue,
  type InexactMatrix,
  type Spectrum,
  sideOf,
} from './spectrum.js';

/** Up to this order, all eigenvalues cost less than the rightmost few. */
const DENSE_ORDER: number = 80;
/** Up to this order (some seconds a matrix), all are found where Arnoldi's method leaves a doubt. */
const FALLBACK_ORDER: number = 1000;
/** The solves that one matrix may take where there is no such fallback. */
const MAX_SOLVES: number = 2000;

/** Finds the eigenvalues that decide stability, for one matrix after another along a path. */
export class SpectrumFinder {
  /** For each large block of the last matrix. */
  private solvers: RightmostEigenvalues[] = [];
  private iteration: InverseIteration | undefined = undefined;
  /** Once Arnoldi's method has failed, it would most likely fail on the next matrix too. */
  private denseOrder: number = DENSE_ORDER;

  constructor(private readonly cost: Cost) {}

  spectrumOf(matrix: InexactMatrix): Spectrum {
    if (!allFinite(matrix.entries.values)) return { eigenvalues: [], doubt: 'the Jacobian is not finite' };
    const earlier = this.solvers;
    this.solvers = [];
    const spectra = irreducibleBlocks(matrix.entries).map((members): Spectrum => {
      const order = members.length;
      if (order > this.denseOrder) {
        const spectrum = this.rightmost(matrix, members, earlier[this.solvers.length]);
        if (!spectrum.doubt || order > FALLBACK_ORDER) return spectrum;
        this.denseOrder = order;
      }
      const graded = gradedOrder(matrix.entries, members);
      return denseSpectrum(
        balancedBlock(matrix, (entries): Entries => denseBlock(entries, graded)),
        this.cost,
      );
    });
    const all = spectra.flatMap(({ eigenvalues }) => eigenvalues).sort(byFallingRealPart);
    return {
      eigenvalues: all.length < matrix.entries.rows ? withGuards(all) : all,
      doubt: spectra.find(({ doubt }) => doubt)?.doubt,
    };
  }

  /** Follows one eigenvalue from matrix to matrix, at far less than the cost of a spectrum: see `InverseIteration`. */
  follower(): (matrix: Entries, shift: Complex) => Complex | undefined {
    this.iteration?.restart();
    return (matrix, shift): Complex | undefined => {
      const members = Array.from({ length: matrix.rows }, (_, i): number => i);
      const pattern = blockPattern(matrix, members, this.iteration?.pattern);
      if (pattern !== this.iteration?.pattern) this.iteration = new InverseIteration(pattern, this.cost);
      return this.iteration.nearest(sparseBlock(matrix, members, pattern), shift);
    };
  }

  private rightmost(matrix: InexactMatrix, members: readonly number[], earlier?: RightmostEigenvalues): Spectrum {
    const pattern = blockPattern(matrix.entries, members, earlier?.pattern);
    const solver = pattern === earlier?.pattern ? earlier : new RightmostEigenvalues(pattern, this.cost);
    this.solvers.push(solver);
    const block = balancedBlock(matrix, (entries): Entries => sparseBlock(entries, members, pattern));
    return solver.find(block, members.length > FALLBACK_ORDER ? MAX_SOLVES : 2 * members.length);
  }
}

function withGuards(sorted: readonly Eigenvalue[]): Eigenvalue[] {
  const guards = sorted.filter((value): boolean => sideOf(value) < 0).slice(0, 2 * GUARDS);
  const rest = sorted.filter((value): boolean => sideOf(value) >= 0);
  return [...rest, ...guards.map((value): Eigenvalue => ({ ...value, guard: true }))];
}

function balancedBlock(
  { entries, errors, accuracy }: InexactMatrix,
  extract: (whole: Entries) => Entries,
): InexactMatrix {
  const block = { entries: extract(entries), errors: extract({ ...entries, values: errors }).values, accuracy };
  rescale(block.entries, balance(block.entries), block.errors);
  return block;
}

/** The diagonal and the nonzero entries in these rows and columns. `known` is kept if it holds them, with its LU's plan. */
function blockPattern(matrix: Entries, members: readonly number[], known: SparsePattern | undefined): SparsePattern {
  const { values, rowStart, columnIndex, shift } = matrix;
  const places = new Int32Array(matrix.rows).fill(-1);
  for (const [place, i] of members.entries()) places[i] = place;
  let fits = known?.rows === members.length;
  const rows = members.map((i, place): number[] => {
    const columns = [place];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const column = places[columnIndex[k - i * shift]];
      if (column < 0 || values[k] === 0) continue;
      columns.push(column);
      fits &&= positionOf(known as SparsePattern, place, column) >= 0;
    }
    return columns;
  });
  return known && fits ? known : patternFromRows(rows, members.length);
}

function sparseBlock(matrix: Entries, members: readonly number[], pattern: SparsePattern): Entries {
  const block = sparseEntries(pattern);
  for (let i = 0, k = 0; i < members.length; i++) {
    for (; k < pattern.rowStart[i + 1]; k++)
      block.values[k] = entryAt(matrix, members[i], members[pattern.columnIndex[k]]);
  }
  return block;
}
