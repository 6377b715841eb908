import { expect, test } from 'vitest';
import {
  complexSystem,
  newton,
  parameterHomotopy,
  parseComplexSystem,
  solve,
  southwell,
  system,
  trackPath,
} from '../../src/index.js';

const near = (values) => values.map((value) => expect.closeTo(value, 9));

test.each([newton(), southwell()])('$name finds the square root of 3 + 4i', (corrector) => {
  const F = parseComplexSystem('z^2 = 3 + 4i');
  expect(F.variables).toEqual(['re(z)', 'im(z)']);
  expect([...solve(F, [1.5, 1.5], { corrector }).x]).toEqual(near([2, 1]));
});

test('text gives the values of complex arithmetic, and the Jacobian of differences', () => {
  const F = parseComplexSystem(['(1 + 2i)*z^2*w - i', 'w^3 + 2', 'z - u']);
  const x = [1, 1, 2, -1, 0, 3];
  expect([...F.evaluate(x)]).toEqual([-6, 7, 4, -11, 1, -2]);
  const differenced = system({ variables: 6, f: (z) => F.evaluate(z) }).jacobian(x);
  expect(differenced.sub(F.jacobian(x)).norm()).toBeLessThan(1e-5);
  expect(F.model.pattern.columnIndex.length).toBe(4 * 5);
});

test('a parameter may be zero at first, or sit in a coefficient such as exp(i·a)', () => {
  const coupled = parseComplexSystem(['z + a*w = i', 'w = 1'], { parameters: { a: 0 } });
  expect([...solve(coupled.withParameters({ a: 2 }), [0, 0, 0, 0]).x]).toEqual(near([-2, 1, 1, 0]));
  // Once round the origin, a square root changes its sign.
  const root = parseComplexSystem('z^2 = exp(i*a)', { parameters: { a: 0 } });
  const loop = parameterHomotopy(root, { from: { a: 0 }, to: { a: 2 * Math.PI } });
  expect([...trackPath(loop, [1, 0]).x]).toEqual(near([-1, 0]));
});

test('callbacks work with a complex derivative, and without one', () => {
  const exponential = complexSystem({
    variables: 1,
    f: ([a, b]) => [Math.exp(a) * Math.cos(b) + 1, Math.exp(a) * Math.sin(b)],
    jacobian: ([a, b], _p, J) => J.set(0, 0, Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)),
  });
  expect([...solve(exponential, [0.3, 2.5], { corrector: newton() }).x]).toEqual(near([0, Math.PI]));
  // z + 2·conj(z) = 3 + i
  expect([...solve(complexSystem({ variables: 1, f: ([a, b]) => [3 * a - 3, -b - 1] }), [0, 0]).x]).toEqual(
    near([1, -1]),
  );
});

test('mistakes are named', () => {
  const f = (z) => z.slice();
  expect(() => parseComplexSystem('sin(z) = i')).toThrow(/polynomial/);
  expect(() => complexSystem({ variables: 2, f, sparsity: [[0], [2]] })).toThrow(
    /sparsity\[1\]\[0\] must be a column from 0 to 1/,
  );
  expect(() => complexSystem({ variables: 1, f, jacobian: () => [[1]] }).jacobian([0, 0])).toThrow(/must call J.set/);
  expect(() => complexSystem({ variables: 1, f, jacobian: (_z, _p, J) => J.set(0, 0, 1) }).jacobian([0, 0])).toThrow(
    /imaginary part/,
  );
});
