import { expect } from 'vitest';
import { Pacer } from '../../src/core/pacer.js';
import { finish } from '../../src/core/work.js';
import { parseSystem, solveAll } from '../../src/index.js';
import { readPlanSettings, readProblem } from '../../src/polynomial/arguments.js';
import { makePlan } from '../../src/polynomial/plan.js';
import { concludeRanges, trackRootPaths } from '../../src/polynomial/steps.js';

export const rootsOf = (text, options = {}) => solveAll(parseSystem(text), { seed: 1, ...options });

/** What solveAll would give had the equations been written multiplied out. */
export function expandedRootsOf(text, options = {}, variables = undefined) {
  const plan = { ...planRoots(parseSystem(text, { variables }), { seed: 1, ...options }), factors: undefined };
  return gatherRoots(plan, [trackRootPaths(plan, 0, plan.paths)]);
}

export const product = (factors) => factors.map((factor) => `(${factor})`).join('*');

/** Björck's cyclic n-roots problem. */
export function cyclic(n) {
  const run = (length, from) => Array.from({ length }, (_, k) => `x${(from + k) % n}`).join('*');
  const sums = Array.from({ length: n - 1 }, (_, i) => Array.from({ length: n }, (_, j) => run(i + 1, j)).join(' + '));
  return [...sums, `${run(n, 0)} = 1`];
}

/** The result is complete, and its roots are exactly these real points, each as [multiplicity, ...coordinates]. */
export function expectRealRoots(result, expected, tolerance = 1e-10) {
  expect(result.ok, result.message).toBe(true);
  expect(result.solutions.length, result.message).toBe(expected.length);
  for (const [multiplicity, ...x] of expected) {
    const root = result.solutions.find(({ re }) => x.every((v, j) => Math.abs(re[j] - v) <= tolerance * Math.abs(v)));
    expect(root, `a root at ${x}`).toMatchObject({ real: true, multiplicity });
    if (multiplicity > 1) expect(root.singular).toBe(true);
  }
}

/** The first and last steps of a job, without their pauses. */
export const planRoots = (F, options = {}) =>
  finish(makePlan(readProblem('solveAll', F, options.domain), readPlanSettings('solveAll', options)));
export const gatherRoots = (plan, ranges, signal?) => finish(concludeRanges(plan, ranges, new Pacer(signal)));
