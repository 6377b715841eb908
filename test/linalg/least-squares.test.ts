import { describe, expect, test } from 'vitest';
import { zeroCost } from '../../src/linalg/cost.js';
import {
  arrayOf,
  dense,
  forAllSizes,
  grid,
  randomMatrix,
  randomVector,
  range,
  relativeError,
  rescaled,
  rowsOf,
  signed,
  sparse,
  times,
  transposed,
  tridiagonal,
  wildScales,
  withSingularValues,
} from './matrices.js';

const forAllShapes = (check) => forAllSizes(40, 25, check);

function solved(J, b, damping = 0, scale?) {
  const out = new Float64Array(J.columns).fill(7);
  expect(damping ? J.solveDamped(b, damping, out, scale) : J.solveLeastSquares(b, out)).toBe(true);
  return out;
}

describe('dense least squares', () => {
  test('is the Moore–Penrose solution at any shape and rank', () => {
    forAllShapes((m, n, random) => {
      const full = Math.min(m, n);
      for (const rank of [1, Math.ceil(full / 2), full]) {
        const { array, minimiser } = withSingularValues(
          m,
          n,
          range(rank).map(() => 10 ** random()),
          random,
        );
        const b = randomVector(m, random);
        expect(relativeError(solved(dense(array), b), minimiser(b))).toBeLessThan(1e-10);
      }
    });
  });

  test('keeps the full rank of a wildly scaled matrix', () => {
    forAllShapes((m, n, random) => {
      const rows = rowsOf(randomMatrix(m + n, n, random));
      const c = wildScales(n, random);
      const x = randomVector(n, random);
      const ones = range(m + n).map(() => 1);
      const tall = rescaled(rows, ones, c);
      const found = solved(sparse(tall, n), times(rows, x));
      expect(
        relativeError(
          found.map((value, j) => value * c[j]),
          x,
        ),
      ).toBeLessThan(1e-10);
      // A vector in the row space is the shortest solution for its own image.
      const wide = transposed(tall, n);
      const shortest = times(rows, x);
      expect(relativeError(solved(sparse(wide, m + n), times(wide, shortest)), shortest)).toBeLessThan(1e-10);
      const weighted = rescaled(rows, wildScales(m + n, random), ones);
      expect(relativeError(solved(sparse(weighted, n), times(weighted, x)), x)).toBeLessThan(1e-8);
    });
  });

  test('is accurate under damping, however slight, when ill-conditioned', () => {
    forAllShapes((m, n, random) => {
      const full = Math.min(m, n);
      const { array, minimiser } = withSingularValues(
        m,
        n,
        range(full).map((k) => 1e-9 ** (k / full)),
        random,
      );
      const b = times(rowsOf(array), randomVector(n, random));
      const scale = Float64Array.from(wildScales(n, random));
      const J = dense(array);
      const scaled = dense(array.map((row) => row.map((a, j) => a * scale[j])));
      for (const damping of [1e6, 1, 1e-10, 1e-15, 1e-30]) {
        const expected = minimiser(b, damping);
        expect(relativeError(solved(J, b, damping), expected)).toBeLessThan(1e-6);
        expect(
          relativeError(
            solved(scaled, b, damping, scale).map((x, j) => x * scale[j]),
            expected,
          ),
        ).toBeLessThan(1e-6);
      }
    });
  });

  test('gives 0 for a matrix of zeros, and for an empty column with no scale', () => {
    expect([
      ...solved(
        dense([
          [0, 0],
          [0, 0],
        ]),
        Float64Array.of(1, 2),
      ),
    ]).toEqual([0, 0]);
    const found = solved(
      dense([
        [1, 0],
        [0, 0],
      ]),
      Float64Array.of(4, 2),
      1,
      Float64Array.of(1, 0),
    );
    expect(relativeError(found, [2, 0])).toBeLessThan(1e-15);
  });

  test('takes work in proportion to the rank', () => {
    const n = 300;
    const cost = zeroCost();
    const J = dense(
      range(n).map(() => range(n).map(() => 2 / n)),
      cost,
    );
    expect(
      relativeError(
        solved(J, new Float64Array(n).fill(1)),
        range(n).map(() => 0.5),
      ),
    ).toBeLessThan(1e-13);
    expect(cost.flops).toBeLessThan(20 * n * n);
  });

  test('keeps the factor while nothing changes, and the Gram matrix while only the damping does', () => {
    const cost = zeroCost();
    const random = signed(1);
    const [m, n] = [400, 120];
    const array = randomMatrix(m, n, random);
    const J = dense(array, cost);
    const x = randomVector(n, random);
    const b = times(rowsOf(array), x);
    expect(relativeError(solved(J, b, 1e-14), x)).toBeLessThan(1e-12);
    solved(J, b, 1e-14);
    expect(cost).toMatchObject({ factorizations: 1, solves: 2 });
    cost.flops = 0;
    solved(J, b, 2);
    expect(cost.factorizations).toBe(2);
    expect(cost.flops).toBeLessThan((m * n * n) / 2);
    J.values.set(J.values.map((a) => 2 * a));
    J.changed();
    expect(
      relativeError(
        solved(J, b, 1e-14),
        x.map((value) => value / 2),
      ),
    ).toBeLessThan(1e-12);
  });
});

