import { describe, expect, it } from 'vitest';
import {
  columnBlockDescent,
  conjugateGradient,
  createTracker,
  gradientDescent,
  homotopy,
  leastSquares,
  newtonKrylov,
  parseHomotopy,
  parseSystem,
  solve,
  southwell,
  steepestDescent,
  stochasticGradientDescent,
  trackPath,
} from '../../src/index.js';
import { seededRandom } from '../../src/linalg/random.js';
import { EVERY } from './every-corrector.js';

/**
 * A path that is known: uⱼ = 2 + sin(j + s) for s from 0 to 1 solves A·d + d³ = 0, where d is the distance from it and
 * A is cyclic and diagonally dominant. Equations, unknowns and t are then put in random units, up to 10^±decades.
 */
function rescaled(seed, n, form, decades = 5) {
  const random = seededRandom(seed);
  const unit = () => 10 ** (decades * (2 * random() - 1));
  const list = (make) => Array.from({ length: n }, make);
  const [rows, columns, coupling, span] = [list(unit), list(unit), list(() => random() - 0.5), unit()];
  const exact = (j, t) => columns[j] * (2 + Math.sin(j + t / span));
  const off = (x, j, t) => (x[j] - exact(j, t)) / columns[j];
  const next = (i) => (i + 1) % n;
  const f = (x, t) => list((_, i) => rows[i] * (off(x, i, t) + off(x, i, t) ** 3 + coupling[i] * off(x, next(i), t)));
  const entries = (x, t, visit, which = x.keys()) => {
    for (const i of which) {
      visit(i, i, (rows[i] * (1 + 3 * off(x, i, t) ** 2)) / columns[i]);
      visit(i, next(i), (rows[i] * coupling[i]) / columns[next(i)]);
    }
  };
  const jacobian = (x, t, J, which) => entries(x, t, (i, j, value) => J.set(i, j, value), which);
  const product = (transposed) => (x, t, v, out) => {
    out.fill(0);
    entries(x, t, (i, j, value) => (out[transposed ? j : i] += value * v[transposed ? i : j]));
  };
  const callbacks = {
    differences: {},
    entries: { jacobian: (x, t, J) => jacobian(x, t, J) },
    products: { jvp: product(false), vjp: product(true) },
    blocks: {
      jacobian: (x, t, J) => jacobian(x, t, J),
      rows(x, t, which, out, J) {
        const all = f(x, t);
        for (const i of which) out[i] = all[i];
        jacobian(x, t, J, which);
      },
      columns: (x, t, _which, J) => jacobian(x, t, J),
    },
  };
  const H = homotopy({ variables: n, f, ...callbacks[form] });
  const start = list((_, j) => exact(j, 0));
  const errorOf = ({ x }) => Math.max(...x.map((value, j) => Math.abs(value / exact(j, span) - 1)));
  return { H, start, range: { from: 0, to: span }, errorOf };
}

function expectToFollow({ H, start, range, errorOf }, corrector, by) {
  const result = trackPath(H, start, { ...range, corrector, by });
  expect(result.status, result.message).toBe('converged');
  expect(errorOf(result)).toBeLessThan(1e-10);
  if (!corrector.factorizes) expect(result.cost.factorizations).toBe(0);
  return result;
}

describe.each(['parameter', 'arclength'])('in random units, by %s', (by) => {
  it.each(EVERY)('%s follows the path', (name, corrector) => {
    expectToFollow(rescaled(`${name} ${by}`, 3, 'entries'), corrector, by);
    expectToFollow(rescaled(`${by} ${name}`, 2, 'differences'), corrector, by);
  });

  it('descent scales what it knows only by products', () => {
    expectToFollow(rescaled(by, 4, 'products'), gradientDescent(), by);
    expectToFollow(rescaled(by, 4, 'products'), newtonKrylov(), by);
    // Too large to tabulate, so the scales are estimates.
    const { cost } = expectToFollow(rescaled(by, 100, 'products', 2), conjugateGradient(), by);
    expect(cost.jacobians).toBe(0);
  });
});

describe('equilibration', () => {
  it('goes block by block where the equations offer blocks', () => {
    for (const corrector of [stochasticGradientDescent({ batch: 2 }), columnBlockDescent({ block: 2 })]) {
      expectToFollow(rescaled(1, 5, 'blocks'), corrector, 'parameter');
    }
  });

  it('leaves no trace in the next run of a tracker', () => {
    const { H, start, range } = rescaled(2, 3, 'entries');
    const [first, second] = [0.1, 1].map((share) => {
      const tracker = createTracker(H, { corrector: gradientDescent() });
      tracker.trackPath(start, { from: 0, to: share * range.to });
      return tracker.trackPath(start, range);
    });
    expect([second.x, second.cost.flops]).toEqual([first.x, first.cost.flops]);
  });

  const uneven = parseSystem(['1e6*(x + 1e-4*y - 3)', 'x - 1e-4*y + 1'], { variables: ['x', 'y'] });

  it('serves solve, where tolerance still bounds the residual as given', () => {
    for (const make of [gradientDescent, steepestDescent, southwell]) {
      const { ok, x } = solve(uneven, [0, 0], { corrector: make(), tolerance: 1e-6 });
      expect(ok).toBe(true);
      expect(Math.hypot(...uneven.evaluate(x))).toBeLessThanOrEqual(1e-6);
      expect(solve(uneven, [0, 0], { corrector: make({ scaled: false }), maxIterations: 500 }).ok).toBe(false);
    }
  });

  it('does not touch a numeric step', () => {
    // x − 2α·JᵀF, where F = (−3·10⁶, 1) at the origin.
    const { x } = solve(uneven, [0, 0], { corrector: gradientDescent({ step: 1e-13 }), maxIterations: 1 });
    expect(x[0]).toBeCloseTo(2e-13 * (3e12 - 1), 14);
    expect(x[1]).toBeCloseTo(2e-13 * (3e8 + 1e-4), 18);
  });

  it('does not move a least-squares minimum', () => {
    const fit = leastSquares(parseSystem(['100*(x - 1)', 'x - 2']), [0], { corrector: conjugateGradient() });
    expect(fit.x[0]).toBeCloseTo(10_002 / 10_001, 10);
    // Square, and without a root: x + y cannot be both 1 and 2.
    const square = parseSystem(['100*(x + y - 1)', 'x + y - 2']);
    const { status, x } = solve(square, [0, 0], { corrector: gradientDescent() });
    expect(status).toBe('minimum');
    expect(x[0] + x[1]).toBeCloseTo(10_002 / 10_001, 8);
  });

  it('resolves a trace that one equation adds to a bulk', () => {
    const H = parseHomotopy(['bulk + trace - 1 - sin(t)', '1e12*trace - exp(t)'], { variables: ['bulk', 'trace'] });
    const { ok, x } = trackPath(H, [1 - 1e-12, 1e-12], { from: 0, to: 1, corrector: gradientDescent() });
    expect(ok).toBe(true);
    expect(1e12 * x[1]).toBeCloseTo(Math.E, 11);
  });
});
