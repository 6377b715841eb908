import * as homotrack from 'homotrack';
import { cycleDiagram, cycles, traceCycleDiagram, traceCycles } from 'homotrack/dynamics';
import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { atOrigin, circle, field, kindsAndPlaces, polar } from './oscillators.js';

const H = polar('p + s - s^2', '1 + s/2');
const hopf = atOrigin(2);
const options = { bounds: [-1, 0.5], at: [-0.16] };
const eventsOf = (stream) => lastValueFrom(stream.pipe(toArray()));
const sumOf = (events, key) => events.reduce((sum, { cost }) => sum + (cost?.[key] ?? 0), 0);

function counting(onCall = () => {}) {
  const counter = { calls: 0 };
  const f = (x, t, out) => {
    onCall(++counter.calls);
    out.set(H.evaluate(x, t));
  };
  return [homotrack.homotopy({ variables: 2, f }), counter];
}

test('the stream tells what the result holds, and its costs add up to the calls made', async () => {
  const [counted, counter] = counting();
  const events = await eventsOf(traceCycles(counted, hopf, { ...options, iterations: true }));
  const { result } = events.at(-1);
  const of = (...types) => events.filter(({ type }) => types.includes(type));
  expect(of('start', 'step').map(({ t }) => t)).toEqual(result.path.map(({ t }) => t));
  expect([of('start').length, of('step').length, of('sample').length, of('end').length]).toEqual([
    1,
    result.steps,
    2,
    1,
  ]);
  expect(of('point').map(({ point }) => point)).toEqual(result.points);
  expect(of('iteration').length).toBeGreaterThan(result.steps);
  expect([result.cost.residuals, sumOf(events, 'residuals')]).toEqual([counter.calls, counter.calls]);
  expect(sumOf(events, 'factorizations')).toBe(result.cost.factorizations);
});

test('a run that is cancelled anywhere goes on from its JSON, with each point and sample once', () => {
  const total = cycles(counting()[0], hopf, options).cost.residuals;
  for (const share of [0.001, 0.2, 0.4, 0.5, 0.6, 0.9]) {
    const controller = new AbortController();
    const last = Math.ceil(share * total);
    const [counted, counter] = counting((calls) => calls === last && controller.abort());
    const first = cycles(counted, hopf, { ...options, signal: controller.signal });
    expect([first.status, first.ok, counter.calls]).toEqual(['cancelled', false, last]);
    const rest = cycles(H, first.checkpoint ? JSON.parse(JSON.stringify(first)) : hopf, options);
    expect(kindsAndPlaces({ points: [...first.points, ...rest.points] })).toEqual([['fold', -0.25]]);
    expect([first.samples.length + rest.samples.length, rest.t]).toEqual([2, 0.5]);
  }
});

test('a run goes on from maxSteps, from a bound and from an event', () => {
  const short = cycles(H, hopf, { ...options, maxSteps: 3 });
  expect([short.status, short.steps]).toEqual(['max-steps', 3]);
  const events = [{ g: ({ period }) => period - Math.PI, stop: true, name: 'fast' }];
  const bounded = cycles(H, short, { ...options, events });
  expect(bounded).toMatchObject({ ending: 'bound', criticality: 'subcritical' });
  const stopped = cycles(H, bounded, { bounds: [-1, 6], events, keepPath: false });
  expect(stopped).toMatchObject({
    ok: true,
    ending: 'stopped',
    t: expect.closeTo(2, 7),
    path: [],
    points: [{ name: 'fast' }],
  });
  expect(cycles(H, stopped, { bounds: [-1, 6], events })).toMatchObject({
    t: 6,
    points: [],
    period: expect.closeTo(0.8 * Math.PI, 7),
  });
});

test('a loop closes though it was interrupted', () => {
  const isola = polar('1 - p^2 - (s - 2)^2');
  const half = cycles(isola, circle(0, 1.7), { bounds: [-2, 2], maxSteps: 10 });
  expect(cycles(isola, half, { bounds: [-2, 2] })).toMatchObject({ ending: 'closed-loop', t: expect.closeTo(0, 6) });
});

