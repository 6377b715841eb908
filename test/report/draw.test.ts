import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Point } from '../../src/report/draw/chart.js';
import { extentOf, fitScale, isDrawable } from '../../src/report/draw/scale.js';
import { fitted, textWidth } from '../../src/report/draw/text.js';
import { thinByColumns, thinLine, thinMarkers } from '../../src/report/draw/thinning.js';

const pixel = ({ x, y }: Point) => [x, y] as const;

describe('scales', () => {
  it('hold every value, with distinct ticks, whatever the magnitudes', () => {
    const nearby = fc.tuple(fc.double(), fc.integer({ min: 0, max: 17 })).map(([v, k]) => [v, v * (1 + 10 ** -k)]);
    const values = fc.oneof(fc.array(fc.double(), { maxLength: 4 }), nearby);
    const kinds = fc.constantFrom('linear', 'size', 'log' as const);
    fc.assert(
      fc.property(values, kinds, fc.integer({ min: 2, max: 20 }), (given, kind, count) => {
        const data = kind === 'linear' ? given : given.map(Math.abs);
        const { low, high, ticks, position, tickText } = fitScale({ label: '', kind }, extentOf(data), count);
        expect(high - low).toBeGreaterThan(0);
        expect(high - low).toBeLessThan(Infinity);
        for (const at of [...data.filter(isDrawable).map(position), ...ticks])
          expect(at >= low && at <= high).toBe(true);
        expect(ticks.length).toBeGreaterThanOrEqual(2);
        expect(ticks.length).toBeLessThanOrEqual(count + 3);
        expect(new Set(ticks.map(tickText)).size).toBe(ticks.length);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('start sizes at zero, and say when they are logarithmic', () => {
    const scaleOf = (values: number[]) => fitScale({ label: 'cost', kind: 'size' }, extentOf(values), 6);
    expect(scaleOf([100, 101]).ticks[0]).toBe(0);
    expect(scaleOf([100, 101]).label).toBe('cost');
    expect(scaleOf([1, 1000]).label).toBe('cost (log scale)');
  });

  it('give zero a labelled row below a break on a logarithmic axis', () => {
    const scale = fitScale({ label: '', kind: 'log' }, extentOf([0, 1e-9, 1]), 6);
    expect(scale.tickText(scale.position(0))).toBe('0');
    expect(scale.position(0)).toBeLessThan(scale.gap as number);
    expect(scale.gap).toBeLessThan(scale.position(1e-9));
  });

  it('do not magnify rounding', () => {
    const { low, high } = fitScale({ label: '' }, extentOf([1, 1 + 2 ** -52]), 6);
    expect(high - low).toBeGreaterThan(0.01);
  });
});

describe('thinning', () => {
  it.each([thinByColumns, thinLine])('keeps the ends, the order and a lone spike of a long noisy line', (thinner) => {
    const line = Array.from({ length: 100_000 }, (_, k) => ({ x: k / 250, y: k === 54_321 ? 190 : (k * k) % 97 }));
    const thin = thinner(line, pixel);
    expect(thin.length).toBeLessThanOrEqual(4000);
    for (const k of [0, 54_321, 99_999]) expect(thin).toContain(line[k]);
    expect(thin).toEqual(thin.toSorted((a, b) => a.x - b.x));
  });

  it('keeps a few long steps among very many short ones', () => {
    const long = Array.from({ length: 20 }, (_, k) => ({ x: 10 * (k + 1), y: k * k }));
    const short = Array.from({ length: 50_000 }, (_, k) => ({ x: k * 1e-6, y: 0 }));
    expect(thinLine(thinByColumns([...short, ...long]), pixel).slice(-20)).toEqual(long);
  });

  it('keeps a lone marker beside a crowd', () => {
    const crowd = Array.from({ length: 20_000 }, (_, k) => ({ x: k % 141, y: k / 141 }));
    const lone = { x: 400, y: 300 };
    const thin = thinMarkers([lone, ...crowd], pixel);
    expect(thin.length).toBeLessThanOrEqual(2000);
    expect(thin).toContain(lone);
  });
});

it('shortens a long label in the middle, to fit', () => {
  const text = fitted(`start ${'W'.repeat(5000)} seed=2`, 200);
  expect(text).toMatch(/^start.*….*seed=2$/);
  expect(textWidth(text)).toBeLessThanOrEqual(200);
});
