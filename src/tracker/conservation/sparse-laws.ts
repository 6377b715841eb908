import { probeWeight } from '../../correctors/loop/probe.js';
import type { Cost } from '../../linalg/cost.js';
import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import type { StoredJacobian } from '../../linalg/linearization.js';
import { patternFromRows, positionOf, transposeOf } from '../../linalg/pattern.js';
import { addScaled, maxNorm } from '../../linalg/vector.js';
import { type Law, tidied } from './law.js';
import { INVERSE_ITERATIONS, MAX_SPARSE_LAWS, SHIFT } from './tuning.js';

/** The left null vectors of a large Jacobian that pass the test `holds`, by inverse iteration with deflation. */
export function lawsFromJacobian(
  jacobian: StoredJacobian,
  cost: Cost,
  holds: (weights: Float64Array) => boolean,
): Law[] {
  const { matrix, diagonal } = shiftedTranspose(jacobian, cost);
  const laws: Law[] = [];
  while (laws.length < MAX_SPARSE_LAWS) {
    let vector = diagonal.map((_, j) => 2 + probeWeight(j, laws.length));
    let pivot = 0;
    for (let k = 0; k < INVERSE_ITERATIONS; k++) {
      if (
        !matrix.solve(
          vector.map((value, j) => value * diagonal[j]),
          vector,
        )
      )
        return laws;
      for (const law of laws) addScaled(vector, -vector[law.pivot], law.weights, vector);
      const largest = maxNorm(vector);
      pivot = vector.findIndex((value) => Math.abs(value) === largest);
      vector = vector.map((value, _, all) => value / all[pivot]);
    }
    // The error of the iteration is smooth, and so far larger than its effect on H.
    const rounded = tidied(
      vector.map((value) => (Math.abs(value) > 1e-4 ? value : 0)),
      1e-3,
    );
    const weights = [rounded, vector].find(holds);
    if (!weights) break;
    laws.push({ weights, pivot });
  }
  return laws;
}

/** Jᵀ − SHIFT·D, where D is the size of J's diagonal: a rate, whatever the units of the unknowns. */
function shiftedTranspose(
  { rows: n, pattern, values }: StoredJacobian,
  cost: Cost,
): { matrix: StoredJacobian; diagonal: Float64Array } {
  const byColumn = pattern && transposeOf(pattern);
  const rowsOf = (j: number): number[] => [
    j,
    ...(byColumn?.columnIndex.subarray(byColumn.rowStart[j], byColumn.rowStart[j + 1]) ?? []),
  ];
  const shape =
    pattern &&
    patternFromRows(
      Array.from({ length: n }, (_, j) => rowsOf(j)),
      n,
    );
  const matrix = createJacobian(n, n, shape, cost);
  const place = (i: number, j: number): number => (shape ? positionOf(shape, j, i) : j * n + i);
  for (let i = 0, k = 0; i < n; i++) {
    for (const end = pattern ? pattern.rowStart[i + 1] : k + n; k < end; k++)
      matrix.values[place(i, pattern ? pattern.columnIndex[k] : k - i * n)] = values[k];
  }
  const rates = new Float64Array(n).map((_, i) => Math.abs(matrix.values[place(i, i)]));
  const fastest = maxNorm(rates) || 1;
  const diagonal = rates.map((rate) => rate || fastest);
  for (let i = 0; i < n; i++) matrix.values[place(i, i)] -= SHIFT * diagonal[i];
  matrix.changed();
  return { matrix, diagonal };
}
