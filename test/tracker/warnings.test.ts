import { diagram, parseHomotopy, trackPath, zeroOrder } from 'homotrack';
import { expect, test } from 'vitest';
import { bytesOf, KeptPath } from '../../src/tracker/kept-path.js';
import { follow } from './support.js';

const kinds = ({ warnings }) => warnings.map(({ kind }) => kind);

test('a misspelt name makes one more unknown, and the warning lists it', () => {
  const { warnings } = trackPath(parseHomotopy('x*(1 - x/K) = t'), [10, 10], { from: 0, to: 1 });
  expect(warnings).toEqual([{ kind: 'not-isolated', message: expect.stringContaining('(x, K)') }]);
});

test.each([{}, { step: 0.1, predictor: zeroOrder() }])(
  'equations that repeat each other are noticed, with %o',
  (options) => {
    const repeated = follow(['x*y = 2 - t', 'x^2*y^2 = (2 - t)^2'], [1, 1], options);
    expect([repeated.ok, kinds(repeated)]).toEqual([true, ['not-isolated']]);
    // The order of these unknowns is an accident, so there is no telling which total is meant.
    const unordered = trackPath(parseHomotopy(['free - t*bound', 't*bound - free']), [5, 5], {
      from: 1,
      to: 2,
      ...options,
    });
    expect(kinds(unordered)).toEqual(['not-isolated']);
  },
);

test.each([
  ['a double root', ['(x - t)^2', 'y = x'], [1, 1]],
  ['a fold at the end', ['x^2 = t', 'y = x'], [1, 1]],
  ['a continuum at the start only', ['(1 - t)*(x - 2)', 'y = x'], [2, 2]],
])('%s is isolated', (_, text, x0) => {
  expect(kinds(follow(text, x0, { maxSteps: 100 }))).toEqual([]);
});

test('a start that correction takes far is named, in any units and in a diagram', () => {
  for (const unit of [1e-9, 1, 1e9]) {
    const text = [`(x/${unit})^2 = 4 - 3*t`, 'y = 300'];
    expect(kinds(follow(text, [1.1 * unit, 300]))).toEqual([]);
    const { warnings } = follow(text, [5 * unit, 300]);
    expect(warnings).toEqual([{ kind: 'start-moved', message: expect.stringContaining('took x from') }]);
  }
  expect(kinds(diagram(parseHomotopy('x^3 + x = t'), [9], { from: 2, bounds: [0, 3] }))).toEqual(['start-moved']);
});

test('0 is a fair guess at a small value, and a small value at 0', () => {
  expect(kinds(follow(['x = 0.01', 'y = 2 - t'], [0, 1]))).toEqual([]);
  expect(kinds(follow(['sin(x)', 'y = 2 - t'], [0.01, 1]))).toEqual([]);
});

test('a kept path that outgrows its memory is thinned evenly, and keeps both ends', () => {
  const kept = new KeptPath(40 * bytesOf({ x: new Float64Array(3) }));
  for (let t = 0; t <= 1001; t++) {
    kept.add({ t, x: new Float64Array(3) });
    expect([kept.samples.length <= 40, kept.warning === undefined]).toEqual([true, t < 40]);
  }
  expect(kept.samples.map(({ t }) => t)).toEqual([...Array.from({ length: 32 }, (_, k) => 32 * k), 1001]);
  expect(kept.warning.message).toContain('one in every 32 steps');
});
