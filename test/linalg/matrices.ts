import fc from 'fast-check';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { zeroCost } from '../../src/linalg/cost.js';
import { createJacobian } from '../../src/linalg/jacobian/stored-jacobian.js';
import { patternFromRows, positionOf } from '../../src/linalg/pattern.js';
import { seededRandom } from '../../src/linalg/random.js';

/** A matrix as its rows' [column, value] pairs. Repeated columns add up. */
export type Rows = [number, number][][];

export const range = (n) => Array.from({ length: n }, (_, i) => i);

/** Uniform numbers in [−1, 1). */
export function signed(seed) {
  const random = seededRandom(seed);
  return () => 2 * random() - 1;
}

/** Runs `check(m, n, random)` on seeded sizes. Smaller sizes have other entries, so a failure is not shrunk. */
export function forAllSizes(largest, numRuns, check) {
  const size = fc.integer({ min: 1, max: largest });
  const property = fc.property(size, size, fc.nat(), (m, n, seed) => check(m, n, signed(seed)));
  fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
}

export const randomVector = (n, random) => Float64Array.from({ length: n }, random);
export const randomMatrix = (m, n, random) => range(m).map(() => range(n).map(random));
export const rowsOf = (array): Rows => array.map((row) => row.map((a, j) => [j, a]).filter(([, a]) => a !== 0));

export function arrayOf(rows: Rows, columns = rows.length) {
  return rows.map((row) => {
    const line = new Array(columns).fill(0);
    for (const [j, a] of row) line[j] += a;
    return line;
  });
}

export function dense(array, cost = zeroCost()) {
  const J = createJacobian(array.length, array[0].length, undefined, cost);
  J.values.set(array.flat());
  return J;
}

export function sparse(rows: Rows, columns = rows.length, cost = zeroCost()) {
  const pattern = patternFromRows(
    rows.map((row) => row.map(([j]) => j)),
    columns,
  );
  return refill(createJacobian(rows.length, columns, pattern, cost), rows);
}

export function refill(J, rows: Rows) {
  J.values.fill(0);
  for (const [i, row] of rows.entries()) for (const [j, a] of row) J.values[positionOf(J.pattern, i, j)] += a;
  J.changed();
  return J;
}

export const times = (rows: Rows, x) =>
  Float64Array.from(rows, (row) => row.reduce((sum, [j, a]) => sum + a * x[j], 0));
export const rescaled = (rows: Rows, r, c): Rows => rows.map((row, i) => row.map(([j, a]) => [j, a * r[i] * c[j]]));
export const wildScales = (n, random) => range(n).map(() => 10 ** (12 * random()));

export function transposed(rows: Rows, columns): Rows {
  const result: Rows = range(columns).map(() => []);
  for (const [i, row] of rows.entries()) for (const [j, a] of row) result[j].push([i, a]);
  return result;
}

export function shuffled(list, random) {
  return list
    .map((item) => [random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
}

/** `band(i)` gives row i's entries left of, on and right of the diagonal. */
export function tridiagonal(n, cyclic, band): Rows {
  return range(n).map((i) =>
    band(i)
      .map((a, k) => [cyclic ? (i + k - 1 + n) % n : i + k - 1, a])
      .filter(([j]) => j >= 0 && j < n),
  );
}

/** The five-point Laplacian on a square grid, less `shift` times the identity. */
export function grid(side, shift = 0): Rows {
  return range(side * side).map((i) => {
    const row: Rows[0] = [[i, 4 - shift]];
    if (i % side > 0) row.push([i - 1, -1]);
    if (i % side < side - 1) row.push([i + 1, -1]);
    if (i >= side) row.push([i - side, -1]);
    if (i < side * (side - 1)) row.push([i + side, -1]);
    return row;
  });
}

export function bordered(rows: Rows, column, lastRow): Rows {
  const n = rows.length;
  return [...rows.map((row, i) => [...row, [n, column(i)]]), range(n + 1).map((j) => [j, lastRow(j)])] as Rows;
}

/** An m × n matrix with these singular values, and its singular vectors. */
export function withSingularValues(m, n, values, random) {
  const svd = new SingularValueDecomposition(new Matrix(randomMatrix(m, n, random)), { autoTranspose: true });
  const U = svd.leftSingularVectors.subMatrixColumn(range(values.length));
  const V = svd.rightSingularVectors.subMatrixColumn(range(values.length));
  const array = U.mmul(Matrix.diag(values)).mmul(V.transpose()).to2DArray();
  /** The minimiser of ‖A·x − b‖² + damping·‖x‖², from the singular value decomposition. */
  const minimiser = (b, damping = 0) =>
    V.mmul(Matrix.diag(values.map((s) => s / (s * s + damping))))
      .mmul(U.transpose().mmul(Matrix.columnVector([...b])))
      .to1DArray();
  return { array, minimiser };
}

/** The largest error, as a share of the largest expected entry. NaN gives ∞. */
export function relativeError(actual, expected) {
  let error = 0;
  let size = 0;
  for (let i = 0; i < expected.length; i++) {
    error = Math.max(error, Math.abs(actual[i] - expected[i]));
    size = Math.max(size, Math.abs(expected[i]));
  }
  return Number.isNaN(error) ? Number.POSITIVE_INFINITY : error / (size || 1);
}

/** The error in solving for a known random solution, in the units before any column `scales`. ∞ if `solve` refuses. */
export function solveError(J, rows: Rows, scales?) {
  const expected = randomVector(rows.length, signed('solution'));
  const out = new Float64Array(rows.length);
  const x = expected.map((value, j) => value / (scales?.[j] ?? 1));
  if (!J.solve(times(rows, x), out)) return Number.POSITIVE_INFINITY;
  return relativeError(
    out.map((value, j) => value * (scales?.[j] ?? 1)),
    expected,
  );
}
