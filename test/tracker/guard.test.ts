import fc from 'fast-check';
import {
  gradientDescent,
  hermite,
  levenbergMarquardt,
  newton,
  parseHomotopy,
  rungeKutta,
  secant,
  tangent,
  trackPath,
  zeroOrder,
} from 'homotrack';
import { expect, test } from 'vitest';
import { expectPoints, follow, withoutDerivatives } from './support.js';

const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((k) => min + ((max - min) * k) / 1e6);
const gap = between(-4.3, -1).map((power) => 10 ** power);
const method = fc.record({
  corrector: fc.constantFrom(newton(), gradientDescent(), levenbergMarquardt()),
  predictor: fc.constantFrom(undefined, zeroOrder(), secant(), tangent(), hermite(), rungeKutta()),
  by: fc.constantFrom('parameter', 'arclength'),
});
const RUNS = { seed: 7, numRuns: 60, endOnFailure: true };

test('two paths that nearly cross are kept apart', () => {
  fc.assert(
    fc.property(
      gap,
      between(0.05, 0.95),
      between(0.1, 5),
      between(-2, 2),
      fc.boolean(),
      method,
      (e, c, slope, wave, exact, options) => {
        const path = (t) => wave * Math.sin(3 * t) + Math.hypot(slope * (t - c), e);
        const H = parseHomotopy(`(x - (${wave})*sin(3*t))^2 = (${slope}*(t - ${c}))^2 + ${e}^2`);
        const result = trackPath(exact ? H : withoutDerivatives(H), [path(1)], options);
        expect(result.status).toBe('converged');
        expect(result.x[0]).toBeCloseTo(path(0), 8);
      },
    ),
    RUNS,
  );
});

test('so are two such pairs at once, in turned coordinates, which the determinant cannot see', () => {
  fc.assert(
    fc.property(gap, between(0.1, 0.9), between(0, 3), method, (e, c, angle, options) => {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const side = `(t - ${c})^2 + ${e}^2`;
      const at = (t) => [cos - sin, sin + cos].map((value) => value * Math.hypot(t - c, e));
      const result = follow(
        [`(${cos}*x + (${sin})*y)^2 = ${side}`, `(${cos}*y - (${sin})*x)^2 = ${side}`],
        at(1),
        options,
      );
      expect(result.status).toBe('converged');
      expect([...result.x]).toEqual(at(0).map((value) => expect.closeTo(value, 8)));
    }),
    RUNS,
  );
});

