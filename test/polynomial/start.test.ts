import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseSystem } from '../../src/index.js';
import { hermiteDiagonal } from '../../src/polynomial/start/binomial.js';
import { cyclic, planRoots } from './helpers.js';

it.each([
  [5, 70],
  [6, 156],
  [7, 924],
  [8, 2560],
])('gives cyclic %d its published mixed volume', (n, volume) => {
  expect(planRoots(parseSystem(cyclic(n)))).toMatchObject({ paths: volume, start: { kind: 'polyhedral' } });
});

it('starts from the total degree where the cells would save no path, and from them where they save half', () => {
  const squares = Array.from({ length: 8 }, (_, i) => `x${i}^2 + x${(i + 1) % 8} = 1`);
  expect(planRoots(parseSystem(squares))).toMatchObject({ paths: 256, start: { kind: 'total-degree' } });
  // y·x₀ = 1 has degree 2, and one solution for each of the others'.
  expect(planRoots(parseSystem([...squares, 'y*x0 = 1']))).toMatchObject({ paths: 256, start: { kind: 'polyhedral' } });
});

/** Twice the area of the convex hull. */
function doubleArea(points) {
  const cross = (o, a, b) => (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);
  const chain = (list) =>
    list.reduce((hull, p) => {
      while (hull.length > 1 && cross(hull.at(-2), hull.at(-1), p) <= 0) hull.pop();
      return hull.concat([p]);
    }, []);
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const hull = [...chain(sorted), ...chain(sorted.toReversed())];
  return hull.reduce((sum, p, k) => sum + cross([0, 0], p, hull[(k + 1) % hull.length]), 0);
}

it('counts area(P + Q) − area(P) − area(Q) paths in the plane', () => {
  const support = fc
    .array(fc.tuple(fc.nat(6), fc.nat(6)), { maxLength: 6 })
    .map((points) => [[0, 0], [1, 1], ...points]);
  fc.assert(
    fc.property(support, support, fc.nat(), (P, Q, seed) => {
      const F = parseSystem([P, Q].map((points) => points.map(([a, b]) => `x^${a}*y^${b}`).join(' + ')));
      const sum = P.flatMap((p) => Q.map((q) => [p[0] + q[0], p[1] + q[1]]));
      expect(2 * planRoots(F, { seed, start: 'polyhedral' }).paths).toBe(
        doubleArea(sum) - doubleArea(P) - doubleArea(Q),
      );
    }),
    { seed: 1 },
  );
});

it('finds the Hermite diagonal', () => {
  // The first row's entries have greatest common divisor 2, and the determinant is 12.
  expect(
    hermiteDiagonal(
      [
        [4, 6],
        [2, 6],
      ],
      12,
    ),
  ).toEqual([2, 6]);
});
