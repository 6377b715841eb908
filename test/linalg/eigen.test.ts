import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { zeroCost } from '../../src/linalg/cost.js';
import { eigenvalues, symmetricEigenvalues, toDense } from '../../src/linalg/eigen/eigen.js';
import { iterativeLinearization } from '../../src/linalg/krylov/iterative.js';
import {
  arrayOf,
  dense,
  range,
  relativeError,
  rescaled,
  rowsOf,
  signed,
  sparse,
  tridiagonal,
  wildScales,
} from './matrices.js';

const ascending = (list) => [...list].sort((a, b) => a - b);
const cosines = (n) => ascending(range(n).map((k) => 2 * Math.cos(((k + 1) * Math.PI) / (n + 1))));

test('toDense gives the entries, by products only where none are stored', () => {
  const cost = zeroCost();
  const array = [
    [1, 0, 2],
    [0, 3, 0],
  ];
  const stored = [dense(array, cost), sparse(rowsOf(array), 3, cost)];
  for (const J of stored) expect(toDense(J).to2DArray()).toEqual(array);
  expect(cost.products).toBe(0);
  expect(toDense(iterativeLinearization(stored[0], cost)).to2DArray()).toEqual(array);
});

test.each([1, 2, 3])('eigenvalues do not depend on the units of the variables (seed %d)', (seed) => {
  const scales = wildScales(8, signed(seed));
  const rows = rescaled(
    tridiagonal(8, false, () => [-1, 0.5, 1]),
    scales,
    scales.map((s) => 1 / s),
  );
  const { re, im } = eigenvalues(new Matrix(arrayOf(rows)));
  expect(
    relativeError(
      re,
      re.map(() => 0.5),
    ),
  ).toBeLessThan(1e-12);
  expect(relativeError(ascending(im), cosines(8))).toBeLessThan(1e-12);
});

test('a huge one-way coupling leaves the eigenvalues alone', () => {
  const { re } = eigenvalues(
    new Matrix([
      [1, 0, 0],
      [1e24, 2, 1],
      [1e24, 1, 2],
    ]),
  );
  expect(relativeError(ascending(re), [1, 1, 3])).toBeLessThan(1e-14);
});

test('symmetric eigenvalues ascend', () => {
  const matrix = new Matrix(arrayOf(tridiagonal(9, false, () => [1, 0, 1])));
  expect(relativeError(symmetricEigenvalues(matrix), cosines(9))).toBeLessThan(1e-14);
});

test('a matrix that is not finite has NaN for its eigenvalues', () => {
  const matrix = new Matrix([
    [1, Number.NaN],
    [2, 3],
  ]);
  expect([...eigenvalues(matrix).re, ...symmetricEigenvalues(matrix)]).toEqual(range(4).map(() => Number.NaN));
});
