import { expect, test } from 'vitest';
import { gaussNewton, homotopy, newton, newtonKrylov, parseSystem, solve, system, trackPath } from '../../src/index.js';
import { problem } from '../../src/problems/index.js';
import { gap, pointAfter } from './every-corrector.js';

test("Newton's iterates for √2 are Heron's", () => {
  expect(pointAfter({ system: parseSystem('x^2 = 2'), start: [1] }, newton(), 3)[0]).toBeCloseTo(577 / 408, 14);
});

test.each([newton, gaussNewton, newtonKrylov])('a line search rescues %o where whole steps diverge', (method) => {
  const F = parseSystem('atan(x - 1)');
  expect(solve(F, [10], { corrector: method() }).ok).toBe(false);
  expect(solve(F, [10], { corrector: method({ lineSearch: true }) }).x[0]).toBeCloseTo(1, 12);
});

test('a reused factorization gives the chord method, for as many iterations as allowed', () => {
  const run = { system: parseSystem('x^2 = 2'), start: [1.5] };
  const chord = (x) => x - (x * x - 2) / 3;
  const second = chord(chord(1.5));
  expect(pointAfter(run, newton({ reuse: true }), 3)[0]).toBeCloseTo(chord(second), 14);
  expect(pointAfter(run, newton({ reuse: 2 }), 3)[0]).toBeCloseTo((second + 2 / second) / 2, 14);
});

test('reuse saves factorizations, and renews one that has become slow', () => {
  const { system: F, start } = problem('hao-chain', { n: 50 });
  const [plain, reusing] = [false, true].map((reuse) => solve(F, start, { corrector: newton({ reuse }) }));
  expect(gap(reusing.x, plain.x)).toBeLessThan(1e-11);
  expect(reusing.cost.factorizations).toBeGreaterThan(1);
  expect(reusing.cost.factorizations).toBeLessThan(plain.cost.factorizations);
});

test('one Gauss–Newton step fits a line by least squares', () => {
  const run = { system: parseSystem(['a + 0b = 0', 'a + b = 1', 'a + 2b = 1']), start: [5, 5] };
  expect(gap(pointAfter(run, gaussNewton(), 1), [1 / 6, 1 / 2])).toBeLessThan(1e-12);
});

const N = 100;
const bratu = (u, t, out) => {
  for (let i = 0; i < N; i++)
    out[i] = 2 * u[i] - (u[i - 1] ?? 0) - (u[i + 1] ?? 0) - (t * Math.exp(u[i])) / (N + 1) ** 2;
};

/** Solves with tridiag(−1, 2, −1), whose pivots are (i + 2)/(i + 1). It knows of N unknowns and no more. */
function laplacian(r, out) {
  for (let i = 0; i < N; i++) out[i] = ((r[i] + (i ? out[i - 1] : 0)) * (i + 1)) / (i + 2);
  for (let i = N - 2; i >= 0; i--) out[i] += (out[i + 1] * (i + 1)) / (i + 2);
}

test('newtonKrylov needs only f, and a preconditioner cuts its products', () => {
  const F = system({ variables: N, f: (u, _, out) => bratu(u, 1, out) });
  const [plain, helped] = [undefined, laplacian].map((preconditioner) =>
    solve(F, Array(N).fill(0), { corrector: newtonKrylov({ preconditioner }) }),
  );
  // The continuous solution peaks at 2·log cosh(θ/4), where θ = √2·cosh(θ/4).
  for (const { x, cost } of [plain, helped]) {
    expect(Math.max(...x)).toBeCloseTo(0.14054, 4);
    expect(cost.jacobians + cost.factorizations).toBe(0);
  }
  expect(helped.cost.products).toBeLessThan(plain.cost.products / 10);
});

test.each([
  ['fills out', laplacian],
  [
    'returns its values',
    (r) => {
      const out = Array(N);
      laplacian(r, out);
      return out;
    },
  ],
])('a preconditioner that %s serves corrections and tangents round a fold', (_, preconditioner) => {
  const options = { from: 0, to: 4, by: 'arclength', bounds: [0, 4], detect: ['fold'], maxSteps: 25 };
  const { points, cost } = trackPath(homotopy({ variables: N, f: bratu }), Array(N).fill(0), {
    ...options,
    corrector: newtonKrylov({ preconditioner }),
  });
  expect(points[0].t).toBeCloseTo(3.5138, 2);
  // Unpreconditioned, a single solve takes N/2 products or more.
  expect(cost.products / cost.solves).toBeLessThan(15);
});

test('a preconditioner sees the iterate', () => {
  const F = system({ variables: 40, f: (x) => x.map((value, i) => value ** 3 - (i + 1) ** 3) });
  const start = Array.from({ length: 40 }, (_, i) => 1.3 * (i + 1));
  const preconditioner = (r, _out, x) => r.map((value, i) => value / (3 * x[i] ** 2));
  const { ok, cost } = solve(F, start, { corrector: newtonKrylov({ preconditioner, forcing: 1e-3 }), tolerance: 1e-6 });
  expect(ok).toBe(true);
  expect(cost.products).toBe(cost.iterations);
});

test('bad options are named', () => {
  expect(() => newton({ reuse: 0 })).toThrow(/reuse/);
  expect(() => newton({ lineSearch: 'yes' })).toThrow(/lineSearch/);
  expect(() => newtonKrylov({ forcing: 1 })).toThrow(/forcing/);
  expect(() => newtonKrylov({ preconditioner: {} })).toThrow(/preconditioner must be a function/);
  const corrector = newtonKrylov({ preconditioner: () => [1] });
  expect(() => solve(parseSystem('x = 1; y = 2; z = 3'), [0, 0, 0], { corrector })).toThrow(/preconditioner must/);
});
