import { describe, expect, it } from 'vitest';
import { compiled, expectClose, range } from './helpers.js';

const zeros = (n) => range(n, () => range(n, () => 0));

describe('a term that a zero switches off', () => {
  const responses = [
    '(d/c)^h',
    '1/(1 + (c/d)^h)',
    'd^h/(c^h + d^h)',
    'sqrt(d*c*h)',
    'cbrt(c*d) + (h*d)^0.3',
    '1/(1 + exp(h*(log(c) - log(d))))',
    'exp(-exp(h*log(c/d)))',
    'exp(-c*h/d)',
    'atan(c/d) + tanh(h/d)',
    'acos(1 - d*c*h)',
    'min(1, c*h/d)',
    'hypot(d*c, d*h)^0.5',
    'c/(1 + h/d)',
  ];

  it.each(responses)('%s has no slope or curvature at d = 0', (response) => {
    for (const h of [0.5, 1, 1.5, 3]) {
      const named = compiled(response, { variables: ['c', 'h'], parameters: ['d'] });
      const moving = compiled(response, { variables: ['c', 'h'], pathParameter: 'd' });
      for (const F of [named, moving]) {
        expectClose(F.jacobian([2, h], 0, [0]), [0, 0]);
        expectClose(F.hessian([2, h], [1], 0, [0]), zeros(2));
      }
      const constants = compiled(`x + ${response}`, { parameters: ['c', 'd'], pathParameter: 'h' });
      expectClose(constants.dt([1], h, [2, 0]), 0);
      expectClose(constants.dp([1], h, [2, 0], [1, 0]), 0);
    }
  });

  it.each([3, 12])('leaves the other terms and rows of a fit with %d doses as they are', (doses) => {
    const fit = (term) =>
      compiled(
        range(doses, (d) => `a^2*c + a*${d === 0 ? term : `(1/(1 + (c/${d})^h))`}`),
        { variables: ['a', 'c', 'h'] },
      );
    const [F, G] = [fit('(1/(1 + (c/0)^h))'), fit('0')];
    const x = [3, 2, 0.7];
    const weights = range(doses, (d) => d + 1);
    expectClose(F.jacobian(x), G.jacobian(x));
    expectClose(F.hessian(x, weights), G.hessian(x, weights));
    const values = new Float64Array(3 * doses);
    F.code.rows(Float64Array.from(x), 0, new Float64Array(0), Int32Array.of(0), 1, new Float64Array(doses), values);
    expectClose([...values.subarray(0, 3)], [12, 9, 0]);
  });

  it('keeps the infinite slope in the factor that is zero', () => {
    const F = compiled('sqrt(x*y) + 3*x');
    expect(F.entries([2, 0])).toEqual([3, Infinity]);
    expect(F.hessian([2, 0], [1])[0][0]).toBe(0);
    expect(Number.isFinite(F.hessian([2, 0], [1])[0][1])).toBe(false);
    expect(compiled('sqrt(k*x)', { parameters: ['k'] }).dp([2], 0, [0], [1])).toEqual([Infinity]);
  });

  it('takes linear work in a long sum', () => {
    const n = 5000;
    const F = compiled(range(n, (i) => `sqrt(k*x${i}) + x${i}`).join(' + '), { parameters: ['k'] });
    const ones = range(n, () => 1);
    expect(F.entries(ones, 0, [0])).toEqual(ones);
  });
});

describe('at x = 0', () => {
  it.each([
    ['1/(1 + (2/x)^3)', 0, 0],
    ['5*x + 1/(1 + (2/x)^1.5)', 5, undefined],
    ['sqrt(x)^3', 0, undefined],
    ['(x^2)^1.5 + x^2', 0, 2],
    ['sqrt(x^6) - x', -1, 0],
    ['exp(-1/x^2) + x', 1, 0],
    ['1/(1 + exp(x + 800))', 0, 0],
    ['sqrt(exp(x - 800))', 0, 0],
  ])('%s has the slope %d', (text, slope, curvature) => {
    const F = compiled(text);
    expectClose(F.jacobian([0]), slope);
    if (curvature !== undefined) expectClose(F.hessian([0], [1]), curvature);
  });

  it.each([
    'cbrt(x*x)',
    'sqrt(x^2)',
    'sqrt(x^3)^0.5',
    '1/(1 + (2/x)^0.5)',
    '1/log(x)',
    'sqrt(x + x^3)',
    'acos(1 - x^2)',
  ])('%s has no finite slope', (text) => expect(Number.isFinite(compiled(text).entries([0])[0])).toBe(false));

  it.each(['sqrt(x)^3', 'x*sqrt(x)', '1/(1 + (2/x)^1.5)', '(x^2)^0.75'])('%s has no finite curvature', (text) =>
    expect(Number.isFinite(compiled(text).hessian([0], [1])[0][0])).toBe(false),
  );

  it.each([
    ['1/(1 + 2/x)', 0.5],
    ['1/log(exp(-1/x))', -1],
    ['cbrt(x^3)', 1],
  ])('%s is not given a wrong slope', (text, slope) => {
    expect([slope, Number.NaN]).toContainEqual(compiled(text).entries([0])[0]);
  });
});
