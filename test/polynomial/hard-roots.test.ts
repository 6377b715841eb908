import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseSystem, solveAll } from '../../src/index.js';
import { isExactRoot } from '../../src/polynomial/gathering/exactness.js';
import { RootTracker } from '../../src/polynomial/root-tracker.js';
import { trackRootPaths } from '../../src/polynomial/steps.js';
import { expandedRootsOf, expectRealRoots, gatherRoots, planRoots, product, rootsOf } from './helpers.js';

const CIRCLE = 'x^2 + y^2 - 1';
const PARABOLA = 'y - x^2';

const solveInXY = (text, seed = 0) => expandedRootsOf(text, { seed }, ['x', 'y']);
const besideCurve = (curve, first, second) => `(${curve})*${first}; (${curve})*${second}`;

/** Every root listed is one of these, given as [multiplicity, ...coordinates], to within a few times its `error`. */
function expectOnlyTrueRoots({ solutions }, expected) {
  for (const { re, real, multiplicity, error } of solutions) {
    const match = expected.find(([, ...x]) => x.every((v, j) => Math.abs(re[j] - v) <= 4 * error));
    expect([real, match?.[0]], `the root at ${re} ± ${error}`).toEqual([true, multiplicity]);
  }
}

function expectSolved(result, expected) {
  expectRealRoots(result, expected, 1e-5);
  expectOnlyTrueRoots(result, expected);
}

describe('close multiple roots', () => {
  // biome-ignore format: one case to a line
  it.each([
    ['(x - 1)^3*(x - 1.1)^2', [[3, 1], [2, 1.1]]],
    ['(x - 1)^3*(x - 1.01)^2', [[3, 1], [2, 1.01]]],
    ['(x - 1)^2*(x - 1.001)^2', [[2, 1], [2, 1.001]]],
    ['(x - 1.1)*(x - 2)^3', [[1, 1.1], [3, 2]]],
    ['(x - 0.5)^2*(x - 0.05)^3*(x + 1)^3', [[2, 0.5], [3, 0.05], [3, -1]]],
  ])('are told apart in %s', (text, expected) => {
    for (const seed of [0, 1, 2]) expectSolved(expandedRootsOf(text, { seed }), expected);
  });

  it('are not taken for a curve where rounding merges them', () => {
    expect(solveInXY('(x - 10)*(x - 1000)^3; (y - x^2)*(y - x^2 + 1)^2').curvePoints).toEqual([]);
  });

  it('are not averaged where rounding hides them, and no other seed is advised', () => {
    const result = expandedRootsOf('(x - 3)^3*(x - 1.01)^2*(x - 1.001)^3*(x - 1.1)', { seed: 2 });
    expect(result).toMatchObject({ ok: false, account: { finite: 4, failed: 5 } });
    expect(result.message).toMatch(/too close for double precision/);
    expect(result.message).not.toMatch(/seed/);
  });
});

it('tells roots apart that one rounding of each written coefficient could not merge', () => {
  // (x − 3)(x − 3.0000003)(x² + 1)
  const result = rootsOf('x^4 - 6.0000003*x^3 + 10.0000009*x^2 - 6.0000003*x + 9.0000009');
  const real = result.solutions.filter((root) => root.real);
  expect(result).toMatchObject({ ok: true, warnings: [] });
  expect(real.map(({ re }) => re[0])).toEqual([3, 3.0000003].map((x) => expect.closeTo(x, 7)));
});

