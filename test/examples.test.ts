import { SingularValueDecomposition } from 'ml-matrix';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

let log: ReturnType<typeof vi.spyOn>;
beforeEach(() => {
  log = vi.spyOn(console, 'log').mockImplementation(() => {});
});
afterEach(() => log.mockRestore());

test('track-a-system ends on the circle of radius 3', async () => {
  const [x, y] = (await import('../examples/track-a-system.js')).result.x;
  expect([Math.hypot(x, y), y]).toEqual([expect.closeTo(3, 10), expect.closeTo(Math.exp(-x), 10)]);
});

test('subscribe-to-events hears both folds', async () => {
  const { result } = await import('../examples/subscribe-to-events.js');
  expect(result.points.map(({ t }) => t * Math.sqrt(27))).toEqual([expect.closeTo(2, 9), expect.closeTo(-2, 9)]);
  expect(log.mock.calls.join('\n').match(/fold at/g)).toHaveLength(2);
});

test('compare-correctors shows that symmetry flatters gradient descent', async () => {
  const { symmetric, uneven } = await import('../examples/compare-correctors.js');
  for (const { result } of symmetric.runs) expect(result.x[2047]).toBeCloseTo((Math.sqrt(5) - 1) / 4, 9);
  const overNewton = ({ runs }) => runs[1].result.cost.iterations / runs[0].result.cost.iterations;
  expect(overNewton(symmetric)).toBe(1);
  expect(overNewton(uneven)).toBeGreaterThan(10);
  expect(uneven.runs.every(({ result }) => result.ok)).toBe(true);
});

test('bratu-1d agrees with the closed form λ = 8·arcosh²(exp(u/2))·exp(−u)', async () => {
  const { result } = await import('../examples/bratu-1d.js');
  expect(result.samples).toHaveLength(6);
  for (const { t, x } of result.samples)
    expect(8 * Math.acosh(Math.exp(x[99] / 2)) ** 2 * Math.exp(-x[99])).toBeCloseTo(t, 3);
  expect(result.points[0].t).toBeCloseTo(3.51383, 3);
});

test('bratu-2d finds the fold near 6.808', async () => {
  expect((await import('../examples/bratu-2d.js')).result.points[0]).toMatchObject({
    kind: 'fold',
    t: expect.closeTo(6.808, 3),
  });
});

test('stirred-tank has folds where the determinant vanishes, and a Hopf point where the trace does', async () => {
  const { points } = (await import('../examples/stirred-tank.js')).result;
  expect(points.map(({ kind }) => kind)).toEqual(['fold', 'fold', 'hopf']);
  const [ignition, extinction, hopf] = points.map(({ x }) => x[0]);
  for (const c of [ignition, extinction]) expect(c * (1 - c)).toBeCloseTo(3 / 14, 9);
  expect(14 * hopf - hopf / (1 - hopf)).toBeCloseTo(4, 9);
});

test('four-bar closes, with the ends of stroke that a sweep of the crank gives', async () => {
  const { result } = await import('../examples/four-bar.js');
  const sweep = Array.from({ length: 20000 }, (_, k) => {
    const [ax, ay] = [Math.cos(k / 3000), Math.sin(k / 3000)];
    const reach = Math.hypot(4 - ax, ay);
    const angle = Math.atan2(-ay, 4 - ax) + Math.acos((25 + reach ** 2 - 16) / (10 * reach));
    return ax + 2.5 * Math.cos(angle) - 1.25 * Math.sin(angle);
  });
  expect(result.status).toBe('closed-loop');
  expect(result.points.map(({ t }) => t)).toEqual([
    expect.closeTo(Math.max(...sweep), 6),
    expect.closeTo(Math.min(...sweep), 6),
  ]);
});

test("power-grid's nose is a solution with a singular Jacobian", async () => {
  const { grid, result } = await import('../examples/power-grid.js');
  const { x, t } = result.points.find(({ kind }) => kind === 'fold');
  expect(Math.hypot(...grid.evaluate(x, t))).toBeLessThan(1e-10);
  expect(new SingularValueDecomposition(grid.jacobian(x, t)).condition).toBeGreaterThan(1e8);
  expect(result.status).toBe('stopped');
});

test('neuron finds the points that AUTO-07p finds at short steps', async () => {
  const { result } = await import('../examples/neuron.js');
  const expected = [7.84624712, 7.849237398, 7.921677676, 7.921685494, 6.264221274];
  expect(result.cycles[0].points.map(({ t }) => t)).toEqual(expected.map((t) => expect.closeTo(t, 5)));
});

test('two-parameters has a Hopf curve that ends at the Bogdanov–Takens point of its fold curve', async () => {
  const { curves } = await import('../examples/two-parameters.js');
  const [onFolds, onHopf] = curves.map(({ points }) => points.find(({ kind }) => kind === 'bogdanov-takens'));
  expect(onHopf.parameters.I).toBeCloseTo(onFolds.parameters.I, 8);
  expect(onHopf.parameters.gCa).toBeCloseTo(onFolds.parameters.gCa, 8);
});
