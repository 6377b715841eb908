import { expect, it, vi } from 'vitest';
import { expectRealRoots } from './helpers.js';

it('all-roots finds both poses of the arm, one at full stretch, and none beyond', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const { result, reaches } = await import('../../examples/all-roots.js');
  log.mockRestore();
  // The right angle at the elbow, and its mirror image in the line to the target.
  expectRealRoots(result, [
    [1, 1, 0, 0, 1],
    [1, 0.28, 0.96, 0.96, -0.28],
  ]);
  expect(reaches.map((poses) => poses.map(({ multiplicity }) => multiplicity))).toEqual([[1, 1], [1, 1], [2], []]);
});
