import { describe, expect, it } from 'vitest';
import { parameterSolver, parseSystem, solveAll } from '../../src/index.js';
import { seededRandom } from '../../src/linalg/random.js';
import { trackRootPaths } from '../../src/polynomial/steps.js';
import { expectRealRoots, gatherRoots, planRoots, rootsOf } from './helpers.js';

const simple = (...roots) => roots.map((x) => [1, ...[x].flat()]);

describe('fractions', () => {
  it.each([
    ['1/x = 4', simple(0.25)],
    ['x^-2 = 4', simple(-0.5, 0.5)],
    ['1/x = 0', []],
    ['(x^2 - 1)/(x - 1) = 0', simple(-1)],
    ['(x^2 - 1)/(x - 1) = 2', []],
    ['(x - 0.1)*(x - 3)/(x - 0.1) = x - 0.1 - 2.9*x/0.1', []],
    ['x/(1/x) = x', simple(1)],
    ['1/(1 + 1/(1 + 1/x)) = 0.6', simple(2)],
    ['1/(x - 1) = 1e9', simple(1 + 1e-9)],
    ['1/x = 1e200', simple(1e-200)],
    ['(x - 2)^3/(x + 1)', [[3, 2]]],
    ['x/y = 2; (x + y)/(x*y) = 3', simple([1, 0.5])],
    ['x/(x - y) = 2; y/(x - y) = x', simple([1, 0.5])],
    ['1e-3*s/(2e-9 + s) = 2.5e-4', simple(2e-9 / 3)],
  ])('%s', (text, roots) => expectRealRoots(rootsOf(text), roots));

  it('are added over the least common denominator', () => {
    expect(rootsOf('1/(x - 1) + 1/(1 - x)^2 + 3/(2*x - 2) = 1').paths).toBe(2);
    expect(rootsOf('1/(x^2 + x) + 1/x^2 + 1/(x + 1) = 1').paths).toBe(3);
  });

  it('leave no solution curve where every denominator is zero', () => {
    const result = rootsOf('(x^2 - y^2)/(x - y) = 3; (x^2*y - x*y^2)/(x - y) = 2');
    expectRealRoots(result, simple([1, 2], [2, 1]));
    expect(result.warnings).toEqual([]);
    expect(result.message).toMatch(/a denominator is zero/);
  });

  it('give a secular equation one root between each two poles', () => {
    const random = seededRandom('secular');
    for (let trial = 0; trial < 10; trial++) {
      const poles = Array.from({ length: 5 }, (_, k) => k + 0.8 * random());
      const { solutions, ok } = rootsOf(poles.map((pole) => `${0.1 + random()}/(x - ${pole})`).join(' + '));
      expect(ok).toBe(true);
      expect(solutions.map(({ re }) => poles.findIndex((pole) => pole > re[0]))).toEqual([1, 2, 3, 4]);
    }
  });

  it.each([
    ['1/(x - x) = 1', /divides by zero/],
    ['sin(1/x)', /x inside sin/],
    ['2^(1/x) = 3', /x in an exponent/],
    ['1/x^0.5 = 3', /to the power 0.5/],
  ])('%s is refused', (text, message) => expect(() => rootsOf(text)).toThrow(message));

  it('may hold the parameters that vary', () => {
    const solver = parameterSolver(parseSystem('(x^2 - 4)/(x - a)/b = 0', { parameters: { a: 1, b: 1 } }));
    expectRealRoots(solver.solve({ a: 3 }), simple(-2, 2));
    expectRealRoots(solver.solve({ a: 2 }), simple(-2));
    expect(() => solver.solve({ b: 0 })).toThrow(/divides by zero/);
  });
});

describe('a domain', () => {
  const marks = ({ solutions }) => solutions.map(({ inDomain }) => inDomain);

  it('marks the real roots inside it, those on a bound included', () => {
    const result = rootsOf('x*(x + 1)*(x - 0.3)*(x - 2)*(x^2 + 1)', { domain: { x: [0, 0.3] } });
    expect(marks(result)).toEqual([false, true, true, false, false, false]);
    expect(result.message).toMatch(/4 real, 2 in the domain/);
    expect(marks(rootsOf('x^2 = 1'))).toEqual([undefined, undefined]);
    expect(marks(rootsOf('x^3 = 1', { domain: {} }))).toEqual([true, false, false]);
    expect(() => rootsOf('x = 1', { domain: { y: [0, 1] } })).toThrow(/not an unknown/);
  });

  it('passes through a stored plan, as denominators do', () => {
    const made = planRoots(parseSystem('(x^3 - x)/(x - 1)'), { domain: { x: [-0.5, null] } });
    const plan = JSON.parse(JSON.stringify(made));
    expect(marks(gatherRoots(plan, [trackRootPaths(plan, 0, plan.paths)]))).toEqual([false, true]);
  });

  it('holds at every value of the parameters', () => {
    const solver = parameterSolver(parseSystem('x^2 = a', { parameters: { a: 1 } }), { domain: { x: [0, 3] } });
    expect([4, 16].map((a) => marks(solver.solve({ a })))).toEqual([
      [false, true],
      [false, false],
    ]);
  });
});

it('names the coordinates of real roots only', () => {
  const { solutions } = solveAll(parseSystem(['y = 2*x', 'x^3 = 1']));
  expect(solutions.map(({ values }) => values)).toEqual([{ x: 1, y: 2 }, undefined, undefined]);
});

it.each([
  ['x*(y - 1); x*(x - 2)', ['not-isolated']],
  ['x + y = 1; x - x + y - y', ['not-isolated']],
  ['x + y = 1; x + y = 2', []],
  ['x*y = 1; x - x = 1', []],
])('%s warns of %j', (text, kinds) => expect(rootsOf(text).warnings.map(({ kind }) => kind)).toEqual(kinds));
