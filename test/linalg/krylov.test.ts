import { describe, expect, test } from 'vitest';
import { zeroCost } from '../../src/linalg/cost.js';
import { Gmres } from '../../src/linalg/krylov/gmres.js';
import { iterativeLinearization } from '../../src/linalg/krylov/iterative.js';
import { Lsqr } from '../../src/linalg/krylov/lsqr.js';
import {
  dense,
  grid,
  randomVector,
  range,
  relativeError,
  signed,
  sparse,
  times,
  tridiagonal,
  withSingularValues,
} from './matrices.js';

const random = signed(1);
/** GMRES makes no progress on a cyclic shift until its last step. */
const shift = (n) => range(n).map((i) => [[(i + 1) % n, 1]]);
const unit = (n) => Float64Array.from(range(n), (i) => +(i === 0));

describe('GMRES', () => {
  test.each([5, 30, 200])('solves with a restart of %d', (restart) => {
    const rows = grid(12);
    const x = randomVector(144, random);
    const out = new Float64Array(144).fill(7);
    expect(new Gmres(144, zeroCost(), restart).solve(sparse(rows), times(rows, x), out, 1e-12, 2000)).toBe(true);
    expect(relativeError(out, x)).toBeLessThan(1e-9);
  });

  test('takes one product for each distinct eigenvalue, and one in all with an exact preconditioner', () => {
    const cost = zeroCost();
    const rows = range(30).map((i) => [[i, 1 + (i % 3)]]);
    const [A, gmres, x, out] = [sparse(rows, 30, cost), new Gmres(30, cost), randomVector(30, random), unit(30)];
    gmres.solve(A, times(rows, x), out, 1e-12, 100);
    expect(cost).toMatchObject({ products: 3, solves: 1 });
    gmres.solve(A, times(rows, x), out, 1e-12, 100, (r, z) => A.solve(r, z));
    expect(cost.products).toBe(4);
    expect(relativeError(out, x)).toBeLessThan(1e-14);
  });

  test('gives up after one fruitless cycle', () => {
    const cost = zeroCost();
    expect(new Gmres(50, cost, 10).solve(sparse(shift(50), 50, cost), unit(50), unit(50), 1e-8, 1000)).toBe(false);
    expect(cost.products).toBe(10);
  });

  test('claims no solution where there is none', () => {
    const out = new Float64Array(2);
    const gmres = new Gmres(2, zeroCost());
    expect(
      gmres.solve(
        dense([
          [1, 0],
          [0, 0],
        ]),
        Float64Array.of(1, 1),
        out,
        1e-8,
        50,
      ),
    ).toBe(false);
    expect(out[0]).toBeCloseTo(1, 12);
    expect(
      gmres.solve(
        dense([
          [1, Number.NaN],
          [0, 1],
        ]),
        Float64Array.of(1, 1),
        out,
        1e-8,
        50,
      ),
    ).toBe(false);
    for (const n of range(40).map((k) => k + 2)) {
      const { array } = withSingularValues(
        n,
        n,
        range(n - 1).map(() => 2 + random()),
        random,
      );
      const b = randomVector(n, random);
      expect(new Gmres(n, zeroCost(), n).solve(dense(array), b, b.slice(), 1e-10, 4 * n)).toBe(false);
    }
  });
});

describe('LSQR', () => {
  test.each([
    [20, 8, 8],
    [8, 20, 8],
    [15, 15, 6],
  ])('minimises at %d × %d and rank %d', (m, n, rank) => {
    const { array, minimiser } = withSingularValues(
      m,
      n,
      range(rank).map((k) => 1 + k),
      random,
    );
    const [lsqr, b, out] = [new Lsqr(m, n, zeroCost()), randomVector(m, random), new Float64Array(n)];
    expect(lsqr.solve(dense(array), b, out, 1e-12, 100)).toBe(true);
    expect(relativeError(out, minimiser(b))).toBeLessThan(1e-9);
    const scale = out.map(() => 100 ** random());
    const scaled = dense(array.map((row) => row.map((a, j) => a * scale[j])));
    expect(lsqr.solve(scaled, b, out, 1e-12, 100, 3, scale)).toBe(true);
    expect(
      relativeError(
        out.map((x, j) => x * scale[j]),
        minimiser(b, 3),
      ),
    ).toBeLessThan(1e-9);
  });
});

describe.each([true, false])('an iterative linearization with transposable = %s', (transposable) => {
  const linearize = (J, cost = zeroCost()) => {
    const applyTranspose = (w, out) => (transposable ? J.applyTranspose(w, out) : expect.unreachable());
    const operator = { rows: J.rows, columns: J.columns, transposable, apply: J.apply.bind(J), applyTranspose };
    return iterativeLinearization(operator, cost);
  };

  test('solves where GMRES stagnates, in one counted solve and with no factorization', () => {
    const cost = zeroCost();
    const out = new Float64Array(300);
    expect(linearize(sparse(shift(300)), cost).solve(unit(300), out)).toBe(true);
    expect(relativeError(times(shift(300), out), unit(300))).toBeLessThan(1e-10);
    expect(cost).toMatchObject({ solves: 1, factorizations: 0 });
  });

  test('refuses what has no solution, and gives its least-squares one', () => {
    const J = linearize(
      dense([
        [1, 1],
        [1, 1],
      ]),
    );
    const out = new Float64Array(2);
    expect(J.solve(Float64Array.of(1, 3), out)).toBe(false);
    expect(J.solveLeastSquares(Float64Array.of(1, 3), out)).toBe(true);
    expect(relativeError(out, [1, 1])).toBeLessThan(1e-10);
    expect(linearize(dense([[Number.NaN]])).solveLeastSquares(unit(1), unit(1))).toBe(false);
  });

  test('finds the column norms to within a factor of two', () => {
    const out = new Float64Array(100);
    linearize(sparse(tridiagonal(100, true, () => [2, 1, 2]))).columnNorms(out);
    expect(Math.min(...out)).toBeGreaterThan(1.5);
    expect(Math.max(...out)).toBeLessThan(6);
  });
});
