import { determinant, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { zeroCost } from '../../src/linalg/cost.js';
import { createJacobian } from '../../src/linalg/jacobian/stored-jacobian.js';
import { diagonalPlan } from '../../src/linalg/lu/plan.js';
import {
  arrayOf,
  bordered,
  dense,
  forAllSizes,
  grid,
  randomMatrix,
  randomVector,
  range,
  refill,
  relativeError,
  rescaled,
  rowsOf,
  shuffled,
  signed,
  solveError,
  sparse,
  times,
  transposed,
  tridiagonal,
  wildScales,
  withSingularValues,
} from './matrices.js';

const forAll = (largest, numRuns, check) => forAllSizes(largest, numRuns, (n, _, random) => check(n, random));
const condition = (rows) => new SingularValueDecomposition(new Matrix(arrayOf(rows))).condition;
const refuses = (J) => !J.solve(new Float64Array(J.rows).fill(1), new Float64Array(J.columns));
const anyColumn = (n, random) => Math.floor(((random() + 1) / 2) * n);

const families = {
  full: (n, random) => rowsOf(randomMatrix(n, n, random)),
  tridiagonal: (n, random) => tridiagonal(n, false, () => [random(), 2 * random(), random()]),
  cyclic: (n, random) => tridiagonal(n, true, () => [random(), 2 * random(), random()]),
  'dominant cyclic': (n, random) => tridiagonal(n, true, () => [random(), 3 + random(), random()]),
  'bordered cyclic': (n, random) => bordered(families['dominant cyclic'](n, random), random, random),
  'bordered tridiagonal': (n, random) => bordered(families.tridiagonal(n, random), random, random),
  'zero diagonal': (n) => tridiagonal(2 * n, false, () => [1, 0, 1]),
  scattered: (n, random) =>
    shuffled(range(n), random).map((j) => [j, anyColumn(n, random), anyColumn(n, random)].map((k) => [k, random()])),
  'indefinite grid': (n, random) => grid(Math.ceil(Math.sqrt(n)), 4 + random()),
  'shuffled grid': (n, random) => shuffled(grid(Math.ceil(Math.sqrt(n))), random),
};

describe.each(Object.entries(families))('a %s matrix', (_, make) => {
  test('is solved, with the right determinant, whatever its scales', () => {
    forAll(60, 12, (n, random) => {
      const rows = make(n, random);
      const tolerance = 2e-13 * condition(rows);
      if (tolerance > 1e-4) return;
      const expected = determinant(new Matrix(arrayOf(rows)));
      for (const wild of [false, true]) {
        const [r, c] = [0, 1].map(() => (wild ? wildScales(rows.length, random) : rows.map(() => 1)));
        const scaled = rescaled(rows, r, c);
        const logScale = [...r, ...c].reduce((sum, s) => sum + Math.log(s), 0);
        for (const J of [sparse(scaled), dense(arrayOf(scaled))]) {
          expect(solveError(J, scaled, c)).toBeLessThan(tolerance);
          expect(J.determinantSign()).toBe(Math.sign(expected));
          expect(J.logDeterminant() - logScale).toBeCloseTo(Math.log(Math.abs(expected)), 4);
        }
      }
    });
  });

  test('is refused once a row depends on two others, whatever its scales', () => {
    forAll(60, 12, (n, random) => {
      const rows = make(n + 2, random);
      const [target, ...others] = shuffled(range(rows.length), random).slice(0, 3);
      const [first, second] = others.map((i) => arrayOf(rows)[i]);
      // Cancellation would leave an error too large to count as rounding.
      if (first.some((a, j) => Math.abs(0.3 * a + 0.7 * second[j]) < 0.03 * Math.abs(a))) return;
      rows[target] = rowsOf([first.map((a, j) => 0.3 * a + 0.7 * second[j])])[0];
      const scaled = rescaled(rows, wildScales(rows.length, random), wildScales(rows.length, random));
      for (const J of [sparse(rows), dense(arrayOf(rows)), sparse(scaled), dense(arrayOf(scaled))]) {
        expect(refuses(J)).toBe(true);
        expect(J.determinantSign()).toBe(0);
      }
    });
  });

  test('has the products and norms of its entries', () => {
    forAll(120, 5, (n, random) => {
      const rows = make(n, random);
      const A = new Matrix(arrayOf(rows));
      const v = randomVector(rows.length, random);
      const out = new Float64Array(rows.length).fill(7);
      const product = (M, x) => M.mmul(Matrix.columnVector([...x])).to1DArray();
      for (const J of [sparse(rows), dense(arrayOf(rows))]) {
        J.apply(v, out);
        expect(relativeError(out, product(A, v))).toBeLessThan(1e-13);
        J.applyTranspose(v, out);
        expect(relativeError(out, product(A.transpose(), v))).toBeLessThan(1e-13);
        J.applyAbsolute(v, out);
        expect(relativeError(out, product(Matrix.abs(A), v.map(Math.abs)))).toBeLessThan(1e-13);
        J.columnNorms(out);
        expect(
          relativeError(
            out,
            rows.map((_, j) => Math.hypot(...A.getColumn(j))),
          ),
        ).toBeLessThan(1e-13);
      }
    });
  });

  test.each([Number.NaN, Number.POSITIVE_INFINITY])('is refused with %d in any place', (bad) => {
    const J = sparse(make(6, signed(1)));
    const b = new Float64Array(J.rows).fill(1);
    for (const [k, kept] of J.values.entries()) {
      J.values[k] = bad;
      J.changed();
      expect([J.determinantSign(), refuses(J)]).toEqual([0, true]);
      expect([J.solveLeastSquares(b, b.slice()), J.solveDamped(b, 1, b.slice())]).toEqual([false, false]);
      J.values[k] = kept;
    }
  });
});

describe('the singular verdict', () => {
  test('passes a condition number of 1e13, and refuses a lost rank', () => {
    forAll(40, 25, (size, random) => {
      const n = size + 1;
      const graded = range(n).map((k) => 1e-13 ** (k / (n - 1)));
      for (const values of [graded, range(n).map((k) => (k ? 1 : 1e-13))]) {
        const rows = rowsOf(withSingularValues(n, n, values, random).array);
        const c = wildScales(n, random);
        const scaled = rescaled(rows, wildScales(n, random), c);
        expect(solveError(sparse(rows), rows)).toBeLessThan(0.05);
        expect(solveError(sparse(scaled), scaled, c)).toBeLessThan(0.05);
      }
      for (const rank of [1, n - 1]) {
        expect(
          refuses(
            dense(
              withSingularValues(
                n,
                n,
                range(rank).map(() => 1),
                random,
              ).array,
            ),
          ),
        ).toBe(true);
      }
    });
  });

  test('sees through a small block between large rows and columns', () => {
    const rows = rowsOf([
      [1e-24, 1, 1],
      [1, 1, 2],
      [1, 3, 1],
    ]);
    const c = [1e24, 1, 1];
    const scaled = rescaled(rows, [1, 1e-24, 1e-24], c);
    expect(solveError(sparse(scaled), scaled, c)).toBeLessThan(1e-14);
  });

  test.each([8, 5000])('refuses a periodic diffusion operator of order %d', (n) => {
    const k = randomVector(n, signed(n)).map((value) => 2 + value);
    expect(refuses(sparse(tridiagonal(n, true, (i) => [-k[i], k[i] + k[(i + 1) % n], -k[(i + 1) % n]])))).toBe(true);
  });

  test('refuses zeros and rectangles', () => {
    expect(refuses(dense([[0]]))).toBe(true);
    expect(refuses(dense([[1, 2]]))).toBe(true);
    expect(refuses(sparse(range(50).map(() => [])))).toBe(true);
  });

  test.each([1e-300, 1e300])('is unmoved by a common factor of %d', (factor) => {
    for (const plain of [grid(6), grid(2), families['dominant cyclic'](9, signed(1))]) {
      const rows = rescaled(
        plain,
        plain.map(() => factor),
        plain.map(() => 1),
      );
      expect(solveError(sparse(rows), rows)).toBeLessThan(1e-13);
    }
  });
});

describe('large sparse matrices', () => {
  const flopsToSolve = (rows, tolerance = 1e-9, scales?) => {
    const cost = zeroCost();
    expect(solveError(sparse(rows, rows.length, cost), rows, scales)).toBeLessThan(tolerance);
    return cost.flops;
  };

  test('cost the same on a grid when shuffled, rescaled or bordered', () => {
    const random = signed(2);
    const rows = grid(50);
    const plain = flopsToSolve(rows);
    // Elimination in the band would take 2·side⁴.
    expect(plain).toBeLessThan(0.4 * 2 * 50 ** 4);
    expect(flopsToSolve(shuffled(rows, random))).toBeLessThan(1.3 * plain);
    expect(flopsToSolve(bordered(rows, random, random))).toBeLessThan(1.3 * plain);
    expect(flopsToSolve(bordered(rows, random, (j) => +(j === 2500)))).toBeLessThan(1.3 * plain);
    const c = wildScales(2500, random);
    expect(flopsToSolve(rescaled(rows, wildScales(2500, random), c), 1e-9, c)).toBeLessThan(2 * plain);
  });

  test.each([1e-3, 1e-7, 1e-11, 0])('are solved with a border at %d from a fold', (gap) => {
    const n = 4000;
    const lowest = (size) => 2 - 2 * Math.cos(Math.PI / (size + 1));
    const blocks = [
      [tridiagonal(n, true, () => [-1, 2 + gap, -1]), 300],
      [tridiagonal(n, false, () => [-1, 2 - lowest(n) + gap, -1]), 300],
      // The null vector of this one decays by halves from the middle.
      [tridiagonal(n, false, (i) => [-1, (i === n / 2 ? 1 : 2.5) + gap, -1]), 500],
      [grid(40, 2 * lowest(40) - gap), 2500],
    ] as const;
    for (const [block, flopsPerRow] of blocks) {
      const rows = bordered(
        block,
        () => 1,
        (j) => (j < block.length ? 1 / block.length : 0),
      );
      expect(flopsToSolve(rows, 1e-8)).toBeLessThan(flopsPerRow * rows.length);
    }
  });

  test('stay linear when the diagonal is no use', () => {
    const n = 5000;
    for (const band of [
      [1, 0, 3],
      [3, 1e-9, 1],
      [1, 0.7, 1],
      [0, 0, 1],
    ]) {
      expect(flopsToSolve(tridiagonal(n, true, () => band))).toBeLessThan(2000 * n);
    }
    const arrow = range(n).map((i) =>
      i
        ? [
            [0, 1],
            [i, 2],
          ]
        : range(n).map((j) => [j, 1]),
    );
    expect(flopsToSolve(arrow)).toBeLessThan(100 * n);
  });

  test('follow values that change under one pattern', () => {
    const random = signed(3);
    const J = sparse(grid(20));
    for (const shift of [0, 3.9, 1, 4.001, 0]) {
      const rows = grid(20, shift).map((row) => row.map(([j, a]) => [j, a * (1 + 0.1 * random())]));
      expect(solveError(refill(J, rows), rows)).toBeLessThan(1e-9);
    }
  });

  test('share one plan for each pattern', () => {
    const { pattern } = sparse(grid(10));
    expect(diagonalPlan(pattern)).toBe(diagonalPlan(pattern));
  });
});

test.each([30, 150, 4000])(
  'periodic shooting over %d intervals, where pivoting lets entries grow, is solved',
  (intervals) => {
    // Wright 1993: x' = [[−1/6, 1], [1, −1/6]]·x in steps of 0.3, with x(0) + x(end) given.
    const [same, other] = [Math.cosh(0.3), Math.sinh(0.3)].map((entry) => -entry * Math.exp(-0.05));
    const n = 2 * intervals;
    const rows = range(n).map((i) =>
      i < 2
        ? [
            [i, 1],
            [n - 2 + i, 1],
          ]
        : [
            [i, 1],
            [i - 2, same],
            [(i - 2) ^ 1, other],
          ],
    );
    for (const matrix of [rows, transposed(rows, n)]) {
      expect(solveError(sparse(matrix), matrix)).toBeLessThan(1e-10);
      if (n < 1000) expect(solveError(dense(arrayOf(matrix)), matrix)).toBeLessThan(1e-10);
    }
  },
);

test('a factorization is counted once, and kept until the values change', () => {
  const cost = zeroCost();
  const J = createJacobian(2, 2, undefined, cost);
  const b = times(
    rowsOf([
      [0, 2],
      [4, 1],
    ]),
    [1, 3],
  );
  const out = new Float64Array(2);
  J.values.set([0, 2, 4, 1]);
  expect(J.factorized).toBe(false);
  J.solve(b, out);
  J.solveLeastSquares(b, out);
  expect([...out, J.factorized, J.determinantSign()]).toEqual([1, 3, true, -1]);
  expect(cost).toMatchObject({ factorizations: 1, solves: 2, products: 0 });
  J.changed();
  expect(J.factorized).toBe(false);
  J.solve(b, out);
  J.apply(b, out);
  expect(cost).toMatchObject({ factorizations: 2, solves: 3, products: 1 });
});
