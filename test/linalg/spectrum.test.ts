import { expect, test } from 'vitest';
import { zeroCost } from '../../src/linalg/cost.js';
import { enclosureOf } from '../../src/linalg/eigen/enclosure.js';
import { isUnstable } from '../../src/linalg/eigen/spectrum.js';
import { SpectrumFinder } from '../../src/linalg/eigen/spectrum-finder.js';
import { sparseEntries } from '../../src/linalg/entries.js';
import { patternFromRows, positionOf } from '../../src/linalg/pattern.js';
import { grid, type Rows, range, rowsOf, tridiagonal } from './matrices.js';

function entriesOf(rows: Rows) {
  const columns = rows.map((row) => row.map(([j]) => j));
  const entries = sparseEntries(patternFromRows(columns, rows.length));
  for (const [i, row] of rows.entries())
    for (const [j, a] of row) entries.values[positionOf(entries.pattern, i, j)] += a;
  return entries;
}

function spectrumOf(rows: Rows, cost = zeroCost(), finder = new SpectrumFinder(cost)) {
  const entries = entriesOf(rows);
  const { eigenvalues, doubt } = finder.spectrumOf({ entries, errors: entries.values.map(() => 0), accuracy: 1e-11 });
  return { unstable: eigenvalues.filter(isUnstable), doubt };
}

/** Expects these unstable real parts, with no doubt and for far less work than all eigenvalues would take. */
function expectUnstable(rows: Rows, realParts, digits = 6) {
  const cost = zeroCost();
  const { unstable, doubt } = spectrumOf(rows, cost);
  const expected = realParts.filter((re) => re > 0).sort((a, b) => b - a);
  expect([unstable.length, doubt]).toEqual([expected.length, undefined]);
  for (const [k, re] of expected.entries()) expect(unstable[k].re).toBeCloseTo(re, digits);
  expect(cost.flops).toBeLessThan(2 * rows.length ** 3);
}

const cosines = (n) => range(n).map((k) => 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)));
const diffusion = (n, growth) => tridiagonal(n, false, () => [n * n, growth - 2 * n * n, n * n]);

test.each([-1, 100, 2e4])('diffusion with the growth rate %d has all its unstable modes found', (growth) => {
  const rates = cosines(600).map((value) => growth + 600 ** 2 * (value - 2));
  expectUnstable(diffusion(600, growth), rates, 5);
});

test('strong convection is stable until its real eigenvalues say otherwise, whatever its pseudospectrum', () => {
  for (const growth of [0.9, 1.001]) {
    const rates = cosines(400).map((value) => growth - 5 + 2 * value);
    expectUnstable(
      tridiagonal(400, false, () => [4, growth - 5, 1]),
      rates,
    );
  }
});

test('convection round a ring has travelling waves', () => {
  const rates = range(400).map((k) => 0.002 - 2 + 2 * Math.cos((2 * Math.PI * k) / 400));
  expectUnstable(
    tridiagonal(400, true, () => [1.2, 0.002 - 2, 0.8]),
    rates,
  );
});

test('both copies of each double eigenvalue on a square are found', () => {
  const rates = cosines(20).flatMap((first) => cosines(20).map((second) => 0.35 - 4 + first + second));
  const rows = grid(20).map((row, i) => row.map(([j]) => [j, i === j ? 0.35 - 4 : 1]));
  expectUnstable(rows, rates);
});

test.each([1e2, 1e5, 1e8])('a barely unstable pair of frequency %d is found beside a stable continuum', (frequency) => {
  const rows = diffusion(400, 0);
  rows[7].push([400, 1e-6]);
  rows.push(
    [
      [7, 1e-6],
      [400, 1],
      [401, frequency],
    ],
    [
      [400, -frequency],
      [401, 1],
    ],
  );
  expectUnstable(rows, [1, 1], 3);
});

/** x″ = Δx − x − damping·x′. Every mode has the real part −damping/2. */
const oscillators = (n, damping) =>
  tridiagonal(n, false, () => [1, -3, 1]).flatMap((row, i) => [
    [[2 * i + 1, 1]],
    [...row.map(([j, a]) => [2 * j, a]), [2 * i + 1, -damping]],
  ]);

test('a weakly damped chain is counted from all its eigenvalues, or else is in doubt', () => {
  expect(spectrumOf(oscillators(50, -1e-4)).unstable).toHaveLength(100);
  expect(spectrumOf(oscillators(50, 0))).toEqual({ unstable: [], doubt: undefined });
  expect(spectrumOf(oscillators(510, 1e-2)).doubt).toMatch(/could not rule out/);
});

test('a multiple zero that rounding has split is not unstable, and a double eigenvalue off the axis is', () => {
  // The companion matrix of (λ − root)ᵏ, less `shift` on its diagonal.
  const companion = (order, root, shift) => {
    const binomial = range(order).reduce((c) => c.concat(0).map((value, k) => value - root * (c[k - 1] ?? 0)), [1]);
    return rowsOf(
      range(order).map((i) =>
        range(order).map((j) => (i ? Number(i === j + 1) : -binomial[j + 1]) - (i === j ? shift : 0)),
      ),
    );
  };
  for (const root of [0.1, 0.7, 1.3, 11]) {
    for (const order of [2, 3])
      expect(spectrumOf(companion(order, root, root))).toEqual({ unstable: [], doubt: undefined });
    expect(spectrumOf(companion(2, root, 0)).unstable).toHaveLength(2);
  }
  expect(spectrumOf(companion(2, 1, 0)).unstable).toHaveLength(2);
});

test('a cascade of any length is taken block by block', () => {
  const rows = range(5000).map((i) => [
    [Math.max(i - 1, 0), i ? 1e9 : 0],
    [i, i % 2 ? -1 : 1e-9],
  ]);
  expect(spectrumOf(rows).unstable).toHaveLength(2500);
});

test('the next matrix along a path takes fewer solves', () => {
  const cost = zeroCost();
  const finder = new SpectrumFinder(cost);
  const [first, both] = [5000, 5010].map((growth) => spectrumOf(diffusion(400, growth), cost, finder) && cost.solves);
  expect(both - first).toBeLessThan(first);
});

test('the enclosure of convection and diffusion holds the unstable waves, and does not grow with the mesh', () => {
  for (const n of [100, 10_000]) {
    // u″ − 10·u′ + 50·u on a ring has λ = 50 − k² − 10ik, for k = 2π·j.
    const { right, height } = enclosureOf(
      entriesOf(tridiagonal(n, true, () => [n * n + 5 * n, 50 - 2 * n * n, n * n - 5 * n])),
    );
    expect(right).toBeCloseTo(50, 5);
    expect(height).toBeGreaterThan(20 * Math.PI);
    expect(height).toBeLessThan(100);
  }
});
