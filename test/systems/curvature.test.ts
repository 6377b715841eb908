import { expect, test } from 'vitest';
import { parseSystem, system } from '../../src/index.js';
import { zeroCost } from '../../src/linalg/cost.js';
import { problem } from '../../src/problems/index.js';
import { EquationCurvature } from '../../src/systems/curvature.js';
import { systemEquations } from '../../src/systems/equations-at.js';

function curvatureAt(F, point, cost = zeroCost()) {
  const x = Float64Array.from(point);
  const curvature = new EquationCurvature(systemEquations(F.model, cost));
  curvature.moveTo(x, F.evaluate(x), x.map(Math.abs));
  return curvature;
}

const text = parseSystem(['x^2*y', 'y^3 + z - 1', 'exp(z - 1)']);
const f = (x) => text.evaluate(x);

test.each([
  ['text', text],
  ['f alone', system({ variables: 3, f })],
  ['f and jacobian', system({ variables: 3, f, jacobian: (x) => text.jacobian(x) })],
  ['f and sparsity', system({ variables: 3, f, sparsity: [[0, 1], [1, 2], [2]] })],
])('Σ Fᵢ·∇²Fᵢ from %s', (_, F) => {
  // At (1, 2, 1), F = (2, 8, 1) and the sum is [8 4 0; 4 96 0; 0 0 1].
  const curvature = curvatureAt(F, [1, 2, 1]);
  const near = (values) => values.map((value) => expect.closeTo(value, 2));
  const out = new Float64Array(3);
  curvature.apply(Float64Array.of(1, -1, 2), out);
  expect([...out]).toEqual(near([4, -92, 2]));
  curvature.diagonals(out);
  expect([...out]).toEqual(near([8, 96, 1]));
  expect(curvature.diagonal(1)).toBeCloseTo(96, 4);
});

test('the diagonal for a tridiagonal system takes six evaluations, whatever its size', () => {
  const { system: F, start } = problem('hao-chain', { n: 500 });
  const cost = zeroCost();
  const out = new Float64Array(500);
  curvatureAt(F, start, cost).diagonals(out);
  expect(cost.residuals).toBe(6);
  expect(out[250]).toBeCloseTo(7 * 12, 4);
});
