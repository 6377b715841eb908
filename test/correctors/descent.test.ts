import { expect, test } from 'vitest';
import * as lib from '../../src/index.js';
import { problem } from '../../src/problems/index.js';
import { gap, pointAfter } from './every-corrector.js';

const crystal = problem('booth-crystal');
const crystalByCallback = { ...crystal, system: lib.system({ variables: 3, f: (x) => crystal.system.evaluate(x) }) };

// The expected iterates in this file are an independent implementation's.
test.each([
  ['southwell', lib.southwell(), [0.4, 1.186449421558128, 2.6]],
  ['synge', lib.synge(), [0.1368704358636353, 1, 2.6]],
  ['tangent', lib.tangentDescent(), [0.3527023438073491, 1.060778805627212, 2.586518850565439]],
  ['doubled', lib.tangentDescent({ doubled: true }), [0.30540468761469824, 1.121557611254424, 2.573037701130878]],
  ['steepest', lib.steepestDescent(), [0.3125129182337133, 1.1124233369177257, 2.575063744848561]],
  ['interpolative', lib.interpolativeDescent(), [0.3122096670574068, 1.1128130231259783, 2.574977309816615]],
])("Booth's first step by %s, with exact derivatives and with none", (_, corrector, expected) => {
  expect(gap(pointAfter(crystal, corrector, 1), expected)).toBeLessThan(1e-12);
  expect(gap(pointAfter(crystalByCallback, corrector, 1), expected)).toBeLessThan(1e-4);
});

test.each([
  [0.01, [-0.000728, 0.89273824, -0.0384928]],
  ['backtracking', [0.625, -0.125, -0.25]],
  ['exact', [-0.06271987618942722, 0.6333873328588296, -0.6418594232604297]],
])('the second iterate of gradient descent with step %s', (step, expected) => {
  const run = { system: problem('hao-sphere').system, start: [0, 1, 0] };
  expect(gap(pointAfter(run, lib.gradientDescent({ step }), 2), expected)).toBeLessThan(1e-6);
});

test("descent to a minimum climbs to Himmelblau's maximum, and does not call it a root", () => {
  const himmelblau = problem('himmelblau');
  const corrector = lib.steepestDescent();
  expect(gap(pointAfter(himmelblau, corrector, 40), [-0.2708445906673476, -0.9230385564799815])).toBeLessThan(1e-9);
  expect(lib.solve(himmelblau.system, himmelblau.start, { corrector }).ok).toBe(false);
});

test('the switch-over takes tangent steps until one would raise ‖F‖, and then descends to a minimum', () => {
  const linear = problem('booth-linear');
  const [doubled, hybrid] = [false, true].map((switchOver) => lib.tangentDescent({ doubled: true, switchOver }));
  // The second doubled step goes uphill.
  const first = pointAfter(linear, doubled, 1);
  expect(pointAfter(linear, hybrid, 1)).toEqual(first);
  expect(pointAfter(linear, hybrid, 4)).toEqual(pointAfter({ ...linear, start: first }, lib.steepestDescent(), 3));
});

test('interpolation goes downhill where its parabola has no minimum', () => {
  // ‖F‖² = 2 − x² is its own parabola, with its vertex, a maximum, at 0.
  const [x] = pointAfter({ system: lib.parseSystem('sqrt(2 - x^2)'), start: [0.1] }, lib.interpolativeDescent(), 1);
  expect(x).toBeGreaterThan(0.1);
});

test.each([1e-12, 1e12])('an exact search does not mind a scale of %d', (scale) => {
  const F = lib.parseSystem(['s*(x + 2y - 7)', 's*(2x + y - 5)'], { parameters: { s: scale } });
  const x = pointAfter({ system: F, start: [0, 0] }, lib.gradientDescent({ step: 'exact' }), 2);
  expect(gap(x, [0.9786526327493072, 2.935957898247923])).toBeLessThan(1e-6);
});

test('the flow with θ = 0 is descent with a fixed step, and its exact Hessian is the true one', () => {
  const run = problem('himmelblau');
  const explicit = pointAfter(run, lib.gradientFlow({ theta: 0, step: 0.02 }), 3);
  expect(gap(explicit, pointAfter(run, lib.gradientDescent({ step: 0.01 }), 3))).toBeLessThan(1e-14);
  // For F = x² − 2 at 3: F = 7, J = 6 and F·F″ = 14, so (1 + ½·50)·d = −42.
  const corrector = lib.gradientFlow({ theta: 0.5, step: 1, hessian: 'exact' });
  expect(pointAfter({ system: lib.parseSystem('x^2 - 2'), start: [3] }, corrector, 1)[0]).toBeCloseTo(3 - 42 / 26, 13);
});

test('bad options are named', () => {
  expect(() => lib.gradientDescent({ step: -1 })).toThrow(/step must be greater than 0/);
  expect(() => lib.gradientDescent({ step: 'armijo' })).toThrow(/"backtracking"/);
  expect(() => lib.tangentDescent({ double: true })).toThrow(/no option "double"/);
  expect(() => lib.gradientFlow({ theta: 2 })).toThrow(/theta/);
});
