import {
  automatic,
  broyden,
  createTracker,
  homotopy,
  newton,
  newtonKrylov,
  track,
  trackPath,
  zeroOrder,
} from 'homotrack';
import { lastValueFrom, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import { bratu, cyclic, integralEquation, reactor, varied } from '../../scripts/reproduce/paths.js';
import { gap } from './every-corrector.js';

const DIRECT = [newton(), newton({ reuse: true }), broyden()];
const ALL = [...DIRECT, newtonKrylov()];

async function methodsOn({ H, start, options }, corrector = automatic()) {
  const events = await lastValueFrom(track(H, start, { ...options, corrector }).pipe(toArray()));
  const used = events.filter(({ type }) => type === 'step').map((step) => step.corrector);
  return { used, result: events.at(-1).result };
}

const CASES = [
  [cyclic(64), DIRECT, 'newton'],
  [reactor(), ALL, 'newton'],
  [integralEquation(30, true), ALL, 'chord'],
  [integralEquation(130, true), ALL, 'newtonKrylov'],
  [varied(integralEquation(70, false), 'by arclength', { by: 'arclength' }), ALL, 'newtonKrylov'],
  [bratu(12, 2), DIRECT, 'chord'],
  [varied(bratu(12, 2), 'fixed steps', { step: 0.5, predictor: zeroOrder() }), DIRECT, 'chord'],
  [bratu(60, 1, false), DIRECT, 'newtonKrylov'],
];

it.each(CASES.map((row) => [row[0].label, ...row]))(
  '%s: costs at most 1.5 times the best, and says what it used',
  async (_label, path, peers, usual) => {
    const others = peers.map((corrector) => trackPath(path.H, path.start, { ...path.options, corrector }));
    const { used, result } = await methodsOn(path);
    expect(result.ok).toBe(true);
    expect(gap(result.x, others[0].x)).toBeLessThan(1e-9);
    expect(result.cost.flops).toBeLessThan(1.5 * Math.min(...others.map(({ cost }) => cost.flops)));
    expect(used.filter((method) => method === usual).length).toBeGreaterThan(used.length / 2);
  },
);

it('leaves GMRES for a factorization when the path turns hard for it', async () => {
  // J = (1 − t)·I + t·2S for the cyclic shift S: the identity at first, and later the worst case of GMRES.
  const n = 101;
  const exact = (i, t) => 2 + Math.sin(i * i + t);
  const H = homotopy({
    variables: n,
    f: (x, t) =>
      x.map((value, i) => (1 - t) * (value - exact(i, t)) + 2 * t * (x[(i + 1) % n] - exact((i + 1) % n, t))),
    jacobian(_x, t, J) {
      for (let i = 0; i < n; i++) {
        J.set(i, i, 1 - t);
        J.set(i, (i + 1) % n, 2 * t);
      }
    },
  });
  const start = Array.from({ length: n }, (_, i) => exact(i, 0));
  const { used, result } = await methodsOn({ H, start, options: { from: 0, to: 0.6 } });
  expect(
    gap(
      result.x,
      start.map((_, i) => exact(i, 0.6)),
    ),
  ).toBeLessThan(1e-11);
  expect(used[0]).toBe('newtonKrylov');
  expect(used.at(-1)).toMatch(/chord|broyden|newton$/);
});

it('replays exactly, whatever its tracker has done before', () => {
  const { H, start, options } = bratu(12, 2);
  const [first, second] = [0.01, 6].map((to) => {
    const tracker = createTracker(H, { corrector: automatic() });
    tracker.trackPath(start, { from: 0, to });
    return tracker.trackPath(start, options);
  });
  expect([second.x, second.cost.flops]).toEqual([first.x, first.cost.flops]);
});

it('adds nothing to the steps of a corrector that makes no choice', async () => {
  expect(new Set((await methodsOn(reactor(), newton())).used)).toEqual(new Set([undefined]));
});
