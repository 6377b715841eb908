// What a bundle made with the export condition `homotrack-minimal` has in place of the larger parts. Each stand-in
// either leads to a slower way to the same answer, or throws. The build finds the original by the stand-in's type, and
// redirects its imports from other files. Nothing imported here may be used before a call: the imports form circles.
import type { Cost } from './linalg/cost.js';
import type { Entries } from './linalg/entries.js';
import type { Penalty } from './linalg/least-squares/method.js';
import { DenseElimination } from './linalg/lu/dense.js';
import type { Storage } from './linalg/storage/storage.js';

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

export const Matrix: { from1DArray(): never } = { from1DArray: () => refuse('The jacobian method') };

// Without SIMD, the scalar kernels do the work, as in a runtime that has no WebAssembly.
export const simdWorkspace: typeof import('./linalg/kernels/simd.js').simdWorkspace = nothing;
export const leaseWorkspace: typeof import('./linalg/kernels/spares.js').leaseWorkspace = nothing;
export const releaseWorkspaces: typeof import('./linalg/kernels/spares.js').releaseWorkspaces = nothing;

// Sparse and tridiagonal matrices are factorized as dense ones.
function eliminateDensely(matrix: Entries, cost: Cost): DenseElimination {
  return matrix.rows > MAX_DENSE_ORDER + 1 ? refuse(LARGE_SPARSE) : new DenseElimination(matrix, cost);
}
export const SparseElimination: typeof import('./linalg/lu/sparse.js').SparseElimination = eliminateDensely as never;
export const tridiagonalShape: typeof import('./linalg/storage/tridiagonal-shape.js').tridiagonalShape = nothing;
export const TridiagonalLu: typeof import('./linalg/lu/tridiagonal.js').TridiagonalLu = nothing as never;
export const BorderedLu: typeof import('./linalg/lu/bordered.js').BorderedLu = nothing as never;

/** Declines, so that QR takes over. Nothing does for an undamped square system, which comes here once LU has failed. */
class NoNormalEquations {
  constructor(private readonly storage: Storage) {}

  changed(): void {}

  solve(_b: Float64Array, { damping }: Penalty): boolean {
    const { rows, columns } = this.storage.matrix;
    return damping === 0 && rows === columns && refuse('A Jacobian on which LU is unstable');
  }
}
export const NormalEquations: typeof import('./linalg/least-squares/normal-equations.js').NormalEquations =
  NoNormalEquations as never;
export const DenseGram: typeof import('./linalg/least-squares/dense-gram.js').DenseGram = nothing as never;
export const SparseGram: typeof import('./linalg/least-squares/sparse-gram.js').SparseGram = nothing as never;
export const gramPattern: typeof import('./linalg/least-squares/sparse-gram.js').gramPattern = (pattern) => pattern;
export const AugmentedMethod: typeof import('./linalg/least-squares/augmented.js').AugmentedMethod =
  leftOut(LARGE_SPARSE);

export const iterativeLinearization: typeof import('./linalg/krylov/iterative.js').iterativeLinearization =
  leftOut('A solve by products');
export const ProductJacobian: typeof import('./systems/matrix-free.js').ProductJacobian =
  leftOut('A solve by products');
export const EquationBlock: typeof import('./systems/block.js').EquationBlock = leftOut('A block corrector');
export const EquationCurvature: typeof import('./systems/curvature.js').EquationCurvature = leftOut(
  'A corrector that uses curvature',
);

export const Stability: typeof import('./tracker/stability/stability.js').Stability = leftOut('stability');
export const hopfDetector: typeof import('./tracker/detectors/hopf.js').hopfDetector = ({ settings }) =>
  settings.detect.includes('hopf') ? refuse("detect: ['hopf']") : undefined;

export const readDomain: typeof import('./systems/domain.js').readDomain = (problem, domain) =>
  domain !== undefined || problem.statedDomain() ? refuse('A domain') : undefined;
export const domainDetector: typeof import('./tracker/detectors/domain.js').domainDetector = nothing;

// The test for conserved totals stays, and throws where it would go on to find them.
const conserving: () => never = leftOut('A Jacobian that is singular all round the start, as with a conserved total,');
export const lawsFromSamples: typeof import('./tracker/conservation/dense-laws.js').lawsFromSamples = conserving;
export const lawsFromJacobian: typeof import('./tracker/conservation/sparse-laws.js').lawsFromJacobian = conserving;
export const asAmounts: typeof import('./tracker/conservation/law.js').asAmounts = conserving;
export const hasTotals: typeof import('./tracker/conservation/held-model.js').hasTotals = conserving;
export const withTotalsHeld: typeof import('./tracker/conservation/held-model.js').withTotalsHeld = conserving;
export const conservedWarning: typeof import('./tracker/conservation/wording.js').conservedWarning = conserving;
