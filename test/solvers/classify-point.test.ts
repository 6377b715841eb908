import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { classifyPoint, parseSystem, system } from '../../src/index.js';

const himmelblau = ([x, y]) => [x * x + y - 11, x + y * y - 7];
// Himmelblau's stationary points, to the six decimals at which they are usually quoted.
const POINTS = [
  [[3, 2], 'root'],
  [[-0.270845, -0.923039], 'maximum'],
  [[0.086678, 2.884255], 'saddle'],
  [[3.385154, 0.073852], 'saddle'],
  [[-3.073026, -0.081353], 'saddle'],
  [[-0.127961, -1.953715], 'saddle'],
  [[1, 1], 'sloping'],
];

describe('classifyPoint', () => {
  it("sorts Himmelblau's points in any units, from text and from a callback", () => {
    const unit = fc.integer({ min: -12, max: 12 }).map((power) => 10 ** power);
    const text = parseSystem(['c*((x/a)^2 + y/b - 11)', 'c*(x/a + (y/b)^2 - 7)'], { parameters: { a: 1, b: 1, c: 1 } });
    fc.assert(
      fc.property(unit, unit, unit, (a, b, c) => {
        const callback = system({ variables: 2, f: (x) => himmelblau([x[0] / a, x[1] / b]).map((v) => c * v) });
        for (const F of [text.withParameters({ a, b, c }), callback]) {
          for (const [[x, y], kind] of POINTS) expect(classifyPoint(F, [a * x, b * y])).toBe(kind);
        }
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it.each([
    ['x^2 + 1', [0], 'minimum'],
    ['x^2 - 1', [0], 'maximum'],
    ['x^4 + 1', [0], 'minimum'],
    ['x^4 - 1', [0], 'maximum'],
    ['x^3 + 1', [0], 'undecided'],
    ['x*y - 1', [0, 0], 'saddle'],
    ['x^2 - y^4 + 1', [0, 0], 'saddle'],
    ['1e24*x^2 - 1e-24*y^2 + 1', [0, 0], 'saddle'],
    ['x + y - 1; x + y - 3', [5, -3], 'minimum'],
    ['x*y - 1; x*y - 3', [4, 0.5], 'minimum'],
    ['exp(-x) + 1', [50], 'undecided'],
    ['exp(-x) + 1', [5000], 'undecided'],
    ['exp(-x) + 1; y', [50, 0], 'undecided'],
    ['x^2 + 1e-20', [0], 'minimum'],
    ['log(x)', [-1], 'undecided'],
  ])('finds that %s at %j is: %s', (text, x, kind) => {
    expect(classifyPoint(parseSystem(text), x)).toBe(kind);
  });

  it('is not taken in by a wrong Jacobian', () => {
    const F = system({ variables: 1, equations: 2, f: ([x]) => [x - 1, 3 * x + 1], jacobian: () => [[1], [1]] });
    expect(classifyPoint(F, [0])).toBe('sloping');
  });

  it('finds the one falling direction among 20,000', () => {
    const n = 20_000;
    const withSigns = (sign) =>
      system({
        variables: n,
        sparsity: Array.from({ length: n }, (_, i) => [i]),
        f: (x) => x.map((v, i) => v * v + sign(i)),
        jacobian(x, _, J) {
          for (let i = 0; i < n; i++) J.set(i, i, 2 * x[i]);
        },
      });
    const kindWith = (sign) => classifyPoint(withSigns(sign), new Float64Array(n));
    expect(kindWith(() => 1)).toBe('minimum');
    expect(kindWith((i) => (i === 777 ? -1 : 1))).toBe('saddle');
    expect(kindWith(() => -1)).toBe('maximum');
  });
});
