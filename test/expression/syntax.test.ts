import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../src/expression/limits.js';
import { parseEquations } from '../../src/expression/syntax/parse-equations.js';
import { compiled, expectClose, range, refusal } from './helpers.js';

describe('values at x = 2, y = 3', () => {
  it.each([
    ['-2^2 + 2^3^2', 508],
    ['x**y**2', 512],
    ['x^-2*y', 0.75],
    ['x^-y^2', 2 ** -9],
    ['(-3.2)^2', 10.24],
    ['-x^2', -4],
    ['x - y - 1', -2],
    ['12/x/y', 2],
    ['x - -y + +1', 6],
    ['x + 1 = y - 5', 5],
    ['x == y', -1],
    ['2x^2 + 2(x + 1) + (x)(y) + 3 y', 29],
    ['(1/2)x + x^2 y + x²y + x^(2)y', 37],
    ['6/y*2x', 8],
    ['x sin(y) cos(x)', 2 * Math.sin(3) * Math.cos(2)],
    ['2e3 + 2exp(x)', 2000 + 2 * Math.exp(2)],
    ['2e3x + 1.e1 + .5 + 5E−1', 4011],
    ['2e - x', 2 * Math.E - 2],
    ['e^x + e^-y', Math.exp(2) + Math.exp(-3)],
    ['pi + 2π(x) + PI', 6 * Math.PI],
    ['x × y − x · y ÷ 4 – 1', 3.5],
    ['x³ + y⁻¹ + 10⁻² - x¹⁰', 8 + 1 / 3 + 0.01 - 1024],
    ['√x + 2√(y + 1) + ∛8', Math.SQRT2 + 6],
    ['\ufeffx\u00a0+\u2009y\u200b\t', 5],
    ['[x + {y}]*2', 10],
    ['SIN(x) + Ln(y) + Sqrt[4] + log10(1000)', Math.sin(2) + Math.log(3) + 5],
    ['pow(x, y) + hypot(x, y, 6) + max(x, 1, y) + min(1,5)', 19],
    ['arcsin(1/x) + asec(x) + cot(y)', Math.PI / 2 + 1 / Math.tan(3)],
    ['atan2(x, -x)', 0.75 * Math.PI],
    ['x /* two */ + y // three; four', 5],
    ['% a note\nx # another', 2],
    ['x +\n\n y', 5],
    ['(x\n + y # note\n)', 5],
    ['x\n * y\n = 1', 5],
    ['𝑥 + y', 5],
  ])('%j', (text, value) => expectClose(compiled(text, { variables: ['x', 'y'] }).residual([2, 3]), [value]));
});

it.each([
  ['x = 1\ny = 2'],
  ['x = 1; y = 2;'],
  ['\ufeff\r\nx = 1\r\n\r\ny = 2\r\n'],
  ['x = 1\ry = 2'],
  ['x = 1\n-2 = -y'],
  ['x - 1\n-2 + y'],
  [['x = 1 # note', '', 'y = 2']],
])('separates the equations of %j', (text) => expect(compiled(text).residual([5, 5])).toEqual([4, 3]));

describe('names', () => {
  it.each([
    ['b + a; c - a', ['b', 'a', 'c']],
    ['constructor + __proto__ = toString*lambda + gamma', ['constructor', '__proto__', 'toString', 'lambda', 'gamma']],
    ['2α² = 温度 + x₁ + x1 + u[2,3] + a\u200bb', ['α', '温度', 'x₁', 'u[2,3]', 'ab']],
    ['ϕ + φ + \u00b5 + \u03bc', ['ϕ', 'φ', '\u00b5']],
    ['v = 2i; v + i = 3', ['v', 'i']],
    ['S*I = 1; S - I = R; R = 2', ['S', 'I', 'R']],
    ['e + i = 3; e - i = 1', ['e', 'i']],
    ['e^2 = 4', ['e']],
    ['log(x) = e', ['x']],
    ['e^x + y = e', ['x', 'y']],
    ['x; y', ['x', 'y']],
    ['alpha - beta', ['alpha', 'beta']],
    ['speed\nspeed + power = 1', ['speed', 'power']],
  ])('%j has the real unknowns %j', (text, variables) => {
    expect(parseEquations(text)).toMatchObject({ variables, complex: false });
  });

  it('lets declared names win over constants, functions and products', () => {
    const variables = ['pi', 'e', 'i', 'min', 'x', 'y', 'xy'];
    expect(compiled('pi + e^x + i + min(min, y) + xy', { variables }).residual([1, 2, 3, 4, 5, 6, 7])).toEqual([47]);
  });

  it('keeps declared order, and unknowns that no equation names', () => {
    const F = compiled('x + 2y', { variables: ['y', 'z', 'x'] });
    expect(F.jacobian([0, 0, 0])).toEqual([[2, 0, 1]]);
  });

  it('says how to make i real when complex equations are compiled', () => {
    expect(() => parseEquations('v = 2*i').compile()).toThrow(/imaginary unit.*"variables"/);
  });

  it.each([
    [{ variables: ['x', 'x'] }, /twice/],
    [{ variables: ['x1', 'x₁'] }, /same name/],
    [{ variables: ['x'], parameters: ['x'] }, /both as a variable and as a parameter/],
    [{ variables: ['x', 't'], pathParameter: 't' }, /path parameter/],
    [{ variables: ['x y'] }, /not a name/],
    [{ parameters: ['1x'] }, /not a name/],
    [{ variables: [3] }, /not a string/],
    [{ variables: 'x' }, /array/],
  ])('refuses the declaration %j', (options, cause) => expect(() => parseEquations('x', options)).toThrow(cause));

  it.each([[undefined], [null], [3], [['x', 3]], [new Uint8Array(2)]])('refuses the input %j', (text) => {
    expect(() => parseEquations(text)).toThrow(/must be a string/);
  });
});

