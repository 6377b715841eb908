import fc from 'fast-check';
import { expect, it } from 'vitest';
import { zeroCost } from '../../src/linalg/cost.js';
import { ComplexJacobian } from '../../src/linalg/jacobian/complex-jacobian.js';
import { complexLuMemory, factorize, substitute } from '../../src/linalg/lu/complex-lu.js';
import { simdComplexLu } from '../../src/linalg/lu/complex-lu-simd.js';
import { seededRandom } from '../../src/linalg/random.js';
import { dot } from '../../src/linalg/vector.js';

function matrixOf(values) {
  const J = new ComplexJacobian(Math.sqrt(values.length / 2), zeroCost());
  J.values.set(values);
  return J;
}

it('undoes its own product at any scaling of the rows, and has the conjugate transpose as its adjoint', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 12 }), fc.nat(), (n, seed) => {
      const random = seededRandom(seed);
      const vector = (length) => Float64Array.from({ length }, () => random() - 0.5);
      const [x, w, b, out] = [0, 0, 0, 0].map(() => vector(2 * n));
      const J = matrixOf(vector(2 * n * n));
      J.apply(x, b);
      J.applyTranspose(w, out);
      expect(dot(w, b)).toBeCloseTo(dot(out, x), 12);
      const scaled = matrixOf(J.values.map((v, k) => v * 1e20 ** (Math.floor(k / (2 * n)) - 6)));
      scaled.apply(x, b);
      expect(scaled.solve(b, out)).toBe(true);
      for (let k = 0; k < x.length; k++) expect(out[k]).toBeCloseTo(x[k], 9);
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('rounds in the same way with and without SIMD', () => {
  const random = seededRandom(1);
  for (const n of [1, 2, 3, 4, 7, 16, 33]) {
    const [simd, memory] = [simdComplexLu(n), complexLuMemory(n)];
    for (const key of ['values', 'side']) memory[key].set(simd[key].map(() => random() - 0.5));
    for (const key of ['values', 'side']) simd[key].set(memory[key]);
    expect([simd.kernels.factorize(simd.start, n, 1e-13), factorize(memory)]).toEqual([1, true]);
    simd.kernels.substitute(simd.start, n);
    substitute(memory);
    expect([simd.factors, simd.tags, simd.solution]).toEqual([memory.factors, memory.tags, memory.solution]);
  }
});

it.each([Number.NaN, Infinity])('refuses a matrix that holds %d, wherever it is', (bad) => {
  for (let k = 0; k < 8; k++) expect(matrixOf([2, 0, 1, 0, 1, 0, 3, 0].with(k, bad)).determinantSign()).toBe(0);
});

it('gives the determinant of [0 2i; 3 1], which is −6i', () => {
  const J = matrixOf([0, 0, 0, 2, 3, 0, 1, 0]);
  expect(J.logDeterminant()).toBeCloseTo(Math.log(6), 14);
  expect(Math.sin(J.determinantArgument())).toBeCloseTo(-1, 14);
});

it('knows that [1 i; i −1] is singular, and finds its shortest solution', () => {
  const values = [1, 0, 0, 1, 0, 1, -1, 0];
  const [b, out] = [Float64Array.of(2, 0, 0, 2), new Float64Array(4)];
  expect(matrixOf(values).solve(b, out)).toBe(false);
  matrixOf(values).solveLeastSquares(b, out);
  for (const [k, part] of [1, 0, 0, -1].entries()) expect(out[k]).toBeCloseTo(part, 10);
});