describe('sparse least squares', () => {
  const ring = (n) => tridiagonal(n, true, () => [-1, 2, -1]);
  const band = (n) => tridiagonal(n, true, (i) => [Math.sin(i), 3, Math.cos(i)]);
  const full = (n) => range(n).map((j) => [j, 1 + 0.5 * Math.sin(j)]);
  const differences = (n) =>
    range(n).map((i) => [
      [i, 1],
      [(i + 1) % n, -1],
    ]);
  const shapes = {
    regular: (n) => [band(n), n],
    'spread out': (n) => [band(n).map((row) => row.map(([j, a]) => [(j * 37) % n, a])), n],
    tall: (n) => [[...band(n), ...ring(n)], n],
    wide: (n) => [band(n).slice(9), n],
    'tall with a dense row': (n) => [[...band(n), full(n)], n],
    'wide with a dense column': (n) => [transposed([...band(n), full(n)], n), n + 1],
    'square with a dense row': (n) => [[...band(n).slice(1), full(n)], n],
    singular: (n) => [differences(n), n],
    'half empty': (n) => [band(n).map((row, i) => row.map(([j, a]) => [j, a * (i % 2)])), n],
    'with every row twice': (n) => [
      range(n).map((i) => [
        [i & ~1, 0.1 * (1 + (i % 2))],
        [i | 1, 0.3 * (1 + (i % 2))],
        [(i | 1) + 1, 0.2 * (1 + (i % 2))],
      ]),
      n + 1,
    ],
    'tall and deficient': (n) => [[...differences(n), ...ring(n)], n],
  };

  test.each(Object.entries(shapes))('agrees with dense QR when %s', (_, make) => {
    const [rows, columns] = make(170);
    const random = signed(4);
    const b = randomVector(rows.length, random);
    const scale = randomVector(columns, random).map((value) => 10 ** value);
    const [J, reference] = [sparse(rows, columns), dense(arrayOf(rows, columns))];
    expect(relativeError(solved(J, b), solved(reference, b))).toBeLessThan(1e-9);
    for (const damping of [10, 1e-6]) {
      expect(relativeError(solved(J, b, damping, scale), solved(reference, b, damping, scale))).toBeLessThan(1e-7);
    }
  });

  test.each(Object.entries(shapes))('takes linear work when %s', (_, make) => {
    const [rows, columns] = make(3000);
    const cost = zeroCost();
    const J = sparse(rows, columns, cost);
    const shortest = times(transposed(rows, columns), randomVector(rows.length, signed(5)));
    for (const damping of [0, 1e-16, 1e-40]) {
      cost.flops = 0;
      expect(relativeError(solved(J, times(rows, shortest), damping), shortest)).toBeLessThan(1e-6);
      expect(cost.flops).toBeLessThan(2e4 * columns);
    }
  });

  test('keeps the full rank under wild scales', () => {
    const random = signed(6);
    const n = 400;
    for (const rows of [
      [...grid(20), ...band(n)],
      [...grid(20), full(n)],
    ]) {
      const c = wildScales(n, random);
      const x = randomVector(n, random);
      const tall = rescaled(
        rows,
        rows.map(() => 1),
        c,
      );
      const image = times(rows, x);
      expect(
        relativeError(
          solved(sparse(tall, n), image).map((value, j) => value * c[j]),
          x,
        ),
      ).toBeLessThan(1e-9);
      const wide = transposed(tall, n);
      expect(relativeError(solved(sparse(wide, rows.length), times(wide, image)), image)).toBeLessThan(1e-9);
    }
  });

  test('stays accurate where the normal equations are singular to working precision', () => {
    const rows = tridiagonal(30000, false, () => [-1, 2, -1]);
    const x = Float64Array.from(rows, (_, i) => Math.sin(i / 9000));
    expect(relativeError(solved(sparse(rows), times(rows, x), 1e-30), x)).toBeLessThan(1e-6);
  });
});
