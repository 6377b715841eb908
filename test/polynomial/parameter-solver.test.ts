import { expect, it } from 'vitest';
import { parameterSolver, parseSystem } from '../../src/index.js';
import { expectRealRoots } from './helpers.js';

it('tracks only the generic roots, to regular, multiple and infinite ends', () => {
  const circles = parseSystem(['x^2 + y^2 = 25', '(x - d)^2 + y^2 = r^2'], { parameters: { d: 1, r: 5 } });
  const solver = parameterSolver(circles, { seed: 1 });
  expect(solver.generic.account).toMatchObject({ finite: 2, atInfinity: 2 });
  expect(solver.solve({ d: 6 })).toMatchObject({ paths: 2, start: 'parameter' });
  expectRealRoots(solver.solve({ d: 6 }), [
    [1, 3, 4],
    [1, 3, -4],
  ]);
  expectRealRoots(solver.solve({ d: 10 }), [[2, 5, 0]]);
  expect(solver.solve({ d: 0, r: 2 })).toMatchObject({ ok: true, solutions: [], account: { atInfinity: 2 } });
  expect(solver.solve({ d: 0 })).toMatchObject({ ok: true, solutions: [], account: { onCurve: 2 } });
});

it.each([1e-24, 4, 1e24])('reaches p = %d, with a root that is zero for every p', (p) => {
  const solver = parameterSolver(parseSystem(['x^3 = p*x', 'y = x + 1'], { parameters: { p: 1 } }));
  const s = Math.sqrt(p);
  expectRealRoots(solver.solve({ p }), [
    [1, 0, 1],
    [1, s, 1 + s],
    [1, -s, 1 - s],
  ]);
});

it('keeps roots that are multiple for every value', () => {
  const solver = parameterSolver(parseSystem('(x - p)^2*(x + 1)', { parameters: { p: 1 } }));
  expectRealRoots(solver.solve({ p: 3 }), [
    [2, 3],
    [1, -1],
  ]);
});

it('lets fixed parameters enter in any way, and refuses to change them', () => {
  const F = parseSystem('x = p*cos(a)', { parameters: { p: 1, a: Math.PI } });
  expect(() => parameterSolver(F)).toThrow(/polynomial/);
  const solver = parameterSolver(F, { vary: ['p'] });
  expectRealRoots(solver.solve({ p: 2 }), [[1, -2]]);
  expect(() => solver.solve({ a: 0 })).toThrow(/not in vary/);
  expect(() => solver.solve({ q: 0 })).toThrow(/not a parameter/);
});

it('finds what solveAll does where the roots differ widely in size from the generic ones', () => {
  const F = parseSystem(['x^2 - a*x', 'y^2 - 2*b*y + b^2 + c'], { parameters: { a: 1, b: 1, c: 1 } });
  expectRealRoots(parameterSolver(F).solve({ a: 1e-14, b: 3, c: 0 }), [
    [2, 0, 3],
    [2, 1e-14, 3],
  ]);
});
