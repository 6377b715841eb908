import { homotopy } from 'homotrack';
import { cycles } from 'homotrack/dynamics';
import { describe, expect, test } from 'vitest';
import { atOrigin, circle, field, hopfOf, kindsAndPlaces, polar, vanDerPol } from './oscillators.js';

describe('from a Hopf point', () => {
  test('orbits have the period, shape and multipliers of the closed form, through a fold', () => {
    // s² − s = p, the period is 2π/(1 + s/2), and the multiplier exp(2s·(1 − 2s)·period).
    const result = cycles(polar('p + s - s^2', '1 + s/2'), atOrigin(2), { bounds: [-1, 1], at: [-0.16, -1e-6] });
    expect(result).toMatchObject({ ok: true, ending: 'bound', t: 1, criticality: 'subcritical', warnings: [] });
    expect(kindsAndPlaces(result, 9)).toEqual([['fold', -0.25]]);
    expect(result.samples.map(({ t, unstable }) => [t, unstable])).toEqual([
      [-1e-6, 1],
      [-0.16, 1],
      [-0.16, 0],
      [-1e-6, 0],
    ]);
    for (const [k, s] of [
      [1, 0.2],
      [2, 0.8],
    ]) {
      const { period, max, min, multipliers, series, times } = result.samples[k];
      expect(period).toBeCloseTo((2 * Math.PI) / (1 + s / 2), 8);
      for (const extreme of [...max, ...min]) expect(Math.abs(extreme)).toBeCloseTo(Math.sqrt(s), 7);
      for (const node of times.keys()) expect(series[0][node] ** 2 + series[1][node] ** 2).toBeCloseTo(s, 7);
      expect(multipliers[0].re).toBeCloseTo(1, 7);
      expect(Math.log(multipliers[1].re)).toBeCloseTo(2 * s * (1 - 2 * s) * period, 6);
    }
    expect(result.path[0]).toMatchObject({ max: Float64Array.of(0, 0), unstable: 1 });
  });

  test('a fold right beside the Hopf point is not stepped over', () => {
    const { points } = cycles(polar('p + 0.001*s - s^2'), atOrigin(2), { bounds: [-1, 0.1] });
    expect(points.map(({ t }) => t / -2.5e-7)).toEqual([expect.closeTo(1, 5)]);
  });

  test('with no cubic term it is degenerate, and still followed', () => {
    const result = cycles(polar('p - s^2'), atOrigin(2), { bounds: [-1, 1 / 16] });
    expect(result.criticality).toBe('degenerate');
    expect(result.path.at(-1).max[0]).toBeCloseTo(0.5, 7);
  });

  test('a branch that sets out across a bound ends at once', () => {
    expect(cycles(polar('p + s'), atOrigin(2), { bounds: [0, 1] })).toMatchObject({ ending: 'bound', steps: 0 });
  });

  test('Van der Pol at μ = 100 has the period of Dorodnitsyn’s series', () => {
    const { period, path, warnings } = cycles(vanDerPol, atOrigin(2), { bounds: [-1, 100] });
    const series =
      (3 - 2 * Math.LN2) * 100 + (3 * 2.33810741) / Math.cbrt(100) - ((2 / 3) * Math.log(100)) / 100 - 1.3232 / 100;
    expect(Math.abs(period - series)).toBeLessThan(0.01);
    expect(warnings).toEqual([]);
    expect(path.at(-1).multipliers[0].re).toBeCloseTo(1, 3);
  });

  test('callbacks in picoamperes, kelvins and nanoseconds give the same orbit', () => {
    const f = ([i, kelvins], p, out) => {
      const [x, y] = [i / 1e-12, (kelvins - 300) / 0.01];
      out.set([1e9 * 1e-12 * y, 1e9 * 0.01 * ((p * 1e6 - x * x) * y - x)]);
    };
    const hopf = { kind: 'hopf', t: 0, x: [0, 300], frequency: 1e9 };
    const { period, criticality } = cycles(homotopy({ variables: 2, f }), hopf, { bounds: [-1e-6, 1e-6] });
    expect(criticality).toBe('supercritical');
    expect(period * 1e9).toBeCloseTo(6.6632868593, 6);
  });
});