describe('distinct roots that double precision cannot tell apart', () => {
  const kindsOf = ({ warnings }) => warnings.map(({ kind }) => kind);

  // biome-ignore format: one case to a line
  it.each([
    ['x = 10; (y - x^2)^2*(y - x^2 - 1e-6)', [[10, 100], [10, 100.000001]]],
    ['x = 1e9; (y - x)^2*(y - x - 1)', [[1e9, 1e9], [1e9, 1e9 + 1]]],
    ['(x - 43)*(x - 43.0000004); y = 2*x', [[43, 86], [43.0000004, 86.0000008]]],
    ['(x - 1)^3 = 2^-50*(x - 1); y = 1', [[1 - 2 ** -25, 1], [1, 1], [1 + 2 ** -25, 1]]],
    ['x = 1e9; (y - x)^3 = y - x', [[1e9, 1e9 - 1], [1e9, 1e9], [1e9, 1e9 + 1]]],
    ['(x - 1 + 1e-9)*(x - 1 - 1e-9) = y - 1; y = 1', [[1 - 1e-9, 1], [1 + 1e-9, 1]]],
    ['(x - 65536)^2*(x - 65536 - 2^-8); y = 1', [[65536, 1], [65536 + 2 ** -8, 1]]],
    // Mignotte's polynomial has the roots 0.1 ± 10⁻¹¹/√2, to first order.
    ['x^20 = 2*(10*x - 1)^2; y = 1', [[0.1 - 7.071e-12, 1], [0.1 + 7.071e-12, 1]]],
  ])('lie within the error of one multiple root, with a warning, in %s', (text, roots) => {
    const result = solveInXY(text);
    const [{ re, error }, ...others] = result.solutions.filter(({ multiplicity }) => multiplicity > 1);
    expect([others, kindsOf(result)]).toEqual([[], ['possible-cluster']]);
    for (const root of roots) for (const j of [0, 1]) expect(Math.abs(root[j] - re[j])).toBeLessThan(error);
    expect(error).toBeLessThan(1e-3 * Math.max(...re));
  });

  it.each(['x^2 - 2*x + 1', 'x^2 + y^2 = 1; y = 1', 'x^2 + y^2 = 4; x*y = 2', 'x^4 + 2*x^2 + 1'])(
    'are not suspected where exact coefficients confirm the root: %s',
    (text) => {
      expect(rootsOf(text)).toMatchObject({
        ok: true,
        warnings: [],
        solutions: expect.arrayContaining([expect.objectContaining({ multiplicity: 2 })]),
      });
    },
  );

  it.each(['(x - 0.1)^2*(x - 3)', 'x^2 + y^3; y^2 + x^3'])(
    'are not suspected where the form settles it: %s',
    (text) => {
      const result = rootsOf(text);
      expect(kindsOf(result)).toEqual([]);
      expect(result.solutions.find(({ multiplicity }) => multiplicity > 1).error).toBeLessThan(1e-11);
    },
  );

  it('show in the residual at their mean, where no coefficient or term gives them away', () => {
    const { equations, units } = planRoots(parseSystem('(x - 1)^3*(x - 1 - 2^-13)'));
    const isExactAt = (x) => isExactRoot(equations, [x / 2 ** units[0], 0]);
    expect([1 + 1e-15, 1 + 2 ** -15].map(isExactAt)).toEqual([true, false]);
  });

  it('are not taken for paths to infinity as they come to rest', () => {
    // Each equation is monic in an unknown of its own, so all 16 roots are finite.
    const heights = product([0.3, 15, 7, 0.30003].map((height) => `y - 1000*x - ${height}`));
    const plan = planRoots(parseSystem(`(x + 11000)^2*(x + 11000.011)^2; ${heights}`), { seed: 2 });
    const tracker = RootTracker.forPlan(plan);
    const endings = Array.from({ length: plan.paths }, (_, path) => tracker.track(path, 1).end.kind);
    expect(endings).toHaveLength(16);
    expect(endings).not.toContain('infinite');
  });
});

