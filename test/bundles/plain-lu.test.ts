import { determinant, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { zeroCost } from '../../src/linalg/cost.js';
import { denseEntries } from '../../src/linalg/entries.js';
import { seededRandom } from '../../src/linalg/random.js';
import { PlainLu } from '../../src/minimal/plain-lu.js';

function factorized(n, values) {
  const lu = new PlainLu(denseEntries(n, n, Float64Array.from(values)), zeroCost());
  const ones = new Float64Array(n).fill(1);
  return { lu, regular: lu.eliminate({ row: ones, column: ones }) };
}

test('the plain LU solves, and has the determinant', () => {
  const random = seededRandom(1);
  for (let trial = 0; trial < 60; trial++) {
    const n = 1 + (trial % 12);
    const A = Matrix.rand(n, n, { random }).sub(0.5);
    const x = Matrix.rand(n, 1, { random });
    const { lu, regular } = factorized(n, A.to1DArray());
    const found = new Float64Array(n);
    lu.solve(Float64Array.from(A.mmul(x).to1DArray()), found);
    let product = lu.determinantSign();
    lu.forEachPivot((_row, _column, pivot) => {
      product *= Math.abs(pivot);
    });
    expect(regular).toBe(true);
    expect([...found]).toEqual(x.to1DArray().map((value) => expect.closeTo(value, 9)));
    expect(product / determinant(A)).toBeCloseTo(1, 9);
  }
});

test('it exchanges columns, and declines a singular matrix', () => {
  expect(factorized(2, [0, 1, 1, 0]).lu.determinantSign()).toBe(-1);
  expect(factorized(2, [1, 2, 2, 4]).regular).toBe(false);
});