test('a near crossing in one mode of many is seen', () => {
  fc.assert(
    fc.property(gap, between(0.1, 0.9), fc.constantFrom('parameter', 'arclength'), (e, c, by) => {
      const variables = Array.from({ length: 60 }, (_, i) => `u${i}`);
      const chain = variables.slice(1).map((u, i) => `3*${u} + ${u}^3 - ${variables[i]} = sin(${i} + 4*t)`);
      const H = parseHomotopy([`u0^2 = (t - ${c})^2 + ${e}^2`, ...chain], { variables });
      const { x } = trackPath(
        H,
        variables.map((_, i) => (i === 0 ? 1 - c : 0)),
        { by },
      );
      expect(x[0]).toBeCloseTo(Math.hypot(c, e), 8);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 4 },
  );
});

test('paths that run side by side are kept apart', () => {
  fc.assert(
    fc.property(gap, between(1, 8), fc.boolean(), method, (e, rate, periodic, options) => {
      const off = `(x - sin(${rate}*t))`;
      const text = periodic ? `sin(pi*${off}/${e})` : `${off}*(${off} - ${e})*(${off} + ${e})`;
      // Without slopes, no step can be longer than the gap.
      const result = follow(text, [Math.sin(rate)], { ...options, predictor: undefined });
      expect(result.status).toBe('converged');
      expect(result.x[0]).toBeCloseTo(0, 9);
    }),
    RUNS,
  );
});

test('paths that truly cross are followed straight through, and the crossing is located', () => {
  fc.assert(
    fc.property(between(0.1, 0.9), between(0.05, 3), between(-2, 2), method, (c, slope, wave, options) => {
      const off = `(x - (${wave})*sin(3*t))`;
      const result = follow(`${off}*(${off} - ${slope}*(t - ${c}))`, [wave * Math.sin(3)], {
        ...options,
        predictor: undefined,
        detect: ['branch'],
      });
      expect(result.x[0]).toBeCloseTo(0, 9);
      expectPoints(result, [['branch', c]], 7);
    }),
    RUNS,
  );
});

test('two folds are both seen, however close', () => {
  fc.assert(
    fc.property(between(-6, 0), between(0.5, 3), method, (power, reach, { corrector }) => {
      const a = 10 ** power;
      const from = a * reach - reach ** 3 - 1;
      const result = follow(`x^3 - ${a}*x = t`, [-reach - 1], {
        corrector,
        from,
        to: 2,
        by: 'arclength',
        detect: ['fold'],
      });
      const fold = ((2 * a) / 3) * Math.sqrt(a / 3);
      expect(result.points.map(({ t }) => t / fold)).toEqual([expect.closeTo(1, 4), expect.closeTo(-1, 4)]);
    }),
    RUNS,
  );
});

test.each([
  ['far from the origin', '(x - 1000)^2 = (t - 0.37)^2 + 1e-8', [1000.63], {}, 1000.37],
  ['under a tolerance wider than the gap', 'x^2 = (t - 0.37)^2 + 1e-8', [0.63], { tolerance: 1e-6 }, 0.37],
  ['with fixed steps', 'x^2 = (t - 0.37)^2 + 1e-8', [0.63], { step: 0.1 }, 0.37],
  ['with fixed steps and a secant', 'x^2 = (t - 0.37)^2 + 1e-8', [0.63], { step: 0.1, predictor: secant() }, 0.37],
])('no jump %s', (_name, text, x0, options, end) => {
  expect(follow(text, x0, options).x[0]).toBeCloseTo(end, 5);
});

test('an S far narrower than a step is not stepped over', () => {
  fc.assert(
    fc.property(between(-4.5, -2), between(0.1, 0.9), (power, c) => {
      const height = 10 ** power;
      const text = `x - ${height}*tanh(4*(x - ${c})/${height}) = t`;
      // The slope 1 − 4·sech² vanishes where tanh is ±√3/2.
      const half = height * (Math.sqrt(3) / 2 - Math.acosh(2) / 4);
      const curve = follow(text, [-height], { from: 0, to: 1, by: 'arclength', detect: ['fold'] });
      expectPoints(curve, [
        ['fold', c + half],
        ['fold', c - half],
      ]);
      expect(follow(text, [-height], { from: 0, to: 1 })).toMatchObject({
        status: 'turning-point',
        t: expect.closeTo(c + half, 9),
      });
    }),
    RUNS,
  );
});

test('both folds of an S are seen, however it is shifted and sheared', () => {
  const shape = fc.record({
    offset: fc.constantFrom(0, 300, 1e4),
    shear: fc.constantFrom(0, 1, 10),
    width: between(-3, 0).map((power) => 10 ** power),
    middle: between(0, 1),
  });
  const examples = [
    [{ offset: 300, shear: 1, width: 0.013, middle: 0.03 }],
    [{ offset: 0, shear: 10, width: 0.0041, middle: 0.06 }],
    [{ offset: 0, shear: 1, width: 0.0011, middle: 0.378 }],
  ];
  fc.assert(
    fc.property(shape, ({ offset, shear, width, middle }) => {
      const u = `(x - ${offset} - ${shear}*t)`;
      const [text, start] = [`${u}^3 - ${width}*${u} = t - ${middle}`, [offset - 2 * shear - 1.5]];
      const reach = 2 * (width / 3) ** 1.5;
      const around = follow(text, start, { from: -2, to: 3, by: 'arclength', detect: ['fold'] });
      expectPoints(around, [
        ['fold', middle + reach],
        ['fold', middle - reach],
      ]);
      expect(follow(text, start, { from: -2, to: 3 }).status).toBe('turning-point');
    }),
    { ...RUNS, examples },
  );
});
