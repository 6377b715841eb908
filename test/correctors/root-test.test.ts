import { describe, expect, it } from 'vitest';
import * as lib from '../../src/index.js';
import { seededRandom } from '../../src/linalg/random.js';
import { expectNear, variants } from '../solvers/helpers.js';

const { levenbergMarquardt, newton, parseSystem, solve, system } = lib;

const ROOTLESS = [
  ['x^2 + 1', [3]],
  ['x^2 + 1e-20', [1]],
  ['(x - 1)^2 + 1e-20', [3]],
  ['x^2 - 2*x + 1 + 1e-12', [3]],
  ['x^2 + sin(x) + 3', [1e12]],
  ['sin(x) + 1.001', [1]],
  ['abs(x - 1) + 1e-9', [3]],
  ['sqrt(x) + 2', [0]],
  ['sqrt(x - 1) + 1e-5', [3]],
  ['x - 1 + 1e-9*sign(x - 1) + 5e-10', [3]],
  ['1/cos(x)', [Math.PI / 2]],
  ['1/x', [1]],
  ['exp(-x)', [1]],
  ['exp(-x)', [800]],
  ['1/(1 + exp(-x))', [0]],
  ['tanh(x) - 1', [15]],
  ['sqrt(x^2 + 1) - x', [1]],
  ['x/(1 + x) - 1', [1]],
  ['x + y - 1; x + y - 2', [0, 0]],
  ['x*y - 1; x', [1, 1]],
  ['y - exp(-x); y', [1, 1]],
  ['y - 1 - exp(-x); y - 1', [1, 2]],
  ['tanh(x) - 1; y^2 - 2', [1, 1]],
  ['x^2 - y^2 - 1; x - y', [2, 1]],
  ['x - y + exp(-x); x - y', [1, 2]],
  ['x^2 + y^2 - 1; y - 1 - 1e-10', [1, 0.5]],
];

// Equations, start, root, and the accuracy that the root's conditioning allows.
const ROOTS = [
  ['x^2 - 2', [1], [Math.SQRT2], 1e-12],
  ['x^2 - 2', [1e12], [Math.SQRT2], 1e-12],
  ['x^2 - 2e-24', [1], [Math.SQRT2 * 1e-12], 1e-12],
  ['sin(x)', [0.5], [0], 0],
  ['x^3', [1], [0], 0],
  ['exp(x) - 1', [1], [0], 1e-15],
  ['(x - 1)^2', [3], [1], 1e-11],
  ['(x - 1)^5', [3], [1], 1e-11],
  ['x^2 - 0.2*x + 0.01', [3], [0.1], 1e-6],
  ['abs(x - 1)', [3], [1], 1e-12],
  ['log(1 + x) - 1e-10', [1], [1e-10], 1e-4],
  ['sqrt(1e8 + x) - 1e4 - 1e-4', [1], [2], 1e-6],
  ['log(x) + 30', [1], [Math.exp(-30)], 1e-11],
  ['1/x - 1e-15', [1], [1e15], 1e-12],
  ['x + y - 1; x - y - 1', [3, 4], [1, 0], 1e-12],
  ['x - y; x + y - 2e9', [1, 1], [1e9, 1e9], 1e-12],
  ['x^2 - 2; y - (x^2 - 2); z - 3*y', [1, 0, 0], [Math.SQRT2, 0, 0], 1e-12],
];

const CORRECTORS = [
  lib.gaussNewton(),
  lib.broyden(),
  lib.newtonKrylov(),
  lib.gradientDescent(),
  lib.stochasticGradientDescent(),
  lib.columnBlockDescent(),
  lib.gradientFlow(),
  lib.southwell(),
  lib.synge(),
  lib.tangentDescent(),
  lib.steepestDescent(),
  lib.interpolativeDescent(),
];

describe('with no tolerance', () => {
  it.each(ROOTLESS)('%s from %j is never solved, in any units', (text, start) => {
    for (const { F, x0, label } of variants(text, start)) {
      for (const options of [{ budget: 1e4 }, { corrector: newton() }, { corrector: levenbergMarquardt() }]) {
        const { ok, x, residual } = solve(F, x0, options);
        expect(ok, `${label}, ${options.corrector?.name}`).toBe(false);
        expect(residual / Math.hypot(...F.evaluate(x)) || 1).toBeCloseTo(1, 10);
      }
    }
  });

  it.each(CORRECTORS)('$name claims no root where there is none', (corrector) => {
    for (const [text, start] of ROOTLESS) {
      for (const { F, x0, label } of variants(text, start, [[1, 1]])) {
        expect(solve(F, x0, { corrector, maxIterations: 400 }).ok, `${text}, ${label}`).toBe(false);
      }
    }
  });

  it.each(ROOTS)('%s from %j is solved, in any units', (text, start, root, accuracy) => {
    for (const { F, x0, unscale, label } of variants(text, start)) {
      for (const corrector of [undefined, newton()]) {
        const result = solve(F, x0, { corrector });
        expect(result.status, `${label}, ${corrector?.name}`).toBe('converged');
        expectNear(unscale(result.x), root, accuracy, label);
      }
    }
  });

  it.each([
    ['max(0, 1 - x^2)', [0.1]],
    ['max(0, x - 1)^2', [3]],
    ['x*(y - 1); x*(x + y)', [0.3, 4]],
    ['x - y', [0, 1e6]],
  ])('a whole region or line of roots, as of %s, is no asymptote', (text, start) => {
    const result = solve(parseSystem(text), start, { corrector: newton() });
    expect(result.ok).toBe(true);
    expect(result.residual).toBeLessThan(1e-9);
  });

  it('a Jacobian far too steep fakes nothing', () => {
    const F = system({ variables: 1, f: ([x]) => [x * x - 2], jacobian: ([x]) => [[2e15 * x]] });
    for (const corrector of [newton(), levenbergMarquardt()]) expect(solve(F, [1], { corrector }).ok).toBe(false);
  });

  it('noise in F counts as rounding, but does not hide a gap', () => {
    const random = seededRandom(1);
    const noisy = (c) => system({ variables: 1, f: ([x]) => [x * x + c + 1e-9 * (random() - 0.5)] });
    const result = solve(noisy(-2), [1]);
    expect(result.ok).toBe(true);
    expectNear(result.x, [Math.SQRT2], 1e-8);
    expect(solve(noisy(1e-6), [1], { budget: 2e4 }).ok).toBe(false);
  });
});
