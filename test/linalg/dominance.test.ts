import fc from 'fast-check';
import { expect, test } from 'vitest';
import { zeroCost } from '../../src/linalg/cost.js';
import { createJacobian } from '../../src/linalg/jacobian/stored-jacobian.js';
import { dominantThroughout } from '../../src/linalg/storage/dominance.js';

function dominant(...ends) {
  const [first, second] = ends.map((values) => {
    const matrix = createJacobian(2, 2, undefined, zeroCost());
    matrix.values.set(values);
    return matrix;
  });
  return dominantThroughout(first, second, new Uint8Array(2), zeroCost());
}

test('dominance is seen in any order of the columns, but not twice in one column', () => {
  expect(dominant([3, 1, 1, -2], [4, -1, 0, -1])).toBe(true);
  expect(dominant([1, 3, -2, 1], [-1, 4, -1, 0])).toBe(true);
  expect(dominant([2, 1, 2, 1], [2, 1, 2, 1])).toBe(false);
});

test('where it holds, the determinant keeps its sign all the way', () => {
  const matrix = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(matrix, matrix, (a, b) => {
      fc.pre(dominant(a, b));
      const signs = Array.from({ length: 21 }, (_, k) => {
        const [p, q, r, s] = a.map((value, j) => (20 - k) * value + k * b[j]);
        return Math.sign(p * s - q * r);
      });
      expect([[1], [-1]]).toContainEqual([...new Set(signs)]);
    }),
    { seed: 1, numRuns: 100 },
  );
});
