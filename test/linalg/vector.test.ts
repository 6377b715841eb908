import { expect, test } from 'vitest';
import { allFinite, maxNorm, norm } from '../../src/linalg/vector.js';

test.each([1, 1e-300, 1e300])('the norm of (3, 4) times %d neither overflows nor underflows', (factor) => {
  expect(norm(Float64Array.of(0, 3 * factor, 0, 0, -4 * factor)) / factor).toBeCloseTo(5, 14);
});

test.each([0, 1, 2, 3, 4, 5])('a NaN or an infinity at index %d is seen', (index) => {
  for (const bad of [Number.NaN, Number.POSITIVE_INFINITY]) {
    const v = new Float64Array(6).fill(Number.MAX_VALUE);
    expect(allFinite(v)).toBe(true);
    v[index] = bad;
    expect([allFinite(v), maxNorm(v), norm(v)]).toEqual([false, bad, bad]);
  }
});
