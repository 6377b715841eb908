import { parseHomotopy } from 'homotrack';
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/core/work.js';
import { PathTracker } from '../../src/tracker/loop/path-tracker.js';
import { readSettings } from '../../src/tracker/settings.js';
import { onCircle, stepBetween } from './steps-by-hand.js';

const overTheTop = (options) =>
  stepBetween('x^2 + t^2 = 1', onCircle(1.4), onCircle(1.7), { by: 'arclength', to: 5, ...options });
const line = (options) => stepBetween('x = 1 + t', [1, 0], [1.5, 0.5], options);
const specials = ({ findings }) => findings.map(({ special, point }) => [special?.kind, point.t]);
const at = (kind, t) => [kind, expect.closeTo(t, 9)];

describe('folds', () => {
  test('are located where they are asked for, and only there', () => {
    expect(specials(overTheTop({ detect: ['fold'] }).detect())).toEqual([at('fold', 1)]);
    expect(specials(overTheTop().detect())).toEqual([]);
  });

  test('that hide each other call for a shorter step', () => {
    const point = (x) => [x, (x - 1) ** 3 - 1e-4 * (x - 1)];
    const step = stepBetween('(x - 1)^3 - 1e-4*(x - 1) = t', point(0.95), point(1.05), { by: 'arclength' });
    expect(step.detect()).toBe('unresolved');
  });
});

describe('branch points', () => {
  test('are located where two paths cross', () => {
    const step = stepBetween('(x - 1 - t)*(x - 1.06 + t)', [1, 0], [1.1, 0.1], { detect: ['branch'] });
    expect(specials(step.detect())).toEqual([at('branch', 0.03)]);
  });

  test('are not seen where two paths only come close', () => {
    const lower = (t) => [1 - Math.hypot(t, 1e-4), t];
    const upper = (t) => [1 + Math.hypot(t, 1e-4), t];
    expect(stepBetween('(x - 1)^2 - t^2 = 1e-8', lower(-0.03), upper(0.07)).detect()).toBe('jump');
  });

  test('are no folds, where t turns back at a pitchfork', () => {
    const options = { by: 'arclength', to: -1, detect: ['fold', 'branch'] };
    const { findings } = stepBetween('x^3 = t*x', [-0.02, 4e-4], [0.01, 1e-4], options).detect();
    expect(findings.map(({ special, turns }) => [special.kind, turns])).toEqual([['branch', true]]);
  });
});

test('a Hopf point has its frequency, and a neutral saddle is none', () => {
  const cross = (sign) =>
    stepBetween([`t*x - ${sign}*3*y`, '3*x + t*y'], [0, 0, -0.04], [0, 0, 0.06], { detect: ['hopf'] }).detect();
  expect(specials(cross(1))).toEqual([at('hopf', 0)]);
  expect(cross(1).findings[0].special.frequency).toBeCloseTo(3, 9);
  expect(specials(cross(-1))).toEqual([]);
});

describe('events', () => {
  test('come in path order, and one may end the path', () => {
    const found = line({ events: [{ g: (x) => x[0] - 1.4, stop: true }, (_, t) => t - 0.1] }).detect();
    expect(specials(found)).toEqual([at('crossing', 0.1), at('crossing', 0.4)]);
    expect(found.findings.map(({ ending }) => ending?.status)).toEqual([undefined, 'stopped']);
  });

  test('are not poles, nor zeros in the other direction', () => {
    const events = [(_, t) => 1 / (t - 0.21), { g: (_, t) => t - 0.3, direction: -1 }];
    expect(specials(line({ events }).detect())).toEqual([]);
  });

  test('with two zeros between samples call for a shorter step', () => {
    expect(line({ events: [(_, t) => (t - 0.2) * (t - 0.21)] }).detect()).toBe('unresolved');
  });
});

test('a value of t is met on both sides of a fold, exactly', () => {
  const { findings } = overTheTop({ at: [0.999] }).detect();
  const samples = findings.filter(({ complete }) => complete).map((finding) => finish(finding.complete()));
  const x = Math.sqrt(1 - 0.999 ** 2);
  expect(samples.map(({ point }) => [...point.y])).toEqual([x, -x].map((side) => [expect.closeTo(side, 12), 0.999]));
});

test('a loop closes at its start, and not beside it', () => {
  const closing = (point) => {
    const { run, detect } = stepBetween('x^2 + t^2 = 1', onCircle(-0.1), onCircle(0.1), { by: 'arclength' });
    run.departure = { point: Float64Array.from(point), direction: Float64Array.of(0, 1) };
    return detect().findings.map(({ ending }) => ending.status);
  };
  expect(closing([1, 0])).toEqual(['closed-loop']);
  expect(closing([1.001, 0])).toEqual([]);
});

test('a problem brings its own detector, and hears of each accepted step', () => {
  const { model } = parseHomotopy('x = t^2');
  const heard = [];
  const quarter = ({ x }) => x[0] - 0.25;
  const detector = {
    *detect(segment) {
      if (quarter(segment.a) * quarter(segment.b) > 0) return [];
      return [{ point: yield* segment.zero(quarter), special: { kind: 'quarter' } }];
    },
  };
  function* accepted({ history: { here } }) {
    heard.push(here.t);
    yield;
    return here.t > 0.8 ? { status: 'stopped', message: 'Far enough.' } : undefined;
  }
  const tracker = new PathTracker(model, readSettings('test', { step: 0.3 }, model), {
    detectors: [() => detector],
    accepted,
  });
  const { points, status } = tracker.run({ x: Float64Array.of(0), from: 0, to: 2, by: 'parameter' });
  expect(points.map(({ kind, t }) => [kind, t])).toEqual([at('quarter', 0.5)]);
  expect([status, heard]).toEqual(['stopped', [0.3, 0.6, expect.closeTo(0.9, 12)]]);
});
