import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/linalg/random.js';
import { norm } from '../../src/linalg/vector.js';
import { haoCyclic, problem, problems } from '../../src/problems/index.js';

const T = 0.3;

function small({ id, defaults }) {
  const built = problem(id, defaults.n ? { n: 16, ...('spread' in defaults && { spread: 0.2 }) } : {});
  const equations = built.kind === 'system' ? built.system : built.homotopy;
  const random = seededRandom(id);
  return { equations, x: built.start.map((value) => value + 0.1 * random()) };
}

describe.each(problems)('$id', (entry) => {
  test('is zero at its known roots, and not at its starts', () => {
    const built = problem(entry.id);
    const equations = built.kind === 'system' ? built.system : built.homotopy;
    expect(built.kind).toBe(entry.kind);
    for (const root of built.roots) expect(norm(equations.evaluate(root, 0))).toBeLessThan(1e-11);
    for (const start of built.starts) expect(norm(equations.evaluate(start, 0))).toBeGreaterThan(1e-4);
  });

  test('has the Jacobian that central differences give', () => {
    const { equations, x } = small(entry);
    const J = equations.jacobian(x, T);
    const h = 1e-6;
    for (let j = 0; j < x.length; j++) {
      const [ahead, behind] = [h, -h].map((shift) => equations.evaluate(x.with(j, x[j] + shift), T));
      const errors = ahead.map(
        (value, i) => ((value - behind[i]) / (2 * h) - J.get(i, j)) / (1 + Math.abs(J.get(i, j))),
      );
      expect(norm(errors)).toBeLessThan(1e-6);
    }
  });

  test('gives the same values row by row as all at once', () => {
    const { equations, x } = small(entry);
    const { model } = equations;
    const size = model.pattern?.columnIndex.length ?? x.length ** 2;
    const [whole, byRows, residual] = [size, size, x.length].map((length) => new Float64Array(length));
    model.jacobian(x, T, whole);
    for (let i = 0; i < x.length; i++) model.rows(x, T, Int32Array.of(i), 1, residual, byRows);
    expect(norm(byRows.map((value, k) => value - whole[k]))).toBeLessThan(1e-10);
    expect(norm(equations.evaluate(x, T).map((value, i) => value - residual[i]))).toBeLessThan(1e-10);
  });
});

test.each([3, 4, 9])('the cyclic homotopy of size %i follows the closed-form path', (n) => {
  const c = (T - 1 + Math.sqrt((1 - T) ** 2 + 4 - 3 * T)) / (4 - 3 * T);
  expect(norm(haoCyclic(n).homotopy.evaluate(Array(n).fill(c), T))).toBeLessThan(1e-14);
});

test('the uneven homotopy starts at a root, and is linear in t with the slope that dt gives', () => {
  const { homotopy, start } = haoCyclic(5, { spread: 0.3 });
  expect(norm(homotopy.evaluate(start, 1))).toBe(0);
  const x = Float64Array.of(0.1, 0.7, -0.4, 2, 1.3);
  const slope = new Float64Array(5);
  homotopy.model.dt(x, T, slope);
  const [atZero, atOne] = [0, 1].map((t) => homotopy.evaluate(x, t));
  expect(norm(slope.map((value, i) => value - (atOne[i] - atZero[i])))).toBeLessThan(1e-14);
  expect(atZero[2]).toBeCloseTo(0.16 - 0.8 + 3 * 0.7 * 2 - 1 - 0.3 * Math.sin(4), 14);
});

test("hao-orthogonal's Jacobian is orthogonal at the root, and depends on the seed", () => {
  const [J, other] = [1, 2].map((seed) =>
    problem('hao-orthogonal', { n: 12, seed }).system.jacobian(Array(12).fill(1)),
  );
  const gram = J.transpose().mmul(J);
  expect(gram.sub(gram.constructor.eye(12)).norm()).toBeLessThan(1e-13);
  expect(other.sub(J).norm()).toBeGreaterThan(1);
});

test('bad arguments are named', () => {
  expect(() => problem('hao')).toThrow(/must be one of "hao-cyclic"/);
  expect(() => problem('hao-sphere', { n: 4 })).toThrow(/hao-sphere has no option "n"/);
  expect(() => problem('hao-chain', { n: 2.5 })).toThrow(/n must be a whole number/);
  expect(() => problem('andrei-rosenbrock', { n: 3 })).toThrow(/n must be even/);
  expect(() => problem('andrei-ignition', { n: 10 })).toThrow(/square number/);
  expect(() => problem('hao-manifold', { g: 'cos x' })).toThrow(/g must be one of/);
  expect(() => haoCyclic(2)).toThrow(/3 or more/);
});