describe('roots of very different sizes', () => {
  // biome-ignore format: one case to a line
  it.each([
    ['x = 1e6; (x^2 + 1)*(y - 1)^2', 0, [[2, 1e6, 1]]],
    ['x = 1e9; (x^2 + 1)*(y - 1)^2', 0, [[2, 1e9, 1]]],
    [besideCurve(PARABOLA, '(x - 3)^2', '(y - 0.001)^2*(y - 1e6)^2'), 0, [[4, 3, 0.001], [4, 3, 1e6]]],
    ['(x - 1e4)^3*(x - 1e-9)^3; (y - 1e4)*(y - 1e3)', 0, [[3, 1e4, 1e4], [3, 1e4, 1e3], [3, 1e-9, 1e4], [3, 1e-9, 1e3]]],
    ['x*(x - 1e-9)*(x - 1e4); (y - 1)^2', 0, [[2, 0, 1], [2, 1e-9, 1], [2, 1e4, 1]]],
    ['x*(x - 1e-9)*(x - 1e9)^2; (y - 1e-9)^2', 0, [[2, 0, 1e-9], [2, 1e-9, 1e-9], [4, 1e9, 1e-9]]],
    ['(x - 1e6)*(x - 1e-9)^3*(x + 1)^3; y - 3', 1, [[1, 1e6, 3], [3, 1e-9, 3], [3, -1, 3]]],
  ])('are all found in %s', (text, seed, expected) => expectSolved(solveInXY(text, seed), expected));

  it('are recovered alike when the paths are tracked in ranges', () => {
    const F = parseSystem('x = 1e6; (x^2 + 1)*(y - 1)^2');
    const plan = planRoots(F);
    const ranges = [trackRootPaths(plan, 1, plan.paths), trackRootPaths(plan, 0, 1)];
    expect(gatherRoots(plan, ranges).solutions).toEqual(solveAll(F).solutions);
  });

  it.each(['x = 1e100; y = x^4', '1e-200*x = 1e200', '1e200*x = 1e-200'])('are out of range in %s', (text) => {
    expect(rootsOf(text)).toMatchObject({
      ok: false,
      solutions: [],
      message: expect.stringMatching(/out of the range/),
      failures: [{ reason: expect.stringMatching(/out of the range/) }],
    });
  });

  it('are kept up to the end of the range', () => {
    expectRealRoots(rootsOf('x = 1e77; y = x^4'), [[1, 1e77, 1e308]]);
  });

  it('are refused where scaling would lose a term', () => {
    expect(() => rootsOf('1e-200*x^2 + 1e200*x + 1e-200')).toThrow(/out of the range/);
  });
});

describe('roots beside a solution curve', () => {
  // biome-ignore format: one case to a line
  it.each([
    [CIRCLE, '(x - 1.1)^2*x*(x - 1)^3', 'y', 0, [[2, 1.1, 0], [1, 0, 0]]],
    [CIRCLE, '(x - 1.05)^3*(x - 1)', 'y', 0, [[3, 1.05, 0]]],
    ['x*y - 1', '(x - 1.01)*(x - 1)^3', '(y - 1)', 0, [[1, 1.01, 1]]],
    [PARABOLA, '(x - 1.01)^3', '(y - 1)^2', 0, [[6, 1.01, 1]]],
    [CIRCLE, '(x - 0.001)^2', '(y - 1)', 0, [[2, 0.001, 1]]],
    [CIRCLE, '(x - 0.05)*x^2', '(y + 1)', 1, [[1, 0.05, -1]]],
    ['x*y - 1', 'x^3*(x - 1000)', '(y - 1e6)', 2, [[3, 0, 1e6], [1, 1000, 1e6]]],
  ])('are told from %s where %s and %s vanish', (curve, first, second, seed, expected) => {
    expectSolved(solveInXY(besideCurve(curve, first, second), seed), expected);
  });

  it('are not merged with a point of it that rounding cannot tell from them', () => {
    const result = solveInXY(besideCurve(CIRCLE, '(x - 0.001)', '(y - 1)^2'));
    expectOnlyTrueRoots(result, [[2, 0.001, 1]]);
    expect(result.ok).toBe(result.solutions.length === 1);
  });

  it('are true roots, and are all there unless the result says otherwise', () => {
    const factor = fc.tuple(fc.constantFrom(0, 1, -1, 2, 0.1, 0.5, 1.1, 1.01), fc.integer({ min: 1, max: 2 }));
    const factors = fc.uniqueArray(factor, { minLength: 1, maxLength: 2, selector: ([value]) => value });
    const curves = fc.constantFrom(
      ['1', () => 1],
      [CIRCLE, (x, y) => x * x + y * y - 1],
      [PARABOLA, (x, y) => y - x * x],
      ['x*y - 1', (x, y) => x * y - 1],
    );
    const written = (name, list) => product(list.map(([value, power]) => `(${name} - (${value}))^${power}`));
    fc.assert(
      fc.property(curves, factors, factors, fc.nat(), ([curve, height], xs, ys, seed) => {
        const expected = xs
          .flatMap(([x, m]) => ys.map(([y, n]) => [m * n, x, y]))
          .filter(([, x, y]) => height(x, y) !== 0);
        const result = solveInXY(besideCurve(curve, written('x', xs), written('y', ys)), seed);
        expectOnlyTrueRoots(result, expected);
        if (result.ok) expect(result.solutions).toHaveLength(expected.length);
      }),
      { seed: 1, numRuns: 25 },
    );
  });
});

