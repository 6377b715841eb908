import {
  automatic,
  broyden,
  compare,
  gradientDescent,
  newton,
  newtonKrylov,
  parseHomotopy,
  trackPath,
  zeroOrder,
} from 'homotrack';
import { haoCyclic } from 'homotrack/problems';
import { expect, test } from 'vitest';

const options = { sameSteps: true, timingBudget: 0 };
const { homotopy, start } = haoCyclic(8, { spread: 0.1 });

test.each([
  ['by parameter', homotopy, start, {}],
  ['round folds', parseHomotopy(['x^3 - x = t', 'y = 2x']), [-2, -4], { from: -6, to: 6, by: 'arclength' }],
])("every corrector solves the reference's steps from the same predictions, %s", (_, H, x0, path) => {
  const correctors = [gradientDescent(), newton(), broyden(), newtonKrylov()];
  const { runs } = compare(H, x0, { ...path, ...options, correctors });
  const reference = trackPath(H, x0, { ...path, keepPath: true }).path;
  const residuals = ({ steps }) => steps.map(({ convergence }) => convergence[0].residual);
  for (const run of runs) {
    expect([run.result.ok, run.result.rejected, run.steps.length]).toEqual([true, 0, reference.length - 1]);
    // By arclength the last step passes the end.
    for (const [k, { t }] of run.steps.slice(0, -1).entries()) expect(t).toBeCloseTo(reference[k + 1].t, 4);
    for (const [k, residual] of residuals(run).entries()) expect(residual).toBeCloseTo(residuals(runs[0])[k], 12);
    expect(run.steps.reduce((sum, { cost }) => sum + cost.residuals, 0)).toBe(run.result.cost.residuals);
  }
});

test("the cost is the corrector's alone", () => {
  // Newton's method solves a linear equation with one Jacobian and one solve. The tangents would take more.
  const path = { step: 0.25, tolerance: 1e-12, correctors: [newton()], ...options };
  const [{ steps }] = compare(parseHomotopy('x = exp(t)'), [Math.E], path).runs;
  expect(steps.map(({ cost }) => [cost.iterations, cost.jacobians, cost.solves])).toEqual(Array(4).fill([1, 1, 1]));
});

test('a step that is not solved, or ends on another path, is a failure', () => {
  const jumping = {
    name: 'jumping',
    factorizes: true,
    start: () => ({
      effort: { typical: 2, limit: 5 },
      propose(at) {
        at.next[0] = -Math.sqrt(at.x[0] ** 2 - at.residual[0]);
        return 'moved';
      },
    }),
  };
  const idle = { ...jumping, start: () => ({ effort: { typical: 2, limit: 5 }, propose: () => 'stationary' }) };
  const path = { ...options, predictor: zeroOrder(), step: 0.5, correctors: { jumping, idle } };
  expect(compare(parseHomotopy('x^2 = 4 - 3t'), [1], path).runs.map(({ result }) => result)).toMatchObject([
    { ok: false, t: 1, message: expect.stringMatching(/^Step 1, from t = 1, ended on another path/) },
    { ok: false, status: 'stalled', message: expect.stringMatching(/was not solved/) },
  ]);
});

test("the reference's failure is no success of the others", () => {
  const [{ result }] = compare(parseHomotopy('x^2 + 1 + t'), [1], { ...options, correctors: [newton()] }).runs;
  expect(result).toMatchObject({ ok: false, status: 'bad-start', steps: 0 });
});

test('a total that the reference holds is held for all', () => {
  // The steady state has B = 2t·A, and A + B stays 3.
  const H = parseHomotopy(['B - 2*t*A', '2*t*A - B'], { variables: ['A', 'B'] });
  const { runs } = compare(H, [1, 2], { ...options, to: 3, correctors: [newton(), gradientDescent()] });
  for (const { result } of runs) {
    expect([...result.x]).toEqual([expect.closeTo(3 / 7, 9), expect.closeTo(18 / 7, 9)]);
    expect(result.warnings.map(({ kind }) => kind)).toEqual(['conserved']);
  }
});

test.each([true, false])('each step of automatic says what it used, with sameSteps %s', (sameSteps) => {
  const [{ steps }] = compare(homotopy, start, { ...options, sameSteps, correctors: [automatic()] }).runs;
  expect(steps.length).toBeGreaterThan(0);
  for (const { corrector } of steps) expect(corrector).toBeTypeOf('string');
});
