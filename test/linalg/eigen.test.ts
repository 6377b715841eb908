import { describe, expect, test } from 'vitest';
import { zeroCost } from '../../src/linalg/cost.js';
import { eigenvalues, eigenvector } from '../../src/linalg/eigen/dense.js';
import { hessenbergEigenvalues } from '../../src/linalg/eigen/francis.js';
import { symmetricEigenpairs } from '../../src/linalg/eigen/symmetric.js';
import { toDense } from '../../src/linalg/jacobian/to-dense.js';
import { iterativeLinearization } from '../../src/linalg/krylov/iterative.js';
import { dot } from '../../src/linalg/vector.js';
import {
  arrayOf,
  dense,
  randomMatrix,
  range,
  relativeError,
  rowsOf,
  shuffled,
  signed,
  sparse,
  tridiagonal,
  wildScales,
} from './matrices.js';

const flat = (array) => Float64Array.from(array.flat());
const square = (n, entry) => range(n).map((i) => range(n).map((j) => entry(i, j)));
const product = (a, b) => square(a.length, (i, j) => a[i].reduce((sum, value, k) => sum + value * b[k][j], 0));
const cosines = (n) => range(n).map((k) => 2 * Math.cos(((n - k) * Math.PI) / (n + 1)));

function spectrum(array) {
  const { re, im } = eigenvalues(flat(array), array.length);
  return [...re].map((value, k) => [value, im[k]]);
}

/** The furthest that an expected eigenvalue lies from a computed one of its own, in units of `size`. */
function mismatch(array, expected, size = (_re, _im) => 1) {
  const left = spectrum(array);
  return Math.max(
    ...expected.map(([re, im]) => {
      const distances = left.map(([a, b]) => Math.hypot(a - re, b - im));
      const least = Math.min(...distances);
      left.splice(distances.indexOf(least), 1);
      return least / size(re, im);
    }),
  );
}

function reflected(array, random) {
  const v = array.map(random);
  const squares = v.reduce((sum, value) => sum + value * value, 0);
  const mirror = square(v.length, (i, j) => Number(i === j) - (2 * v[i] * v[j]) / squares);
  return product(product(mirror, array), mirror);
}

function forSeeds(count, check) {
  for (let seed = 1; seed <= count; seed++) check(signed(seed), seed);
}

test('toDense gives the entries, by products only where none are stored', () => {
  const cost = zeroCost();
  const array = [
    [1, 0, 2],
    [0, 3, 0],
  ];
  const stored = [dense(array, cost), sparse(rowsOf(array), 3, cost)];
  for (const J of stored) expect(toDense(J)).toEqual(flat(array));
  expect(cost.products).toBe(0);
  expect(toDense(iterativeLinearization(stored[0], cost))).toEqual(flat(array));
});

