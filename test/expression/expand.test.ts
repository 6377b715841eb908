import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseEquations } from '../../src/expression/syntax/parse-equations.js';
import { expectClose, range, refusal } from './helpers.js';

const NONE = new Float64Array(0);
const byExponents = (terms) => Object.fromEntries(terms.map(({ re, im, exponents }) => [exponents.join(), [re, im]]));
const expanded = (text, options = {}) => parseEquations(text, options).polynomials(NONE).map(byExponents);

describe('expansion', () => {
  it.each([
    ['(x - y)^3', { '3,0': [1, 0], '2,1': [-3, 0], '1,2': [3, 0], '0,3': [-1, 0] }],
    ['(x + 1)(x - 1) = x^2', { 0: [-1, 0] }],
    ['x - x', {}],
    ['x/4 + sqrt(9)*x^0', { 1: [0.25, 0], 0: [3, 0] }],
    ['0.1x^2 + 0.2x^2 - 0.3x^2 + 1e-30x', { 1: [1e-30, 0] }],
    ['(1+2i)*x^2 - i', { 2: [1, 2], 0: [0, -1] }],
    ['x/(2I) + I^2', { 1: [0, -0.5], 0: [-1, 0] }],
  ])('%s', (text, terms) => expect(expanded(text)).toEqual([terms]));

  it('evaluates functions of complex constants', () => {
    expectClose(expanded('exp(i*pi/2)*x')[0][1], [0, 1]);
    expectClose(expanded('sqrt(2i)*x')[0][1], [1, 1]);
    expectClose(expanded('e^(i*pi)*x')[0][1], [-1, 0]);
  });

  it('gives symbolic parameters exponents, and the others their values', () => {
    const equations = parseEquations('a*x^n + b^2*c', { parameters: ['a', 'b', 'c', 'n'] });
    const [terms] = equations.polynomials(Float64Array.of(5, 0, 0, 3), ['c', 'b']);
    expect(byExponents(terms)).toEqual({ '3,0,0': [5, 0], '0,1,2': [1, 0] });
    expect(() => equations.polynomials(new Float64Array(4), ['q'])).toThrow(/"q" is not a parameter/);
  });

  it.each([
    ['x; sin(y)', /Equation 2 is not a polynomial: it has y inside sin/],
    ['1/(x + 1)', /divides by x/],
    ['x/(x - x)', /divides by zero/],
    ['x^0.5', /power 0.5/],
    ['x^-1', /power -1/],
    ['2^x', /x in an exponent/],
    ['(1e200*x)^2', /not a finite/],
    ['(a + b + c + d + f + g + h)^200', /too large to expand/],
    ['(x^1000000)^1000000', /degree/],
  ])('refuses %s', (text, cause) => expect(() => expanded(text)).toThrow(cause));

  it('takes a long sum', () => {
    expect(
      parseEquations(range(20_000, (k) => `x^${k % 100}*y^${Math.floor(k / 100)}`).join('-')).polynomials(NONE)[0]
        .length,
    ).toBe(20_000);
  });
});

describe("PHCpack's format", () => {
  it('reads polynomials over several lines, and ignores what follows', () => {
    const text = '\ufeff 2\r\n x**2\r\n - 1.5E+00*e;\r\n+(0.5 - 2*i)\r\n*e;\r\n\r\nTITLE : it’s $ free; (text';
    expect(expanded(text)).toEqual([{ '2,0': [1, 0], '0,1': [-1.5, 0] }, { '0,1': [0.5, -2] }]);
  });

  it('takes a second count, and names that look like products', () => {
    expect(parseEquations('1 3\nx + y + xy + I;')).toMatchObject({ variables: ['x', 'y', 'xy'], complex: true });
  });

  it.each([
    ['3\nx + y;\nx - y;', /announces 3 polynomials, but 2/],
    ['2\nx = 1\ny = 2', /End each with ";"/],
    ['2\nx + 1\ny - 2;\nnotes;', /end it with ";"/],
    ['1 3\nx + y;', /3 unknowns, but there are 2/],
    ['0\nx;', /at least one/],
  ])('refuses %j', (text, cause) => expect(refusal(text).reason).toMatch(cause));

  const folder = '/usr/share/doc/phcpack/examples';
  it.skipIf(!existsSync(folder))("expands every system of Debian's phcpack-doc", () => {
    const names = readdirSync(folder).filter((name) => name !== 'READ_ME');
    expect(names.length).toBeGreaterThan(100);
    for (const name of names) {
      const text = readFileSync(`${folder}/${name}`, 'latin1');
      const equations = parseEquations(text);
      const count = Number.parseInt(text, 10);
      expect([equations.variables.length, equations.polynomials(NONE).length], name).toEqual([count, count]);
    }
  });
});
