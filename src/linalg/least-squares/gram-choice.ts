import type { Cost } from '../cost.js';
import { isNearlyDense } from '../lu/pivoting.js';
import type { SparsePattern } from '../pattern.js';
import type { Storage } from '../storage/storage.js';
import { DenseGram } from './dense-gram.js';
import type { LeastSquaresMethod } from './method.js';
import { NormalEquations } from './normal-equations.js';
import { gramPattern, SparseGram } from './sparse-gram.js';

/** The normal equations with a dense or a sparse Gram matrix; null if that of a sparse matrix would fill in. */
export function normalEquationsFor(storage: Storage, cost: Cost): LeastSquaresMethod | null {
  const { matrix } = storage;
  if (isNearlyDense(matrix)) return new NormalEquations(storage, new DenseGram(matrix, cost), cost);
  const source = matrix.pattern as SparsePattern;
  const pattern = gramPattern(source);
  return pattern ? new NormalEquations(storage, new SparseGram(source, matrix.values, pattern, cost), cost) : null;
}