describe('refusals', () => {
  it.each([
    ['x = 1,5', /decimal comma/],
    ['sin(0,5) = x', /decimal comma/],
    ['max(x, 0,5)', /decimal comma/],
    ['x = 0·5', /decimal point/],
    ['x = 1.000.000', /one decimal point/],
    ['x = 1 000', /thousands/],
    ['x = 1_000', /plain decimal/],
    ['x = 1.5D-3', /Fortran/],
    ['x = 1.5 e-3', /exponent/],
    ['x = 1.5x10^-3', /power of ten/],
    ['x = 1.5x10⁻³', /power of ten/],
    ['x = sin⁻¹(0.5)', /asin\(x\)/],
    ['2e1 + e1', /exponent or the name/],
    ['My equations\nx = 1', /title/],
    ['Equations\nx = 1', /title/],
    [['Equations', 'x = 1'], /title/],
    ['Q1\nx = 1', /title/],
    ['Equations:\nx = 1', /title/],
    ['Example 2\nx = 1', /title/],
    ['Lotka-Volterra\nx = 1', /title/],
    ['Lorenz-63\nx = 1', /title/],
    ['x = 1\n-----\ny = 2', /title/],
    ['- x = 1\n- y = 2', /bullets/],
    ['1. x = 1', /list number/],
    ['(1) x = 1', /equation number/],
    ['x = 2   (1)', /equation number/],
    ['x = 1\n7', /only numbers/],
    ['xy = 1; x + y = 3', /x\*y/],
    ['2πr = 1', /π\*r/],
    ['sinx = 0.5', /sin\(x\)/],
    ['sinhx = 0.5', /sinh\(x\)/],
    ['cos2a = a', /cos\(2a\)/],
    ['x y', /operator is missing/],
    ['1/2x', /1\/\(2\*x\)/],
    ['1/-(a)(b)', /after a division/],
    ['e^2x', /after a power/],
    ['√2x', /root ends/],
    ['√x²', /root ends/],
    ['sin x', /sin\(x\)/],
    ['sin²(x)', /sin\(x\)\^2/],
    ['x(y + 1)', /x\*\(/],
    ['sqr(x)', /"sqrt"/],
    ['log(x, 2)', /log\(x\)\/log\(b\)/],
    ['atan2(x)', /two arguments/],
    ['x = y = 1', /one "="/],
    ['x + y\n - 3', /continue/],
    ['x + y\n-3z = 0', /continue/],
    ['x + y\n-3z;', /continue/],
    [['x +', 'y'], /ends after/],
    ['(x + 1\ny = 2', /open bracket/],
    ['(x + 1', /not closed/],
    ['x + 1)', /closes nothing/],
    ['(x]', /Expected "\)"/],
    ['x*/y', /Expected a number/],
    ['x // 2 = 1', /division or a comment/],
    ['x % 2', /percentage/],
    ['x /* note', /never closed/],
    ['x + y < 1; x = y', /inequalities/],
    ['|x| = 1', /abs/],
    ['eˣ = 2', /power with \^/],
    ['x\u0000=\u00001', /encoding/],
    ['x = 1e999', /too large/],
    ['x = NaN', /not a finite/],
    ['x = 1/0', /infinite/],
    ['x = (-8)^(1/3)', /cbrt/],
    ['x*y = i', /imaginary unit or an unknown/],
    ['pi = 3', /no unknowns/],
    [' # nothing\n', /no equations/],
    [[], /no equations/],
  ])('%j', (text, cause) => expect(refusal(text).reason).toMatch(cause));

  it.each([
    ['thetta', /Did you mean "theta"/],
    ['X', /Did you mean "x"/],
    ['xtheta', /Did you mean "x\*theta"/],
    ['q', /declared names are: x, theta/],
  ])('suggests a fix for the undeclared %s', (name, fix) => {
    expect(refusal(`x + ${name}`, { variables: ['x', 'theta'] }).reason).toMatch(fix);
  });

  it('shows the line and a caret', () => {
    const error = refusal('x = 1\r\n\ry + $ = 2\nz');
    expect(error).toMatchObject({ name: 'ParseError', line: 3, column: 5 });
    expect(error.message.split('\n').slice(1)).toEqual(['  y + $ = 2', '      ^']);
    expect(refusal(['x', 'y', ' ?'])).toMatchObject({ line: 3, column: 2 });
  });

  it('cuts a long line around the caret, and prints no control characters', () => {
    const [, line, caret] = refusal(`${'x+'.repeat(5000)}?\u001b[2J${'+x'.repeat(5000)}`).message.split('\n');
    expect(line.length).toBeLessThan(110);
    expect(line[caret.indexOf('^')]).toBe('?');
    expect(line).not.toContain('\u001b');
  });
});

describe('limits', () => {
  it('takes deep nesting up to the limit', () => {
    const depth = LIMITS.nesting;
    expect(compiled(`${'abs('.repeat(depth)}x${')'.repeat(depth)}`).jacobian([-2])).toEqual([[-1]]);
  });

  it.each(['(', '-', 'x^', 'sin(', '√'])('refuses a million of %j', (opening) => {
    expect(refusal(`${opening.repeat(1e6)}x`).reason).toMatch(/nested deeper than the limit of 10,000/);
  });

  it('refuses long names, equations and texts', () => {
    expect(refusal('x'.repeat(1e6)).reason).toMatch(/limit of 200/);
    expect(refusal(`${'x+'.repeat(LIMITS.equationLength)}x`).reason).toMatch(/limit of 2,000,000/);
    expect(refusal(range(101, () => ' '.repeat(1e6))).reason).toMatch(/limit of 100,000,000/);
  });
});
