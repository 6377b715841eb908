import { describe, expect, it } from 'vitest';
import { gradientDescent, levenbergMarquardt, newton, parseSystem, solve } from '../../src/index.js';
import { expectNear, variants } from '../solvers/helpers.js';

const proposing = (move) => ({
  name: 'test',
  factorizes: false,
  start: () => ({
    effort: { typical: 4, limit: 20 },
    propose(at) {
      at.next[0] = move(at.x[0]);
      return 'moved';
    },
  }),
});

describe('the iteration loop', () => {
  it('tests the tolerance at every iterate, the start included', () => {
    // Newton's iterates for √2 are 1, 3/2, 17/12 and 577/408, with residuals 1, 1/4, 1/144 and 1/166464.
    const counts = [1, 0.25, 0.01, 1e-5].map(
      (tolerance) => solve(parseSystem('x^2 = 2'), [1], { corrector: newton(), tolerance }).cost.iterations,
    );
    expect(counts).toEqual([0, 1, 2, 3]);
  });

  it('stops at maxIterations, on the last iterate', () => {
    const result = solve(parseSystem('x^2 = 2'), [1], { corrector: newton(), maxIterations: 2 });
    expect(result.status).toBe('max-iterations');
    expect(result.x[0]).toBeCloseTo(17 / 12, 14);
    expect(result.residual).toBeCloseTo(1 / 144, 14);
  });

  it.each([newton(), levenbergMarquardt(), gradientDescent()])('shortens a step of $name into NaN', (corrector) => {
    expectNear(solve(parseSystem('log(x) = 1'), [100], { corrector }).x, [Math.E], 1e-12);
  });

  it('keeps the last finite point when a step is NaN or infinite', () => {
    for (const [end, status] of [
      [Number.NaN, 'non-finite'],
      [Infinity, 'diverged'],
    ]) {
      const result = solve(parseSystem('atan(x) = 2'), [1], { corrector: proposing((x) => (x < 3 ? x + 1 : end)) });
      expect([result.status, result.x[0], result.residual]).toEqual([status, 3, 2 - Math.atan(3)]);
    }
  });

  it('names a start outside the domain', () => {
    const result = solve(parseSystem('log(x) = 1'), [-1], { corrector: newton() });
    expect([result.status, result.x[0]]).toEqual(['non-finite', -1]);
    expect(result.message).toMatch(/domain/);
  });

  it('ends a cycle, and a run to infinity', () => {
    expect(solve(parseSystem('x^3 - 2x + 2'), [0], { corrector: newton() }).status).toBe('max-iterations');
    expect(solve(parseSystem('atan(x)'), [10], { corrector: newton() }).status).toBe('diverged');
  });

  it('says when the tolerance is out of reach', () => {
    for (const corrector of [undefined, newton()]) {
      const result = solve(parseSystem('x^2 = 2'), [1], { corrector, tolerance: 1e-30 });
      expect(result.status).toBe('stalled');
      expect(result.message).toMatch(/tolerance is out of reach/);
      expectNear(result.x, [Math.SQRT2], 1e-15);
    }
  });
});

describe('a corrector that ends at a stationary point', () => {
  it('reports a minimum, in any units', () => {
    for (const { F, x0, unscale } of variants('x^3 - 2*x + 2', [1])) {
      const result = solve(F, x0, { corrector: levenbergMarquardt() });
      expect([result.ok, result.status]).toEqual([false, 'minimum']);
      expectNear(unscale(result.x), [Math.sqrt(2 / 3)], 1e-5);
    }
  });

  it('reports a maximum as a saddle, and says so', () => {
    const result = solve(parseSystem('x^2 - 2x'), [1], { corrector: newton() });
    expect(result.status).toBe('saddle');
    expect(result.message).toMatch(/maximum/);
  });

  it('claims no minimum after a crawl along a valley', () => {
    const valley = parseSystem('1e9*(y - x^2); 1 - x', { variables: ['x', 'y'] });
    for (const corrector of [gradientDescent({ scaled: false }), levenbergMarquardt()]) {
      expect(['stalled', 'max-iterations']).toContain(
        solve(valley, [-1.2, 1], { corrector, maxIterations: 300 }).status,
      );
    }
  });
});

describe('levenbergMarquardt', () => {
  it.each([false, true])('frees an unknown whose unit is 10^±12 (scaled: %s)', (scaled) => {
    for (const unit of [1e12, 1e-12]) {
      const F = parseSystem(`x/${unit} + y = 3; x/${unit} - y = 1`);
      const result = solve(F, [0, 0], { corrector: levenbergMarquardt({ scaled }) });
      expect(result.ok).toBe(true);
      expectNear(result.x, [2 * unit, 1], 1e-11);
    }
  });
});
