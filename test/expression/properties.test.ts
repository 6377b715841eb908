import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ParseError } from '../../src/expression/parse-error.js';
import { parseEquations } from '../../src/expression/syntax/parse-equations.js';
import { compiled, expectClose } from './helpers.js';

const SEED = 20;
const variables = ['x', 'y', 'z'];
const [SUM, PRODUCT, SIGN, POWER, ATOM] = [1, 2, 3, 4, 5];

/** A tree is its text with as few brackets as precedence allows, and its value by direct evaluation. */
const wrap = (tree, level) => (tree.level < level ? `(${tree.text})` : tree.text);
const infix = (symbol, level, f) => (a, b) => ({
  text: `${wrap(a, level)}${symbol}${wrap(b, level + 1)}`,
  level,
  at: (x) => f(a.at(x), b.at(x)),
});
const call = (name) => (a) => ({ text: `${name}(${a.text})`, level: ATOM, at: (x) => Math[name](a.at(x)) });
const call2 = (name) => (a, b) => ({
  text: `${name}(${a.text}, ${b.text})`,
  level: ATOM,
  at: (x) => Math[name](a.at(x), b.at(x)),
});
const power = (n) => (a) => ({ text: `${wrap(a, ATOM)}^${n}`, level: POWER, at: (x) => a.at(x) ** n });
const negate = (a) => ({ text: `-${wrap(a, SIGN)}`, level: SIGN, at: (x) => -a.at(x) });
const constant = (value) => ({ text: String(value), level: ATOM, at: () => value });
const add = infix(' + ', SUM, (a, b) => a + b);
const divide = infix('/', PRODUCT, (a, b) => a / b);
const positive = (a) => add(constant(1), power(2)(a));

const POLYNOMIAL = [add, infix(' - ', SUM, (a, b) => a - b), infix('*', PRODUCT, (a, b) => a * b), negate, power(2)];
const SMOOTH = [
  ...POLYNOMIAL,
  ...['sin', 'cos', 'atan', 'tanh', 'asinh'].map(call),
  (a, b) => divide(a, positive(b)),
  ...[call('log'), call('sqrt'), power(-3), power(0.3)].map((f) => (a) => f(positive(a))),
];
/** Operations that generated code must reproduce to the last bit, NaN and signed zeros included. */
const EXACT = [
  ...POLYNOMIAL,
  divide,
  ...[0, 1, 1.5].map(power),
  ...['sqrt', 'log', 'abs', 'sign', 'exp'].map(call),
  ...['min', 'max', 'atan2'].map(call2),
];

function trees(builders, depth) {
  const leaf = fc.constantFrom(
    ...variables.map((text, j) => ({ text, level: ATOM, at: (x) => x[j] })),
    ...[0, 1, 2, 0.3].map(constant),
  );
  if (depth === 0) return leaf;
  const child = trees(builders, depth - 1);
  const branch = fc.tuple(fc.constantFrom(...builders), child, child).map(([build, a, b]) => build(a, b));
  return fc.oneof(leaf, { arbitrary: branch, weight: 5 });
}

const points = fc.array(
  fc.integer({ min: -12, max: 12 }).map((k) => k / 10),
  { minLength: 3, maxLength: 3 },
);

it('agrees with direct evaluation, generated and interpreted', () => {
  const property = fc.property(trees(EXACT, 4), points, (tree, x) => {
    let F: ReturnType<typeof compiled>;
    try {
      F = compiled([tree.text], { variables });
    } catch (error) {
      expect(error.reason).toMatch(/^This constant/);
      return;
    }
    expect(F.residual(x)).toEqual([tree.at(x)]);
    const out = new Float64Array(1);
    const values = new Float64Array(F.code.pattern.columnIndex.length);
    F.code.rows(Float64Array.from(x), 0, out, Int32Array.of(0), 1, out, values);
    expect([...out, ...values]).toEqual([tree.at(x), ...F.entries(x)]);
  });
  fc.assert(property, { seed: SEED, numRuns: 1000 });
});

it('has the first and second derivatives that differences give', () => {
  const h = 1e-4;
  const gradient = (f, x) =>
    x.map((_, j) => {
      const at = (steps) => f(x.map((value, k) => value + (k === j ? steps * h : 0)));
      return (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * h);
    });
  const property = fc.property(trees(SMOOTH, 3), trees(SMOOTH, 3), points, (f, g, x) => {
    const F = compiled([f.text, g.text], { variables });
    expectClose(F.jacobian(x), [gradient(f.at, x), gradient(g.at, x)], 1e-6);
    const weighted = (j) => (point) => 2 * F.jacobian(point)[0][j] - F.jacobian(point)[1][j];
    expectClose(
      F.hessian(x, [2, -1]),
      x.map((_, j) => gradient(weighted(j), x)),
      1e-6,
    );
  });
  fc.assert(property, { seed: SEED, numRuns: 300 });
});

it('expands polynomials to the same values', () => {
  const property = fc.property(trees(POLYNOMIAL, 4), points, (tree, x) => {
    const [terms] = parseEquations([tree.text], { variables }).polynomials(new Float64Array(0));
    const values = terms.map(({ re, exponents }) => exponents.reduce((product, n, j) => product * x[j] ** n, re));
    expectClose(
      values.reduce((sum, value) => sum + value, 0),
      tree.at(x),
      1e-8,
    );
  });
  fc.assert(property, { seed: SEED, numRuns: 300 });
});

it('answers garbage with equations that run, or a ParseError that points into the text', () => {
  const pieces = [
    ...'xxyye12.,;=+-*/^()[]# \n\r²⁻√πi%\u200b\ud800',
    'sin(',
    'max(',
    '**',
    '//',
    '/*',
    '*/',
    '2\n',
    '1e',
  ];
  const texts = fc.oneof(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 }), fc.string({ unit: 'binary' }));
  const property = fc.property(texts, (text) => {
    try {
      if (parseEquations(text).complex) return;
    } catch (error) {
      expect(error).toBeInstanceOf(ParseError);
      expect(error.column).toBeGreaterThan(0);
      expect(error.column).toBeLessThanOrEqual(text.split(/\r\n?|[\n\u0085\u2028\u2029]/)[error.line - 1].length + 1);
      return;
    }
    const F = compiled(text);
    expect(F.jacobian(F.variables.map(() => 1)).length).toBeGreaterThan(0);
  });
  fc.assert(property, { seed: SEED, numRuns: 5000 });
});