describe('eigenvalues', () => {
  test('of a skew matrix of order 3 are 0 and ±i times the length of its axis', () => {
    forSeeds(300, (random, seed) => {
      const [a, b, c] = seed === 1 ? [1, 0, 1] : [random(), random(), seed % 2 ? random() : 0];
      const axis = Math.hypot(a, b, c);
      const skew = square(3, (i, j) => Math.sign(j - i) * [0, a, b, c][i === j ? 0 : i + j]);
      const expected = [-axis, 0, axis].map((im) => [0, im]);
      expect(mismatch(skew, expected)).toBeLessThan(1e-14);
    });
  });

  test('of any matrix of −1, 0 and 1 have the traces of its powers as their power sums', () => {
    forSeeds(300, (random, seed) => {
      const n = 2 + (seed % 7);
      const entries = square(n, () => Math.round(0.8 * random()));
      const array = seed % 2 ? entries : square(n, (i, j) => entries[i][j] - entries[j][i]);
      const found = spectrum(array);
      for (let k = 1, power = array; k <= 4; k++, power = product(power, array)) {
        const sum = found.reduce(
          (all, [re, im]) => all + Math.hypot(re, im) ** k * Math.cos(k * Math.atan2(im, re)),
          0,
        );
        expect(Math.abs(power.reduce((rest, row, i) => rest - row[i], sum))).toBeLessThan(1e-10);
      }
    });
  });

  test('of a cyclic shift, on which the usual shifts make no progress, are the roots of unity', () => {
    for (let n = 1; n <= 24; n++) {
      const roots = range(n).map((k) => [Math.cos((2 * Math.PI * k) / n), Math.sin((2 * Math.PI * k) / n)]);
      const shift = square(n, (i, j) => Number(i === (j + 1) % n));
      expect(mismatch(shift, roots)).toBeLessThan(1e-13);
    }
  });

  test('of a companion matrix are the roots of its polynomial', () => {
    forSeeds(50, (random, seed) => {
      const roots = range(2 + (seed % 6)).map((k) => Math.sign(random()) * 4 ** (k + random() / 4));
      const coefficients = roots.reduce(
        (c, root) => c.concat(0).map((value, k) => value - root * (c[k - 1] ?? 0)),
        [1],
      );
      const companion = square(roots.length, (i, j) => (i === 0 ? -coefficients[j + 1] : Number(i === j + 1)));
      const expected = roots.map((root) => [root, 0]);
      expect(mismatch(companion, expected, Math.hypot)).toBeLessThan(1e-11);
    });
  });

  test('of a hidden Jordan block of order n are right to the n-th root of rounding', () => {
    forSeeds(60, (random, seed) => {
      const n = 2 + (seed % 5);
      const value = seed % 2 ? 0 : random();
      const jordan = square(n, (i, j) => (i === j ? value : Number(j === i + 1)));
      expect(mismatch(reflected(jordan, random), new Array(n).fill([value, 0]))).toBeLessThan(1e-14 ** (1 / n));
    });
  });

  test('of a graded matrix keep their digits, however small and in any order of the unknowns', () => {
    forSeeds(40, (random, seed) => {
      // A triangular matrix with graded rows, under a similarity that keeps the grading.
      const n = 3 + (seed % 3);
      const rates = range(n).map((k) => Math.sign(random()) * 1e6 ** -k);
      const upper = square(n, (i, j) => (j < i ? 0 : rates[i] * (i === j ? 1 : random())));
      const weights = rates.map((_, k) => (k ? 1e-6 * random() : 0));
      const mix = square(n, (i, j) => (i === j ? 1 : i === j + 1 ? weights[i] : 0));
      const unmix = square(n, (i, j) => (j > i ? 0 : weights.slice(j + 1, i + 1).reduce((all, w) => -all * w, 1)));
      const graded = product(product(mix, upper), unmix);
      const order = shuffled(range(n), random);
      const array = square(n, (i, j) => graded[order[i]][order[j]]);
      const expected = rates.map((rate) => [rate, 0]);
      expect(mismatch(array, expected, Math.hypot)).toBeLessThan(1e-9);
    });
  });

  test('do not depend on the units of the unknowns, or of time', () => {
    forSeeds(10, (random) => {
      const [scales, rate] = [wildScales(8, random), 10 ** (200 * random())];
      const array = reflected(arrayOf(tridiagonal(8, false, () => [-1, 0.5, 1])), random);
      const scaled = square(8, (i, j) => (rate * array[i][j] * scales[i]) / scales[j]);
      const expected = cosines(8).map((im) => [0.5 * rate, im * rate]);
      expect(mismatch(scaled, expected, () => rate)).toBeLessThan(1e-12);
    });
  });

  test('of strong convection are real, though rounding in the given units would spread them over an ellipse', () => {
    const expected = cosines(80).map((value) => [2 * value, 0]);
    expect(mismatch(arrayOf(tridiagonal(80, false, () => [8, 0, 0.5])), expected)).toBeLessThan(1e-12);
  });

  test('are not moved by a huge one-way coupling', () => {
    const array = square(4, (i, j) => (i >> 1 === j >> 1 ? 1 + Number(i === j) : i > j ? 1e24 : 0));
    const expected = [1, 1, 3, 3].map((re) => [re, 0]);
    expect(mismatch(array, expected)).toBeLessThan(1e-14);
  });

  test('are not given if an entry is not finite, or the sweeps run out', () => {
    expect(eigenvalues(Float64Array.of(1, Number.NaN, 0, 3), 2)).toBeUndefined();
    expect(symmetricEigenpairs(Float64Array.of(1, Infinity, Infinity, 3), 2)).toBeUndefined();
    expect(hessenbergEigenvalues(flat(square(4, (i, j) => Number(i === (j + 1) % 4))), 4, 5)).toBeUndefined();
  });
});

test('right and left eigenvectors have small residuals, also at a defective or repeated eigenvalue', () => {
  forSeeds(45, (random, seed) => {
    const n = 1 + (seed % 14);
    const jordan = square(n, (i, j) => Number(j === i + 1));
    const array = [randomMatrix(n, n, random), reflected(jordan, random), square(n, (i, j) => Number(i === j))][
      seed % 3
    ];
    for (const [re, im] of spectrum(array)) {
      for (const side of ['right', 'left'] as const) {
        const x = eigenvector(flat(array), n, re, im, side);
        const times = (i, part) =>
          range(n).reduce((sum, j) => sum + (side === 'right' ? array[i][j] : array[j][i]) * x[2 * j + part], 0);
        const residual = range(n).flatMap((i) => [
          times(i, 0) - re * x[2 * i] + im * x[2 * i + 1],
          times(i, 1) - re * x[2 * i + 1] - im * x[2 * i],
        ]);
        expect(Math.hypot(...residual, dot(x, x) - 1)).toBeLessThan(1e-11);
      }
    }
  });
});

test('a symmetric matrix has ascending eigenvalues, and orthonormal eigenvectors even where they repeat', () => {
  forSeeds(16, (random, n) => {
    const values = n % 2 ? cosines(n) : range(n).map((k) => (k >> 2) - 1);
    const diagonal = square(n, (i, j) => (i === j ? values[i] : 0));
    const array = reflected(reflected(diagonal, random), random);
    const pairs = symmetricEigenpairs(flat(array), n);
    expect(Math.hypot(...pairs.map(({ value }, k) => value - values[k]))).toBeLessThan(1e-13);
    const sum = (weight) =>
      square(n, (i, j) => pairs.reduce((all, p) => all + weight(p) * p.vector[i] * p.vector[j], 0));
    expect(Math.hypot(...flat(sum(({ value }) => value)).map((entry, k) => entry - array.flat()[k]))).toBeLessThan(
      1e-13,
    );
    expect(relativeError(flat(sum(() => 1)), flat(square(n, (i, j) => Number(i === j))))).toBeLessThan(1e-13);
  });
});