describe('equations written as products', () => {
  // biome-ignore format: one case to a line
  it.each([
    ['x = 10; (y - x^2)^2*(y - x^2 - 1e-6)', [[2, 10, 100], [1, 10, 100.000001]]],
    ['(x - 1)^3*(x - 1.001)*(x - 1.05)', [[3, 1], [1, 1.001], [1, 1.05]]],
    ['(x - 0.3)*(2*x - 0.2 - 0.4)^2*(x^2 - 0.09) = 0', [[4, 0.3], [1, -0.3]]],
    ['x*(x + 0.003)^2*(x - 6e6); (y - 1000*x + 2e-5)^2', [[2, 0, -2e-5], [4, -0.003, -3.00002], [2, 6e6, 6e9]]],
    [besideCurve(CIRCLE, '(x - 1e-6)', '(y - 1)^2'), [[2, 1e-6, 1]]],
    [besideCurve(CIRCLE, 'x*(x - 2)', '(y - 1)^2'), [[2, 2, 1]]],
    ['(x - 1)^2*(x - 2)^2/(x^2 - 4)', [[2, 1]]],
  ])('keep the digits of their factors in %s', (text, expected) => {
    const result = rootsOf(text);
    expectRealRoots(result, expected, 1e-12);
    expect(result.account.onCurve > 0).toBe(text.includes(CIRCLE));
  });
});

describe('paths to a solution curve', () => {
  it('are not claimed where the other paths to a multiple root are missing', () => {
    const plan = planRoots(parseSystem('x^3 - 3*x^2 + 3*x - 1; y^2 - 2*y + 1'));
    const result = gatherRoots(plan, [trackRootPaths(plan, 0, 1)]);
    expect(result).toMatchObject({ status: 'cancelled', curvePoints: [], warnings: [], account: { failed: 6 } });
  });

  it('are tracked once if they come in from different directions, and again if that is not known', () => {
    // The plane x = 0 holds every equation, and several paths end at one point of it.
    const plan = { ...planRoots(parseSystem('x^3*y - x^3; x^3*y^2 + x^4')), factors: undefined };
    const tracked = trackRootPaths(plan, 0, plan.paths);
    const outcomes = tracked.outcomes.map((outcome) => ({ ...outcome, end: { ...outcome.end, approach: undefined } }));
    const [known, unknown] = [tracked, { ...tracked, outcomes }].map((range) => gatherRoots(plan, [range]));
    for (const result of [known, unknown]) expectRealRoots(result, [[1, -1, 1]]);
    expect(known.cost.iterations).toBeLessThan(unknown.cost.iterations);
  });
});

describe('real equations', () => {
  const plan = planRoots(parseSystem('x^2 + 4'));
  const tracked = trackRootPaths(plan, 0, 2);
  const [first, second] = tracked.outcomes;

  it('never have an unpaired complex root in a complete result', () => {
    const outcomes = [first, { ...second, end: { kind: 'infinite' } }];
    expect(gatherRoots(plan, [{ ...tracked, outcomes }])).toMatchObject({
      ok: false,
      failures: [{ reason: expect.stringMatching(/conjugate/) }],
    });
  });

  it('keep a complex root whose partner was never tracked', () => {
    expect(gatherRoots(plan, [{ ...tracked, outcomes: [first] }]).solutions).toMatchObject([{ real: false }]);
  });
});
