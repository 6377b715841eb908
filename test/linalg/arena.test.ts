import { LuDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { zeroCost } from '../../src/linalg/cost.js';
import { createJacobian } from '../../src/linalg/jacobian/stored-jacobian.js';
import { arenaOf, closeArena, openArena, runVector, sharedVector } from '../../src/linalg/kernels/arena.js';
import { twistedLu } from '../../src/linalg/lu/twisted.js';
import { dominantThroughout } from '../../src/linalg/storage/dominance.js';
import { tridiagonalShape } from '../../src/linalg/storage/tridiagonal-shape.js';
import * as vector from '../../src/linalg/vector.js';
import { arrayOf, type Rows, randomVector, range, refill, signed, sparse, times } from './matrices.js';

let latest = zeroCost();

/** A run with an arena, which ends the one before. */
function arenaRun() {
  closeArena(latest);
  const cost = zeroCost();
  latest = cost;
  openArena(cost, 100_000, 1000);
  const put = (values) => {
    const inside = runVector(values.length, cost);
    inside.set(values);
    expect(arenaOf(inside)).toBeDefined();
    return inside;
  };
  const matrix = (rows: Rows) =>
    refill(createJacobian(rows.length, rows.length, sparse(rows).pattern, cost, undefined, true), rows);
  return { cost, put, matrix };
}

/** Row i holds `entries(i)`: before, on and after the diagonal. */
const band = (n, cyclic, entries): Rows =>
  range(n).map((i) =>
    entries(i).flatMap((a, k) => (cyclic || (i + k > 0 && i + k <= n) ? [[(i + k - 1 + n) % n, a]] : [])),
  );

const shapes = [256, 257, 258, 259].flatMap((n) => [false, true].map((cyclic) => ({ n, cyclic })));

test('an arena is passed on only once its run has ended, as zeros, and gives plain arrays when it is full', () => {
  const [first, second, third] = [zeroCost(), zeroCost(), zeroCost()];
  openArena(first, 1000, 300);
  const used = runVector(600, first).fill(7);
  expect(arenaOf(runVector(600, first))).toBeUndefined();
  openArena(second, 1000, 300);
  expect(runVector(600, second).buffer).not.toBe(used.buffer);
  closeArena(first);
  expect(arenaOf(runVector(300, first))).toBeUndefined();
  openArena(third, 1000, 300);
  const [a, b] = [runVector(300, third), sharedVector('value', 299, third)];
  expect(arenaOf(used, a, b)).toBeDefined();
  expect([...a, ...b].every((value) => value === 0)).toBe(true);
  expect(sharedVector('value', 300, third).byteOffset).toBe(b.byteOffset);
  expect(sharedVector('point', 300, third).byteOffset).not.toBe(b.byteOffset);
});

test.each([256, 257, 258, 259])('kernels on %i numbers give what JavaScript does, and write nothing further', (n) => {
  const random = signed(n);
  for (const odd of [0.5, 0, 9, Number.NaN, -Infinity]) {
    for (const place of [0, 1, n - 2, n - 1]) {
      const { put } = arenaRun();
      const [a, b] = [randomVector(n, random), randomVector(n, random)];
      a[place] = odd;
      // Each is the head of a longer vector, as x is of a point.
      const inside = (values) => put([...values, Number.NaN]).subarray(0, n);
      const outcomes = [Float64Array.from.bind(Float64Array), inside].map((make) => {
        const [u, v, ones] = [a, b, b.map(() => 1)].map((values) => make(values));
        const read = [vector.dot(u, v), vector.maxNorm(u), vector.allFinite(u), vector.allWithin(u, 2, ones)];
        const positive = make(a.map((value, j) => (j === place ? -value : 1)));
        read.push(vector.anyOpposite(positive, ones), vector.allWithin(ones, 1, make(positive.map(Math.abs))));
        vector.largerMagnitudes(u, v, ones);
        vector.addScaled(u, 0.3, v, u);
        vector.scaleInto(-3, v, v);
        return [read, ...[u, v, ones].map((values) => [...values].join())];
      });
      expect(outcomes[1]).toEqual(outcomes[0]);
    }
  }
  const y = arenaRun().put(range(n + 1));
  vector.scaleInto(0, y, y, n);
  expect([...y.slice(-2)]).toEqual([0, n]);
});

describe.each(shapes)('a tridiagonal matrix of order $n, cyclic: $cyclic', ({ n, cyclic }) => {
  const random = signed(n);
  const lu = (J) => twistedLu(J.values, tridiagonalShape(J.pattern), J.cost) ?? expect.unreachable();

  test('has the products and norms of its entries', () => {
    const { put, matrix } = arenaRun();
    const rows = band(n, cyclic, () => range(3).map(random));
    const [J, plain] = [matrix(rows), sparse(rows)];
    const [v, out, other] = [0, 1, 2].map(() => put(randomVector(n, random)));
    const expected = new Float64Array(n);
    for (const product of ['apply', 'applyTranspose', 'applyAbsolute']) {
      J[product](v, out);
      plain[product](v.slice(), expected);
      expect([...out]).toEqual([...expected]);
    }
    expect(J.squaredNorms(out, other)).toBe(true);
    plain.columnNorms(expected);
    const ofRows = rows.map((row) => row.reduce((sum, [, a]) => sum + a * a, 0));
    expect(
      Math.max(...ofRows.map((sum, i) => Math.abs(sum - out[i]) + Math.abs(expected[i] ** 2 - other[i]))),
    ).toBeLessThan(1e-14);
  });

  test.each([
    ['fill that decays', () => [0.01 * random(), Math.sign(random()), 0.01 * random()]],
    ['fill that reaches the middle', () => [-1, 2.0001, -1]],
    ['signs that alternate', (i) => [-1.01, 2.001, -0.99].map((a) => (i % 3 ? a : -a))],
  ])('is solved from both ends, with %s, in any units', (_, entries) => {
    const { put, matrix } = arenaRun();
    const [rowScale, scale] = [0, 1].map(() => range(n).map(() => 2 ** Math.round(60 * random())));
    const rows = band(n, cyclic, entries);
    const J = matrix(rows.map((row, i) => row.map(([j, a]) => [j, (rowScale[i] * a) / scale[j]])));
    const x = randomVector(n, random);
    const b = times(rows, x).map((value, i) => value * rowScale[i]);
    const error = (out) => Math.max(...x.map((value, j) => Math.abs(out[j] / scale[j] - value)));
    const [factors, first, second, outside] = [lu(J), put(b), put(x), x.slice()];
    expect(factors.factorAndSolve(first, first)).toBe(true);
    factors.solve(put(b), second);
    factors.solve(b, outside);
    expect(Math.max(...[first, second, outside].map(error))).toBeLessThan(1e-10);
    const { determinant } = new LuDecomposition(new Matrix(arrayOf(rows)));
    const ofScales = range(n).reduce((sum, i) => sum + Math.log(rowScale[i] / scale[i]), 0);
    expect(factors.determinantSign()).toBe(Math.sign(determinant));
    expect(factors.logDeterminant() - ofScales).toBeCloseTo(Math.log(Math.abs(determinant)), 8);
  });

  test('is left to pivoting if any one row needs it, and refused if singular or not finite', () => {
    for (const row of [0, 1, (n >> 1) - 1, n >> 1, (n >> 1) + 1, n - 1]) {
      const { put, matrix } = arenaRun();
      const withRow = (entries) => band(n, cyclic, (i) => (i === row ? entries : [1, 4, 1]));
      const [x, out] = [randomVector(n, random), put(range(n))];
      const rows = withRow([1, 1e-13, 1]);
      expect(matrix(rows).solve(put(times(rows, x)), out)).toBe(true);
      expect(Math.max(...x.map((value, j) => Math.abs(out[j] - value)))).toBeLessThan(1e-12);
      for (const entries of [
        [0, 0, 0],
        [1, Infinity, 1],
        [Number.NaN, 4, Number.NaN],
      ])
        expect(matrix(withRow(entries)).solve(put(x), out)).toBe(false);
      x[row] = Number.NaN;
      expect(matrix(withRow([1, 4, 1])).solve(put(x), out)).toBe(false);
    }
    // Each row sums to 0.
    const laplacian = band(n, cyclic, (i) => [-0.7, cyclic || (i > 0 && i < n - 1) ? 1.4 : 0.7, -0.7]);
    expect(arenaRun().matrix(laplacian).determinantSign()).toBe(0);
  });

  test('is dominant throughout only if every row is', () => {
    for (const row of [0, 1, n - 2, n - 1]) {
      const { cost, matrix } = arenaRun();
      const withDiagonal = (a) => matrix(band(n, cyclic, (i) => [1, i === row ? a : 3, 1]));
      const holds = (a, b) => dominantThroughout(withDiagonal(a), withDiagonal(b), new Uint8Array(n), cost);
      expect([holds(3, 4), holds(-3, -4), holds(3, -3), holds(1, 3), holds(3, 1), holds(1e5, 3)]).toEqual([
        true,
        true,
        false,
        false,
        false,
        false,
      ]);
    }
  });
});
