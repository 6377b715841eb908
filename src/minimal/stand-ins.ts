// What a bundle made with the export condition `homotrack-minimal` has in place of the larger parts. Each stand-in
// either leads to a slower way to the same answer, or throws. The build finds the original by the stand-in's type, and
// redirects its imports from other files.
import type { Cost } from '../linalg/cost.js';
import type { Entries } from '../linalg/entries.js';
import { ScalarReflections } from '../linalg/kernels/reflections.js';
import type { SparsePattern } from '../linalg/pattern.js';
import { ValueWriter } from '../systems/jacobian-writer.js';
import { PlainLu } from './plain-lu.js';

/** Up to this order a dense LU in place of a sparse one takes milliseconds. Least squares draws the same line. */
const MAX_DENSE_ORDER: number = 150;
const LARGE_SPARSE: string = `A sparse Jacobian of over ${MAX_DENSE_ORDER} unknowns`;

function refuse(need: string): never {
  throw new Error(`${need} needs a part of homotrack that the export condition "homotrack-minimal" leaves out.`);
}

/** A function or a class that throws. */
function leftOut<Original>(need: string): Original {
  // biome-ignore lint/complexity/useArrowFunction: an arrow function cannot be called with `new`.
  return function (): never {
    refuse(need);
  } as Original;
}

function nothing(): undefined {}

/** For what another stand-in keeps from being reached. */
const unreached: never = leftOut('This problem');

/** The generator of Park and Miller (1988), in place of a package. */
export const arbitraryNumbers: typeof import('../linalg/random.js').arbitraryNumbers = () => {
  const modulus = 2 ** 31 - 1;
  let state = 123456789;
  return (): number => {
    state = (16807 * state) % modulus;
    return state / modulus;
  };
};

// Without SIMD, scalar code does the work, as in a runtime that has no WebAssembly.
export const simdWorkspace: typeof import('../linalg/kernels/simd.js').simdWorkspace = nothing;
export const leaseWorkspace: typeof import('../linalg/kernels/spares.js').leaseWorkspace = nothing;
export const releaseWorkspaces: typeof import('../linalg/kernels/spares.js').releaseWorkspaces = nothing;
export const borrowReflections: typeof import('../linalg/kernels/scratch.js').borrowReflections = (size) =>
  new ScalarReflections(size);
export const simdStorage: typeof import('../linalg/storage/simd-storage.js').simdStorage = nothing;
export const provideArena: typeof import('../tracker/loop/memory.js').provideArena = nothing;
export const closeArena: typeof import('../linalg/kernels/arena.js').closeArena = nothing;
export const arenaOf: typeof import('../linalg/kernels/arena.js').arenaOf = nothing;
export const dominantWithinBand: typeof import('../linalg/storage/band-dominance.js').dominantWithinBand = () => false;
export const runVector: typeof import('../linalg/kernels/arena.js').runVector = (length) => new Float64Array(length);
export const sharedVector: typeof import('../linalg/kernels/arena.js').sharedVector = (_, length) =>
  new Float64Array(length);

// One plain LU serves dense, sparse and tridiagonal matrices.
function eliminateDensely(matrix: Entries, cost: Cost): PlainLu {
  // Arclength adds a row.
  return matrix.rows > MAX_DENSE_ORDER + 1 ? refuse(LARGE_SPARSE) : new PlainLu(matrix, cost);
}
function writeInAnyOrder(pattern: SparsePattern): ValueWriter {
  return new ValueWriter(pattern.rows, pattern.columns, pattern);
}
export const DenseElimination: typeof import('../linalg/lu/dense.js').DenseElimination = PlainLu as never;
export const SparseElimination: typeof import('../linalg/lu/sparse.js').SparseElimination = eliminateDensely as never;
export const OrderedWriter: typeof import('../systems/jacobian-writer.js').OrderedWriter = writeInAnyOrder as never;
export const tridiagonalShape: typeof import('../linalg/storage/tridiagonal-shape.js').tridiagonalShape = nothing;
export const TridiagonalStorage: typeof import('../linalg/storage/tridiagonal-storage.js').TridiagonalStorage =
  unreached;
export const TridiagonalLu: typeof import('../linalg/lu/tridiagonal.js').TridiagonalLu = unreached;
export const twistedLu: typeof import('../linalg/lu/twisted.js').twistedLu = unreached;
export const BorderedLu: typeof import('../linalg/lu/bordered.js').BorderedLu = unreached;

// QR does all least squares. The normal equations alone are asked for an undamped square system, once LU has failed.
export const normalEquationsFor: typeof import('../linalg/least-squares/gram-choice.js').normalEquationsFor = ({
  matrix,
}) => ({
  changed: nothing,
  solve: (_, { damping }) =>
    damping === 0 && matrix.rows === matrix.columns && refuse('A Jacobian on which LU is unstable'),
});
export const AugmentedMethod: typeof import('../linalg/least-squares/augmented.js').AugmentedMethod =
  leftOut(LARGE_SPARSE);

// What only the other correctors need.
const byProducts: never = leftOut('A Krylov solve');
export const iterativeLinearization: typeof import('../linalg/krylov/iterative.js').iterativeLinearization = byProducts;
export const ProductJacobian: typeof import('../systems/matrix-free.js').ProductJacobian = byProducts;
export const borderedProducts: typeof import('../tracker/geometry/bordered-products.js').borderedProducts = byProducts;
export const EquationCurvature: typeof import('../systems/curvature.js').EquationCurvature =
  leftOut('A second derivative');
export const EquationBlock: typeof import('../systems/block.js').EquationBlock = leftOut('A block corrector');
export const callbackLines: typeof import('../systems/lines.js').callbackLines = () => ({});
export const countedLines: typeof import('../systems/lines.js').countedLines = unreached;

// Methods and options.
export const jacobianMatrix: typeof import('../systems/jacobian-matrix.js').jacobianMatrix =
  leftOut('The jacobian method');
export const checkRates: typeof import('../tracker/rates.js').checkRates = refuse;
export const Stability: typeof import('../tracker/stability/stability.js').Stability = leftOut('stability');
export const hopfDetector: typeof import('../tracker/detectors/hopf.js').hopfDetector = ({ settings }) =>
  settings.detect.includes('hopf') ? refuse('A Hopf point') : undefined;
export const readDomain: typeof import('../systems/domain.js').readDomain = (problem, domain) =>
  domain !== undefined || problem.statedDomain() ? refuse('A domain') : undefined;
export const domainDetector: typeof import('../tracker/detectors/domain.js').domainDetector = ({ settings }) =>
  settings.domain && refuse('A domain');

// The test for conserved totals stays, and throws where it would go on to find them.
export const totalsNear: typeof import('../tracker/conservation/law-search.js').totalsNear = leftOut(
  'A Jacobian that is singular all round the start, as with a conserved total,',
);
export const withTotalsHeld: typeof import('../tracker/conservation/held-model.js').withTotalsHeld = unreached;
export const driftDetector: typeof import('../tracker/conservation/totals.js').driftDetector = unreached;
export const conservedWarning: typeof import('../tracker/conservation/wording.js').conservedWarning = unreached;