test.each([
  ['broyden', { corrector: homotrack.broyden() }],
  ['levenbergMarquardt', { corrector: homotrack.levenbergMarquardt() }],
  ['newtonKrylov', { corrector: homotrack.newtonKrylov() }],
  ['a chord method', { corrector: homotrack.newton({ reuse: true }) }],
  ['fixed steps and secants', { step: 0.05, predictor: homotrack.secant() }],
  ['a tolerance', { tolerance: 1e-9 }],
])('the fold is found with %s', (_, method) => {
  const result = cycles(H, hopf, { bounds: [-1, 0.01], ...method });
  expect([result.ending, kindsAndPlaces(result)]).toEqual(['bound', [['fold', -0.25]]]);
});

test('detect chooses the points that are reported', () => {
  expect(cycles(H, hopf, { ...options, detect: ['torus'] })).toMatchObject({ points: [], warnings: [] });
});

test('a point that is no Hopf point of these equations is a bad start', () => {
  const { status, message } = cycles(H, { ...hopf, t: 0.3 }, options);
  expect([status, message]).toEqual(['bad-start', expect.stringMatching(/not a Hopf point/)]);
});

test('bad arguments are named', () => {
  const result = cycles(H, hopf, options);
  const refusals = [
    [H, { kind: 'fold', t: 0, x: [0, 0] }, {}, /starts from a Hopf point.*kind is "fold"/],
    [H, result.points[0], {}, /No other branch of cycles leaves a "fold" point/],
    [H, undefined, {}, /point must be a Hopf point/],
    [H, atOrigin(3), {}, /point.x must be a list of 2/],
    [H, hopf, { bounds: [1, 2] }, /p = 0, which is outside bounds/],
    [H, hopf, { mesh: 20 }, /no option "mesh"/],
    [H, hopf, { detect: ['hopf'] }, /detect\[0\] must be one of/],
    [H, circle(0, 1, 1), {}, /point.series must be a list of 2 lists/],
    [H, circle(0, 0), {}, /at rest/],
    [H, { ...circle(0, 1), times: circle(0, 1).times.reverse() }, {}, /later than the time before/],
    [H, { ...result, checkpoint: { ...result.checkpoint, version: 2 } }, {}, /version 2/],
    [polar('p', '1', 'z', '-z'), result, {}, /one for each unknown/],
    [field('x y', 'x + y + p'), hopf, {}, /one rate of change for each unknown/],
  ];
  for (const [equations, point, given, message] of refusals)
    expect(() => cycles(equations, point, given)).toThrow(message);
});

describe('a diagram with cycles', () => {
  const bubble = polar('p*(1 - p) - s', '1', 'z', '(s - 0.16)*z - z^3');
  const within = { from: -0.5, bounds: [-0.5, 1.5] };

  test('has each branch once', () => {
    const { ok, version, points, cycles } = cycleDiagram(bubble, [0, 0, 0], within);
    expect([ok, version, points.map(({ kind }) => kind)]).toEqual([true, 1, ['hopf', 'hopf']]);
    expect(cycles.map(({ origin, parent, ending }) => [origin, parent, ending])).toEqual([
      ['hopf', undefined, 'hopf'],
      ['branch', 0, 'closed-loop'],
    ]);
    expect(kindsAndPlaces(cycles[0])).toEqual([
      ['branch', 0.2],
      ['branch', 0.8],
    ]);
  });

  test('follows a cascade as far as it is asked to', () => {
    const rossler = field('x y z', '-y - z', 'x + p*y', '2 + z*(x - 4)');
    const { cycles } = cycleDiagram(rossler, [0.025, -0.5, 0.5], { from: 0.05, bounds: [0.05, 0.38], maxDoublings: 1 });
    // AUTO-07p's values.
    expect(cycles.map((branch) => kindsAndPlaces(branch))).toEqual([
      [['period-doubling', 0.334857]],
      [['period-doubling', 0.374758]],
    ]);
  });

  test('streams costs that add up, and says when branches were left out', async () => {
    const events = await eventsOf(traceCycleDiagram(bubble, [0, 0, 0], { ...within, maxBranches: 1 }));
    const { result } = events.at(-1);
    expect([result.ok, result.message]).toEqual([false, expect.stringMatching(/Raise maxBranches/)]);
    expect(events.filter(({ type }) => type === 'end' || type === 'cycles')).toHaveLength(2);
    expect(sumOf(events, 'residuals')).toBe(result.cost.residuals);
  });
});
