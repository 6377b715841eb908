import { expect, test } from 'vitest';
import { launch } from '../cli/process.js';

test("the example finds the reactor's folds, and the root (1, 2, 3)", async () => {
  const { code, stdout } = await launch(['--import', 'tsx', 'examples/many-paths.ts'], { command: [process.execPath] })
    .ended;
  // Da = x/(1 − x)·exp(−Bx) is stationary where Bx(1 − x) = 1.
  const [ignition, extinction] = [-1, 1].map((sign) => {
    const x = (1 + sign * Math.sqrt(1 - 4 / 8)) / 2;
    return ((x / (1 - x)) * Math.exp(-8 * x)).toFixed(5);
  });
  expect(code).toBe(0);
  expect(stdout).toContain('B = 3.00: no ignition');
  expect(stdout).toContain(`B = 8.00: ignites at Da = ${ignition}, goes out at Da = ${extinction}`);
  expect(stdout).toContain('x = 1.000000, y = 2.000000, z = 3.000000');
});