describe('multipliers', () => {
  test('a very fast decay gives a multiplier near 0, not near 1', () => {
    const { samples } = cycles(polar('p - s', '1', 'z', '1e7*(x - z)'), atOrigin(3), { bounds: [-1, 0.1], at: [0.1] });
    const [, radial, fast] = samples[0].multipliers;
    expect(radial.re).toBeCloseTo(Math.exp(-0.4 * Math.PI), 7);
    expect(Math.abs(fast.re)).toBeLessThan(1e-9);
  });

  test('a torus point of a fast mode, which the orbit’s mesh does not show, is exact', () => {
    const H = polar('p - s', '1', 'u w', '(p - 0.2)*0.1*u - 20.3*w', '20.3*u + (p - 0.2)*0.1*w');
    expect(kindsAndPlaces(cycles(H, atOrigin(4), { bounds: [-1, 0.3] }), 7)).toEqual([['torus', 0.2]]);
  });

  test('a neutral saddle is no torus point, and two multipliers that swap sides are both found', () => {
    const H = polar('p - s', '1', 'u w', '(0.5 - s)*u - u^3', '(s - 0.51)*w - w^3');
    expect(kindsAndPlaces(cycles(H, atOrigin(4), { bounds: [-1, 1] }))).toEqual([
      ['branch', 0.5],
      ['branch', 0.51],
    ]);
    const saddle = polar('p - s', '1', 'u', 'u');
    expect(cycles(saddle, atOrigin(3), { bounds: [-1, 1] }).points).toEqual([]);
  });

  test('where they cannot be computed, there is a warning and no point', () => {
    const H = polar('p - s', '1', 'u w', '(p - 0.05)*u - 1000000.5*w', '1000000.5*u + (p - 0.05)*w');
    const { ok, warnings, points } = cycles(H, atOrigin(4), { bounds: [-1, 0.1] });
    expect([ok, points, warnings.map(({ kind }) => kind)]).toEqual([true, [], ['stability-uncertain']]);
  });

  test('a conserved total is held, and adds no unstable or neutral one', () => {
    const H = polar('p - s + u - 1', '1', 'u w', 'w - u', 'u - w');
    const { warnings, points, path } = cycles(H, { ...atOrigin(4), x: [0, 0, 1, 1] }, { bounds: [-1, 0.25] });
    expect([warnings.map(({ kind }) => kind), points]).toEqual([['conserved'], []]);
    expect([path.at(-1).max[0], path.at(-1).unstable]).toEqual([expect.closeTo(0.5, 7), 0]);
  });
});

describe('switching', () => {
  // Across the unit circle, a frame turns half a turn in each lap. In it the rates are `growth` and −1, less u² + w².
  const twisted = (growth) =>
    polar(
      '1 - s',
      '1',
      'u w',
      `((${growth}) - 1)/2*u + ((${growth}) + 1)/2*(x*u + y*w) - w/2 - u*(u^2 + w^2)`,
      `((${growth}) - 1)/2*w + ((${growth}) + 1)/2*(y*u - x*w) + u/2 - w*(u^2 + w^2)`,
    );

  test('a doubled branch leaves one period doubling and ends at the other', () => {
    const H = twisted('p*(1 - p)');
    const simple = cycles(H, circle(-0.5, 1, 2), { bounds: [-0.5, 1.5] });
    expect(kindsAndPlaces(simple)).toEqual([
      ['period-doubling', 0],
      ['period-doubling', 1],
    ]);
    const double = cycles(H, JSON.parse(JSON.stringify(simple.points[0])), { bounds: [-0.5, 1.5], at: [1e-5, 0.5] });
    expect(double).toMatchObject({ ok: true, ending: 'period-doubling', t: expect.closeTo(1, 6), points: [] });
    expect(double.samples.map(({ max }) => max[2] ** 2)).toEqual([expect.closeTo(1e-5, 9), expect.closeTo(0.25, 6)]);
    expect(double.period).toBeCloseTo(4 * Math.PI, 7);
  });

  test('either half of a transcritical branch can be taken', () => {
    const H = polar('p - s', '1', 'z', '(s - 0.5)*z - z^2');
    const [point] = cycles(H, atOrigin(3), { bounds: [-1, 0.8] }).points;
    const ends = [1, -1].map((direction) => cycles(H, point, { bounds: [0.3, 0.8], direction }).path.at(-1).max[2]);
    expect(ends.sort()).toEqual([expect.closeTo(-0.2, 7), expect.closeTo(0.3, 7)]);
  });

  test('a loop through two pitchforks closes', () => {
    const H = polar('1 - s', '1', 'z', 'p*(1 - p)*z - z^3');
    const [point] = cycles(H, circle(-0.5, 1, 1), { bounds: [-0.5, 0.5] }).points;
    const loop = cycles(H, point, { bounds: [-1, 2] });
    expect([loop.ending, kindsAndPlaces(loop)]).toEqual([
      'closed-loop',
      [
        ['branch', 1],
        ['branch', 0],
      ],
    ]);
  });

  test('a pitchfork that is slightly imperfect is not one', () => {
    const H = polar('1 - s', '1', 'z', 'p*z - z^3 + 1e-5');
    const result = cycles(H, circle(-0.5, 1, 1), { bounds: [-0.5, 0.25] });
    expect(result.points).toEqual([]);
    expect(result.path.at(-1).max[2]).toBeCloseTo(0.5, 4);
  });
});

