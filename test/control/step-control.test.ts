import fc from 'fast-check';
import { adaptiveStep, fixedStep, parseHomotopy, trackPath } from 'homotrack';
import { expect, test } from 'vitest';
import { StepControl } from '../../src/control/step-control.js';

const defaults = { initial: 0.01, min: 1e-9, max: 0.5, growth: 2 };

test('a fixed step that is split still passes through every grid point, and lands', () => {
  fc.assert(
    fc.property(fc.array(fc.boolean(), { maxLength: 20 }), (failures) => {
      const control = new StepControl(fixedStep(0.1), defaults);
      const places = [0];
      for (let k = 0, landed = false; !landed; k++) {
        const size = control.propose(1, 1 - places.at(-1));
        if (failures[k]) control.fail();
        else if (control.review(0, 1)) [landed] = [control.lands, places.push(places.at(-1) + size)];
      }
      for (let k = 1; k <= 10; k++) expect(places.some((place) => Math.abs(place - k / 10) < 1e-7)).toBe(true);
    }),
    { seed: 2 },
  );
});

test('an adaptive step settles where the error is half of what is tolerable', () => {
  const control = new StepControl(adaptiveStep(), defaults);
  for (let k = 0; k < 20; k++) control.review((control.propose(1) / 0.2) ** 3, 3);
  expect(control.propose(1)).toBeCloseTo(0.2 * Math.cbrt(0.5), 12);
});

test('hard work shortens the next step, though the error is small', () => {
  const control = new StepControl(adaptiveStep({ initial: 0.1 }), defaults);
  control.propose(1);
  expect(control.review(0, 1, 2.5)).toBe(true);
  expect(control.propose(1)).toBeLessThan(0.1);
});

test('retries end under a policy that never relents', () => {
  const stubborn = { name: 'stubborn', adaptive: true, start: () => ({ propose: () => 1, review: () => false }) };
  expect(trackPath(parseHomotopy('x = t'), [1], { step: stubborn })).toMatchObject({ status: 'step-too-small', t: 1 });
});

test("a user's controller sets the tracker's steps", () => {
  const steady = { name: 'steady', adaptive: false, start: () => ({ propose: () => 0.375, review: () => true }) };
  const { path } = trackPath(parseHomotopy('x = t'), [1], { step: steady, keepPath: true });
  expect(path.map(({ t }) => t)).toEqual([1, 0.625, 0.25, 0]);
});

test('wrong sizes are named', () => {
  expect(() => adaptiveStep({ min: 2, max: 1 })).toThrow(/min must be/);
  expect(() => fixedStep(0)).toThrow(/step must be/);
});
