import {
  diagram,
  gradientDescent,
  levenbergMarquardt,
  parseHomotopy,
  switchBranch,
  traceDiagram,
  trackPath,
} from 'homotrack';
import { expect, test } from 'vitest';
import { collect, withoutDerivatives } from './support.js';

test.each([1, 1e-9, 1e9])('switches onto both arms of a pitchfork of size %d', (size) => {
  const H = parseHomotopy(`(x/${size})^3 = t*x/${size}`);
  const [point] = trackPath(H, [0], { from: -1, to: 4, detect: ['branch'] }).points;
  const ends = switchBranch(H, JSON.parse(JSON.stringify(point))).map((start) => trackPath(H, start).x[0] / size);
  expect(ends).toEqual([expect.closeTo(2, 9), expect.closeTo(-2, 9)]);
});

test('switches at a shallow crossing of two curved branches', () => {
  const H = parseHomotopy('(x - exp(t))*(x - exp(t) - 0.05*(t - 0.5))');
  const [point] = trackPath(H, [Math.E], { detect: ['branch'] }).points;
  const ends = switchBranch(H, point)
    .map((start) => trackPath(H, start, { bounds: [0, 1] }))
    .sort((a, b) => a.t - b.t);
  expect(ends.map(({ x }) => x[0])).toEqual([expect.closeTo(0.975, 9), expect.closeTo(Math.E + 0.025, 9)]);
});

test('refuses to switch at a fold', () => {
  expect(() => switchBranch(parseHomotopy('x = t'), { kind: 'fold', t: 0, x: [0] })).toThrow(/kind 'branch'/);
});

test.each([
  ['a line through a circle', 'x*(x^2 + t^2 - 1)', [0], -2, 2, 2],
  ['three lines and a circle', '(x - t)*(x + t)*(x - 0.5)*(x^2 + t^2 - 2)', [0.5], 0, 4, 9],
  ['two modes and their mixtures', 'x*(t - 1 - x^2); y*(t - 2 - y^2)', [0, 0], 0, 5, 4],
  ['a figure of eight', 'x^2 = t^2*(1 - t^2)', [0.433], 0.5, 1, 1],
])('traces each branch of %s once', (_name, text, x0, from, branches, junctions) => {
  const H = parseHomotopy(text, { variables: ['x', 'y'].slice(0, x0.length) });
  for (const [form, corrector] of [
    [H],
    [withoutDerivatives(H)],
    [H, x0.length === 1 ? gradientDescent() : levenbergMarquardt()],
  ]) {
    const result = diagram(form, x0, { from, bounds: [-3, 3], corrector });
    expect(result.message).toMatch(`Traced ${branches} branch`);
    expect(result.points.filter(({ kind }) => kind === 'branch')).toHaveLength(junctions);
    for (const { t, x } of result.branches.flatMap(({ path }) => path))
      expect(Math.hypot(...H.evaluate(x, t))).toBeLessThan(1e-8);
  }
});

test('a branch is one curve from end to end, also from a start on a fold', () => {
  const [{ path }] = diagram(parseHomotopy('x^2 = t'), [0], { from: 0, bounds: [-1, 4] }).branches;
  const xs = path.map(({ x }) => x[0]);
  expect([xs[0], xs.at(-1)]).toEqual([expect.closeTo(-2, 9), expect.closeTo(2, 9)]);
  expect(xs).toEqual(xs.toSorted((a, b) => a - b));
});

test('the stream marks branches, adds up its costs, and admits a limit', async () => {
  const H = parseHomotopy('x*(t - 1 - x^2); y*(t - 2 - y^2)');
  const events = await collect(traceDiagram(H, [0, 0], { from: 0, bounds: [0, 3], maxBranches: 2 }));
  const { result } = events.at(-1);
  expect(result).toMatchObject({ ok: false, status: 'max-steps' });
  expect(new Set(events.filter(({ type }) => type === 'step').map(({ branch }) => branch))).toEqual(new Set([0, 1]));
  expect(events.reduce((sum, { cost }) => sum + cost.residuals, 0)).toBe(result.cost.residuals);
  expect(diagram(H, [0, 0], { bounds: [0, 3], signal: AbortSignal.abort() }).status).toBe('cancelled');
});

test('a branch that crosses at a shallow angle is traced from the crossing, and ends at the bounds', () => {
  const H = parseHomotopy('(x - t)*(x - 1.01*t)');
  for (const subject of [H, withoutDerivatives(H)]) {
    const { ok, branches } = diagram(subject, [-1], { from: -1, bounds: [-1, 1] });
    expect([ok, branches.length]).toEqual([true, 2]);
    for (const { x, t, path } of branches[1].halves) {
      expect([Math.abs(t), x[0]]).toEqual([1, expect.closeTo(1.01 * t, 9)]);
      expect(Math.abs(path[0].t)).toBeLessThan(0.05);
    }
  }
});