describe('from a trajectory', () => {
  test('an isola is gone round once', () => {
    const result = cycles(polar('1 - p^2 - (s - 2)^2'), circle(0, 1.7), { bounds: [-2, 2], direction: -1 });
    expect(result).toMatchObject({ ok: true, ending: 'closed-loop', warnings: [] });
    expect(kindsAndPlaces(result)).toEqual([
      ['fold', -1],
      ['fold', 1],
    ]);
  });

  test('a relaxation oscillation from Euler’s method is corrected', () => {
    const [times, xs, ys] = [[], [], []];
    for (let k = 0, [x, y] = [2 * Math.sqrt(10), 0]; k < 39_000; k++) {
      if (k >= 20_000 && k % 20 === 0) [times[times.length], xs[xs.length], ys[ys.length]] = [k / 1000, x, y];
      [x, y] = [x + y / 1000, y + ((10 - x * x) * y - x) / 1000];
    }
    const { samples } = cycles(vanDerPol, { t: 10, times, series: [xs, ys] }, { bounds: [0, 10], at: [10] });
    expect(samples.map(({ period }) => period)).toEqual([expect.closeTo(19.07836957, 6)]);
  });

  test('two periods are refused, and an orbit far from the trajectory gets a warning', () => {
    expect(cycles(polar('p - s'), circle(1, 1, 0, 2)).message).toMatch(/one whole period and no more/);
    const { warnings } = cycles(polar('p - s'), circle(1, 1.3), { maxSteps: 1 });
    expect(warnings.map(({ kind }) => kind)).toEqual(['start-moved']);
  });

  test('a spiral into an equilibrium is no orbit', () => {
    expect(cycles(polar('p - s'), circle(-0.1, 0.1))).toMatchObject({ ok: false, status: 'bad-start', path: [] });
  });
});

describe('endings', () => {
  test('at another Hopf point, though the orbits are small and ride on a moving equilibrium', () => {
    const [u, w] = ['(x - 100*p)', '(y - 50*p)'];
    const H = field('x y', `p*(1 - p)*${u} - ${w} - 1e4*${u}*(${u}^2 + ${w}^2) + 30*${u}^2`, `${u} + p*(1 - p)*${w}`);
    const result = cycles(H, atOrigin(2), { bounds: [-1, 2], at: [1 - 1e-6] });
    expect(result).toMatchObject({ ending: 'hopf', t: expect.closeTo(1, 9), points: [], samples: [{ t: 1 - 1e-6 }] });
    expect(result.checkpoint).toBeUndefined();
  });

  test('at a saddle-node on the circle', () => {
    const result = cycles(polar('p - s', '1 - x'), atOrigin(2), { bounds: [-1, 2], at: [0.75] });
    expect(result).toMatchObject({ ok: true, ending: 'infinite-period', t: expect.closeTo(1, 6), points: [] });
    expect(result.samples[0].period).toBeCloseTo(4 * Math.PI, 6);
  });

  test('at a homoclinic orbit', () => {
    // The orbits are the level curves E = p, and E = 1/6 passes through the saddle at (1, 0).
    const H = field('x y', 'y', '-x + x^2 + y*(p - y^2/2 - x^2/2 + x^3/3)');
    const result = cycles(H, atOrigin(2), { bounds: [-1, 1] });
    expect(result).toMatchObject({ ending: 'infinite-period', t: expect.closeTo(1 / 6, 7), points: [], warnings: [] });
  });

  test('a canard explosion is passed, and has one fold', () => {
    // The Oregonator's canards gain period at a fixed p while they all but rest, much as near a homoclinic orbit.
    const H = field('x y z', '77.27*(y - x*y + x - 8.375e-6*x^2)', '(p*z - y - x*y)/77.27', '0.161*(x - z)');
    const result = cycles(H, hopfOf(H, [2, 2, 2], 3, 1), { bounds: [1.4, 3] });
    expect([result.ending, result.t, result.points.map(({ kind }) => kind)]).toEqual(['bound', 1.4, ['fold']]);
  });

  test('a population may fall by twenty decades', () => {
    // Over a period, the predators' growth rate x/(1 + x) − 0.4 must average 0.
    const H = field('x y', 'x*(1 - x/p) - x*y/(1 + x)', 'y*(x/(1 + x) - 0.4)');
    const { ending, warnings, path } = cycles(H, hopfOf(H, [0.667, 0.555], 1, 3), { bounds: [1, 25] });
    const { times, series, min, period } = path.at(-1);
    const fed = series[0].map((x) => x / (1 + x));
    const total = fed.reduce(
      (sum, rate, k) => (k ? sum + ((times[k] - times[k - 1]) * (rate + fed[k - 1])) / 2 : 0),
      0,
    );
    expect([ending, warnings, min[0] > 0 && min[0] < 1e-20]).toEqual(['bound', [], true]);
    expect(total / period).toBeCloseTo(0.4, 3);
  });

  test('at the edge of the domain', () => {
    const domain = { x: [-0.5, null], z: [0, 1] };
    const result = cycles(polar('p - s', '1', 'z', '-z'), atOrigin(3), { bounds: [-1, 1], domain });
    expect(result).toMatchObject({ ending: 'bound', t: expect.closeTo(0.25, 7) });
  });

  test('orbits that grow without limit are a failure', () => {
    expect(cycles(polar('p'), atOrigin(2), { bounds: [-1, 1] })).toMatchObject({ ok: false, status: 'diverged' });
  });
});
