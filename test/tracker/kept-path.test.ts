import { diagram, parseHomotopy, steps, track, trackPath } from 'homotrack';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';

const H = parseHomotopy('x^3 - x = t');

test.each([
  ['a path', () => trackPath(H, [-2], { from: -6, to: 6, by: 'arclength', keepPath: true }).path],
  ['a branch', () => diagram(H, [0], { from: 0, bounds: [-6, 6] }).branches[0].path],
])('the tangents of %s lie along the curve, and point to the next sample', (_, follow) => {
  const path = follow();
  const sense = Math.sign(path.at(-1).x[0] - path[0].x[0]);
  const inner = path.slice(1, -1).filter(({ tangent }) => tangent);
  expect(inner.length).toBeGreaterThanOrEqual(path.length - 3);
  for (const { x, tangent } of inner) {
    expect(tangent[1] / tangent[0]).toBeCloseTo(3 * x[0] ** 2 - 1, 3);
    expect(Math.sign(tangent[0])).toBe(sense);
  }
});

test('events carry no tangent', async () => {
  expect(await lastValueFrom(track(H, [2], { from: 6, to: 1 }).pipe(steps()))).not.toHaveProperty('tangent');
});
