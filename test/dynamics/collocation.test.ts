import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Collocation } from '../../src/dynamics/cycles/collocation/collocation.js';
import { sampleOrbit } from '../../src/dynamics/cycles/collocation/discrete-orbit.js';
import { OrbitPolynomial } from '../../src/dynamics/cycles/collocation/orbit-polynomial.js';
import { productEigenvalues } from '../../src/dynamics/cycles/floquet/product-eigenvalues.js';
import { VectorField } from '../../src/dynamics/normal-form/vector-field.js';
import { zeroCost } from '../../src/linalg/cost.js';
import { createJacobian } from '../../src/linalg/jacobian/stored-jacobian.js';
import { borrowElimination, ScalarElimination } from '../../src/linalg/lu/panel-elimination.js';
import { Evaluator } from '../../src/systems/evaluator.js';
import { BorderedEquations } from '../../src/tracker/geometry/bordered.js';
import { field } from './oscillators.js';

const resolution = { scale: 1, stride: Infinity };
const fields = [field('x y', 'y', '(p - x^2)*y - x'), field('x y z', '-y - z', 'x + p*y', '2 + z*(x - 4)')];

/** The collocation equations about a wavy loop that is no solution, with their unknowns there and t. */
function problem(H, durations) {
  const vectorField = new VectorField(H.model, zeroCost());
  const turn = (2 * Math.PI) / durations.reduce((a, b) => a + b);
  const orbit = sampleOrbit(0.3, Float64Array.from(durations), H.variableCount, (time, out) =>
    out.set(
      [Math.cos(turn * time), Math.sin(turn * time), Math.exp(6 * Math.sin(turn * time) - 6)].slice(0, out.length),
    ),
  );
  const units = Float64Array.of(2, 3, 0.5).slice(0, H.variableCount);
  const collocation = new Collocation(vectorField, new OrbitPolynomial(orbit, vectorField), units, resolution);
  return [collocation, collocation.pack(orbit)];
}

function bordered(collocation, base, cost = zeroCost()) {
  const plane = { row: base.map((_, j) => Math.sin(j * j + 1)), base, offset: 0 };
  const equations = new BorderedEquations(new Evaluator(collocation, cost), plane, resolution);
  const at = (y) => {
    const out = new Float64Array(y.length);
    equations.residual(y, out);
    return out;
  };
  return [equations.jacobian(base, at(base)), at];
}

test('the Jacobian is the residual’s, and condensation solves with it as general elimination does', () => {
  const meshes = fc.array(fc.double({ min: 0.1, max: 1.5, noNaN: true }), { minLength: 4, maxLength: 9 });
  const property = fc.property(fc.constantFrom(...fields), meshes, (H, durations) => {
    const [collocation, y] = problem(H, durations);
    const [withBorder, residualAt] = bordered(collocation, y);
    const move = y.map((_, j) => Math.cos(3 * j));
    const [ahead, behind] = [1e-6, -1e-6].map((h) => residualAt(y.map((value, j) => value + h * move[j])));
    const slope = y.slice();
    withBorder.apply(move, slope);
    expect(Math.max(...slope.map((value, i) => Math.abs(value - (ahead[i] - behind[i]) / 2e-6)))).toBeLessThan(1e-6);

    const plain = new Evaluator(collocation, zeroCost()).jacobian(y.slice(0, -1), 0.3, ahead);
    for (const matrix of [withBorder, plain]) {
      const general = createJacobian(matrix.rows, matrix.rows, matrix.pattern, zeroCost());
      general.values.set(matrix.values);
      const [ours, theirs] = [matrix, general].map((solver) => {
        const out = new Float64Array(matrix.rows);
        expect(solver.solve(move.subarray(0, matrix.rows), out)).toBe(true);
        return out;
      });
      expect(Math.max(...ours.map((value, j) => Math.abs(value - theirs[j]) / (1 + Math.abs(value))))).toBeLessThan(
        1e-8,
      );
      expect(matrix.determinantSign()).toBe(general.determinantSign());
      expect(matrix.logDeterminant()).toBeCloseTo(general.logDeterminant(), 6);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test('the work of a solve is in proportion to the mesh', () => {
  const [coarse, fine] = [20, 200].map((intervals) => {
    const [collocation, y] = problem(fields[1], Array(intervals).fill(6 / intervals));
    const cost = zeroCost();
    bordered(collocation, y, cost)[0].solve(y, y.slice());
    return cost.flops;
  });
  expect(fine / coarse).toBeCloseTo(10, 0);
});

test('a product’s eigenvalues keep their digits over a thousand decades', () => {
  // Each factor is P·D·P⁻¹ for a shear P, where D holds e⁵, −e⁻⁷ and a turn by 0.01.
  const [c, s] = [Math.cos(0.01), Math.sin(0.01)];
  const D = [
    [Math.exp(5), 0, 0, 0],
    [0, c, -s, 0],
    [0, s, c, 0],
    [0, 0, 0, -Math.exp(-7)],
  ];
  const times = (a, b) => a.map((row) => b.map((_, j) => row.reduce((sum, value, k) => sum + value * b[k][j], 0)));
  const shear = D.map((_, i) => D.map((_, j) => (j <= i ? 1 : 0)));
  const inverse = D.map((_, i) => D.map((_, j) => (j === i ? 1 : j === i - 1 ? -1 : 0)));
  const found = productEigenvalues(Array(201).fill(Float64Array.from(times(times(shear, D), inverse).flat())), 4);
  expect(found.map(({ log }) => log)).toEqual([1005, 0, 0, -1407].map((log) => expect.closeTo(log, 7)));
  expect(found.map(({ angle }) => Math.abs(angle))).toEqual(
    [0, 2.01, 2.01, Math.PI].map((angle) => expect.closeTo(angle, 9)),
  );
});

test('elimination gives the same factors with and without WebAssembly', () => {
  for (const [height, width, pivots, candidates] of [
    [1, 1, 1, 1],
    [7, 7, 7, 7],
    [14, 17, 10, 13],
    [18, 22, 18, 18],
  ]) {
    const size = height * width;
    const matrix = Array.from({ length: size }, (_, k) => (k % 5 === 3 ? 0 : Math.cos(k * k) * 10 ** (k % 3)));
    const [simd, scalar] = [borrowElimination(2 * size + 1), new ScalarElimination(2 * size + 1)].map((kernel) => {
      kernel.heap.set(matrix);
      const sign = kernel.eliminate(height, width, pivots, candidates, 1e-15);
      const factors = kernel.heap.slice(0, size + pivots);
      kernel.heap.fill(0);
      return { sign, factors, ofZeros: kernel.eliminate(height, width, pivots, candidates, 1e-15) };
    });
    expect(simd).toEqual(scalar);
    expect([Math.abs(simd.sign), simd.ofZeros]).toEqual([1, 0]);
  }
});
