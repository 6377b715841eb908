import { homotopy, newton, parseHomotopy, parseSystem, solve, system, trackPath } from 'homotrack';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';

const f = ([x, y], { a }) => [x * x - a, x * y];
const base = { variables: ['x', 'y'], parameters: { a: 4 }, f };
const sparsity = [[0], [1, 0, 1]];

test.each([
  [
    'rows',
    {
      jacobian: ([x, y]) => [
        [2 * x, 0],
        [y, x],
      ],
    },
  ],
  [
    'rows, sparse',
    {
      jacobian: ([x, y]) => [
        [2 * x, 0],
        [y, x],
      ],
      sparsity,
    },
  ],
  [
    'a Matrix',
    {
      jacobian: ([x, y]) =>
        new Matrix([
          [2 * x, 0],
          [y, x],
        ]),
    },
  ],
  [
    'set and add',
    { sparsity, jacobian: ([x, y], _p, J) => J.add(0, 0, x) ?? J.add(0, 0, x) ?? J.set(1, 0, y) ?? J.set(1, 1, x) },
  ],
  ['products', { jvp: ([x, y], _p, v) => [2 * x * v[0], y * v[0] + x * v[1]] }],
  ['differences', {}],
  ['coloured differences', { sparsity }],
])('a Jacobian from %s comes back as a Matrix', (_name, extra) => {
  const J = system({ ...base, ...extra }).jacobian([3, 5]);
  expect(J).toBeInstanceOf(Matrix);
  expect(J.to1DArray()).toEqual([6, 0, 5, 3].map((value) => expect.closeTo(value, 6)));
});

test('values may be returned, written, or given as a Matrix', () => {
  for (const form of [f, (x, p, out) => out.set(f(x, p)), (x, p) => Matrix.columnVector(f(x, p))]) {
    expect(system({ ...base, f: form }).evaluate([3, 5])).toEqual(Float64Array.of(5, 15));
  }
});

test.each([system(base), parseSystem('x^2 = a; x*y', { parameters: { a: 4 } })])('parameters change in a copy', (F) => {
  const changed = F.withParameters({ a: 9 });
  expect([F.evaluate([3, 5])[0], changed.evaluate([3, 5])[0]]).toEqual([5, 0]);
  expect([changed.variables, changed.parameters]).toEqual([['x', 'y'], { a: 9 }]);
  expect(() => F.withParameters({ b: 1 })).toThrow(/"b", which is not a parameter/);
});

test("a homotopy's callbacks get t and the parameters, and text may rename t", () => {
  const H = homotopy({ variables: 1, parameters: { a: 2 }, f: (x, t, _out, p) => x[0] - p.a * (1 - t) });
  expect(trackPath(H.withParameters({ a: 5 }), [0]).x[0]).toBeCloseTo(5, 12);
  const named = parseHomotopy('t^3 - t = p', { parameter: 'p' });
  expect([named.variables, named.parameter, named.evaluate([2], 1)[0], named.jacobian([2], 1).get(0, 0)]).toEqual([
    ['t'],
    'p',
    5,
    11,
  ]);
});

test.each([
  [{ f: () => {} }, /did not set out\[0\]/],
  [{ f: (_x, _p, out) => out.fill(0, 0, 1) }, /did not set out\[1\]/],
  [{ f: () => [1] }, /f must return 2 values/],
  [{ f: () => [1, '2'] }, /"2" at index 1/],
  [{ f: async () => [1, 2] }, /a promise/],
  [{ jacobian: () => [[1, 2]] }, /2 rows of 2 numbers/],
  [{ jacobian: (_x, _p, J) => J.set(2, 0, 1) }, /Indices start at 0/],
  [{ sparsity, jacobian: (_x, _p, J) => J.set(0, 1, 1) }, /sparsity\[0\] does not list column 1/],
  [{ sparsity: [[0], [2]] }, /sparsity\[1\]\[0\]/],
  [{ sparsity: [[0]] }, /sparsity must be a list of 2 rows/],
  [{ variables: ['x', 'x'] }, /distinct names/],
  [{ parameters: { a: '4' } }, /Parameter a/],
  [{ jacobain: f }, /no option "jacobain"/],
])('a wrong definition is named: %#', (extra, message) => {
  expect(() => solve(system({ ...base, ...extra }), [1, 1], { corrector: newton() })).toThrow(message);
});
