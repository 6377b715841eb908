import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stepBetween } from './steps-by-hand.js';

const refuses = ({ rejection, error }) => rejection !== undefined || error > 1;

test('a straight step has no error', () => {
  const { rejection, error, passage } = stepBetween('x = 1 + 2*t', [1, 0], [2, 0.5]).judge();
  expect([rejection, passage.kind]).toEqual([undefined, 'regular']);
  expect(error).toBeLessThan(1e-6);
});

test('the error of a smooth step grows in proportion to its length', () => {
  const error = (t) => stepBetween('x = 1 + t^2', [1, 0], [1 + t * t, t]).judge().error;
  // The tangent turns by 2t² over a length t, of which half is allowed.
  expect(error(0.05)).toBeCloseTo(0.2, 9);
  expect(error(0.1)).toBeCloseTo(0.4, 9);
});

test('a step on to a parallel path is refused, in any units', () => {
  fc.assert(
    fc.property(fc.integer({ min: -8, max: 8 }), fc.double({ min: 1e-3, max: 0.5, noNaN: true }), (power, gap) => {
      const unit = 10 ** power;
      const text = `(x/${unit} - 1 - t)*(x/${unit} - 1 - t - ${gap})`;
      expect(refuses(stepBetween(text, [unit, 0], [1.1 * unit, 0.1]).judge())).toBe(false);
      expect(refuses(stepBetween(text, [unit, 0], [(1.1 + gap) * unit, 0.1]).judge())).toBe(true);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a step over a pole is a jump', () => {
  expect(stepBetween('x*t = 1', [-10, -0.1], [10, 0.1]).judge().rejection).toBe('jump');
});

test('a singular Jacobian on the way is placed, even where the determinant keeps its sign', () => {
  for (const [text, x] of [
    ['x*(t - 0.03)', [0]],
    [
      ['x*(t - 0.03)', 'y*(t - 0.03)'],
      [0, 0],
    ],
  ]) {
    const { passage } = stepBetween(text, [...x, 0], [...x, 0.1]).judge();
    expect(passage.kind).toBe('singular');
    expect(passage.share).toBeCloseTo(0.3, 9);
  }
});

test('two singular points in one step call for a shorter one', () => {
  expect(stepBetween(['x*(t - 0.03)', 'y*(t - 0.07)'], [0, 0, 0], [0, 0, 0.1]).judge().rejection).toBe('unresolved');
});

test('a singular end is put up with only if the step cannot move', () => {
  const step = () => stepBetween('(x - t)*(t - 0.5)', [0, 0], [0.5, 0.5]);
  expect(step().judge().rejection).toBe('singular');
  const { judge, b } = step();
  expect(judge({ movable: false })).toMatchObject({ rejection: undefined, passage: { kind: 'ends-singular' } });
  expect(b.tangent[0] / b.tSlope).toBeCloseTo(1, 12);
});
