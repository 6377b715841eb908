import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { system } from '../../src/index.js';
import { zeroCost } from '../../src/linalg/cost.js';
import { patternFromRows } from '../../src/linalg/pattern.js';
import { withCentralDifferences } from '../../src/solvers/derivatives.js';
import { columnGroups } from '../../src/systems/colouring.js';
import { systemEquations } from '../../src/systems/equations-at.js';
import { Evaluator } from '../../src/systems/evaluator.js';
import { expectNear } from '../solvers/helpers.js';

const unit = fc.integer({ min: -12, max: 12 }).map((power) => 10 ** power);
const jacobianOf = (f, x) => system({ variables: x.length, f }).jacobian(x).to1DArray();

function linearize(F, point, use) {
  const evaluator = systemEquations(F.model, zeroCost(), { use });
  const [x, residual] = [Float64Array.from(point), F.evaluate(point)];
  return { jacobian: evaluator.jacobian(x, residual), cost: evaluator.cost };
}

describe('finite differences', () => {
  it('find a slope in any units, at and near 0 too', () => {
    fc.assert(
      fc.property(unit, unit, fc.constantFrom(0, 1e-3, 1, -3), (a, c, u) => {
        const found = jacobianOf(([x]) => [c * (Math.exp(x / a) - 2)], [u * a]);
        expectNear(found, [(c / a) * Math.exp(u)], 1e-2 * (u === 0 ? 1 : 1e-2));
      }),
      { seed: 4, numRuns: 300 },
    );
  });

  it('find the entries of an equation with a huge constant', () => {
    const found = jacobianOf(([x, y]) => [x - y, x + y - 2e9], [1, 1]);
    expectNear(found, [1, -1, 1, 1], 1e-3);
  });

  it('step the other way at the edge of the domain', () => {
    const found = jacobianOf(([x]) => [x > 1 ? Number.NaN : x * x], [1]);
    expectNear(found, [2], 1e-7);
  });

  it('do not take curvature, or a distant cliff, for slope', () => {
    expect(jacobianOf(([x]) => [x * x + 1], [0])).toEqual([0]);
    expect(jacobianOf(([x]) => [Math.tanh(x) - 1], [40])).toEqual([0]);
  });

  it('give ten digits when central', () => {
    const { model } = system({ variables: 1, f: ([x]) => [Math.sin(x)] });
    const values = new Float64Array(1);
    withCentralDifferences(new Evaluator(model, zeroCost())).jacobian(Float64Array.of(1), 0, values);
    expectNear(values, [Math.cos(1)], 1e-10);
  });

  it('take three evaluations for a tridiagonal Jacobian', () => {
    const n = 50;
    const sparsity = Array.from({ length: n }, (_, i) => [i - 1, i, i + 1].filter((j) => j >= 0 && j < n));
    const F = system({ variables: n, sparsity, f: (x) => x.map((v, i) => v * v + (x[i - 1] ?? 0) - (x[i + 1] ?? 0)) });
    const { jacobian, cost } = linearize(F, Array(n).fill(3), 'entries');
    expect(cost.residuals).toBe(3);
    expectNear(jacobian.values, [6, -1, 1, 6, -1], 1e-6);
  });
});

describe('colouring', () => {
  it('puts each column in one group, and no two of a group in one row', () => {
    fc.assert(
      fc.property(fc.array(fc.uniqueArray(fc.nat(11), { maxLength: 5 }), { maxLength: 12 }), (rows) => {
        const groups = columnGroups(patternFromRows(rows, 12)).map((group) => [...group]);
        expect(groups.flat().sort((a, b) => a - b)).toEqual([...Array(12).keys()]);
        for (const group of groups) {
          for (const row of rows) expect(row.filter((j) => group.includes(j)).length).toBeLessThan(2);
        }
      }),
      { seed: 5 },
    );
  });
});

describe('products without a Jacobian', () => {
  it('match J·v and Jᵀ·w in any units', () => {
    fc.assert(
      fc.property(unit, unit, (a, b) => {
        const F = system({ variables: 2, f: ([x, y]) => [(x / a) ** 2 + y / b, (x / a) * (y / b)] });
        const { jacobian } = linearize(F, [2 * a, 3 * b], 'forward-products');
        const out = new Float64Array(2);
        jacobian.apply(Float64Array.of(a, -2 * b), out);
        expectNear(out, [2, -1], 1e-5);
        jacobian.applyTranspose(Float64Array.of(1, 1), out);
        expectNear(out, [7 / a, 3 / b], 1e-5);
      }),
      { seed: 6 },
    );
  });

  it('are not lost in rounding at a point near 0', () => {
    const F = system({ variables: 2, f: ([x, y]) => [x + y - 1, x - y - 3] });
    const out = new Float64Array(2);
    linearize(F, [1e-14, 1e-15], 'forward-products').jacobian.apply(Float64Array.of(2, 1), out);
    expectNear(out, [3, 1], 1e-3);
  });
});
