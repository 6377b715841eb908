import { describe, expect, it } from 'vitest';
import { builtIns } from '../../src/expression/syntax/functions.js';
import { compiled, expectClose } from './helpers.js';

describe('awkward points', () => {
  it.each([
    ['x^2', 0, 0, 2],
    ['x^2', -3, -6, 2],
    ['x^3', 0, 0, 0],
    ['x^3', -2, 12, -12],
    ['x^1', 0, 1, 0],
    ['x^0', 0, 0, 0],
    ['x^20', -1, -20, 380],
    ['x^-2', -1, 2, 6],
    ['x^2.5', 0, 0, 0],
    ['0*x', 5, 0, 0],
    ['0^x', 2, 0, 0],
    ['x + 0*sqrt(x)', 0, 1, 0],
    ['abs(x)', -2, -1, 0],
    ['abs(x)', 0, 0, 0],
    ['x*abs(x)', -2, 4, -2],
    ['x + sign(x)', 0, 1, 0],
    ['max(x, x)', 1, 1, 0],
    ['min(2x, 3x)', 0, 2, 0],
    ['max(1, sqrt(x))', 0, 0, 0],
    ['sqrt(max(x, 0))', -1, 0, 0],
    ['hypot(x, 0)', 0, 0, 0],
    ['atan2(1, x)', 0, -1, 0],
    ['min(1, 1/x^2)', 0, 0, 0],
    ['x*sqrt(x)', 0, 0, undefined],
    ['1/(1 + exp(x))', 800, 0, undefined],
    ['1/(1 + 10^x)', 400, 0, undefined],
    ['sech(x)', 800, 0, undefined],
    ['x*abs(x)^0.852', 0, 0, undefined],
    ['x/(1 + sqrt(x))', 0, 1, undefined],
    ['tanh(x)', 1000, 0, undefined],
  ])('%s at %d', (text, x, slope, curvature) => {
    const F = compiled(text);
    expectClose(F.jacobian([x]), slope);
    if (curvature !== undefined) expectClose(F.hessian([x], [1]), curvature);
  });

  it('differentiates x^y at zero and at negative x', () => {
    expectClose(compiled('x^y').jacobian([0, 2]), [0, 0]);
    expectClose(compiled('x^y').jacobian([2, 3]), [12, 8 * Math.LN2]);
    const F = compiled('x^n', { parameters: ['n'] });
    expectClose(F.jacobian([-2], 0, [3]), 12);
    expectClose(F.jacobian([0], 0, [0]), 0);
  });

  it('lets a zero factor cancel an infinite slope, but not a finite one', () => {
    expectClose(compiled('u*sqrt(u^2 + v^2)').jacobian([0, 0]), [0, 0]);
    expectClose(compiled('y*sqrt(x)').hessian([0, 4], [1]), [0, 0.25, 0.25, 0]);
    expectClose(compiled('sqrt(x)*y').hessian([4, 0], [1]), [0, 0.25, 0.25, 0]);
  });

  it.each(['sqrt(x)*sqrt(x)', '(x + 1)*sqrt(x)^2', 'max(sqrt(x)^2, -1)'])(
    'does not claim a zero slope for %s at 0',
    (text) => {
      expect([1, Number.NaN]).toContainEqual(compiled(text).entries([0])[0]);
    },
  );

  it('keeps relative accuracy at extreme scales', () => {
    expectClose(compiled('tanh(x)').jacobian([30])[0][0] * Math.exp(60), 4);
    expectClose(compiled('atan2(y, x)').jacobian([1e-200, 1e-200])[0][0] * 1e-200, 0.5);
    expectClose(compiled('asinh(x)').jacobian([1e200])[0][0] * 1e200, 1);
  });

  it.each(['0*sqrt(x)', 'log(x) - log(x)', 'sqrt(x)^2', 'exp(log(x))', '0/log(x)', 'max(1, log(x))', 'x^0.5'])(
    'keeps the NaN of %s at −1',
    (text) => expect(compiled(text).residual([-1])).toEqual([Number.NaN]),
  );
});

it.each([...builtIns()])('%s agrees with differences', (name, { arity }) => {
  const F = compiled(arity === 1 ? `${name}(x*y)` : `${name}(x, y)`);
  const point = [
    [0.5, 0.7],
    [1.5, 1.7],
  ].find((x) => Number.isFinite(F.residual(x)[0]));
  const h = 1e-6;
  const difference = (f, j) => {
    const at = (step) => f(point.map((value, k) => value + (k === j ? step : 0)));
    return (at(h) - at(-h)) / (2 * h);
  };
  const gradient = (f) => [difference(f, 0), difference(f, 1)];
  expectClose(
    F.jacobian(point),
    gradient((x) => F.residual(x)[0]),
    1e-7,
  );
  expectClose(
    F.hessian(point, [1]),
    [0, 1].map((i) => gradient((x) => F.jacobian(x)[0][i])),
    1e-7,
  );
});

it('differentiates in t and along a direction of the parameters', () => {
  const H = compiled(['a*x*t^2 + b^2', 'x', 'x + sqrt(c)'], { parameters: ['a', 'b', 'c'], pathParameter: 't' });
  expectClose(H.dt([2], 3, [5, 7, 0]), [60, 0, 0]);
  expectClose(H.dp([2], 3, [5, 7, 0], [1, 10, 0]), [158, 0, 0]);
});

it('weights second derivatives, and stores only those that exist', () => {
  const F = compiled('x^2*y + z; y^3');
  expectClose(F.hessian([2, 3, 4], [1, 10]), [6, 4, 0, 4, 180, 0, 0, 0, 0]);
  expect([...F.code.hessian().pattern.rowStart]).toEqual([0, 2, 4, 4]);
  expect(compiled('x + y').code.hessian().pattern.columnIndex.length).toBe(0);
});
