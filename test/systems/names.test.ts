import { expect, test } from 'vitest';
import { classifyPoint, newtonHomotopy, parseSystem, solve, system } from '../../src/index.js';

const F = parseSystem(['y = 2*x', 'x + y = 3']);

test('a point may be given by name, in any order', () => {
  expect(solve(F, { x: 0, y: 0 }).values).toEqual({ x: 1, y: 2 });
  expect([...F.evaluate({ x: 1, y: 5 })]).toEqual([3, 3]);
  expect(classifyPoint(F, { x: 1, y: 2 })).toBe('root');
  expect([...newtonHomotopy(F, { x: 7, '*': 1 }).evaluate([1, 7], 1)]).toEqual([0, 0]);
});

test('one name stands for a whole family, and an unknown may be called length', () => {
  const G = system({ variables: ['u[1]', 'u[2]', 'length'], f: (x) => [...x] });
  expect([...G.evaluate({ u: 1, 'u[2]': 2, length: 3 })]).toEqual([1, 2, 3]);
});

test('a vector that has been through JSON is a start', () => {
  const { x } = JSON.parse(JSON.stringify(solve(F, [0, 0])));
  expect(solve(F, x).cost.iterations).toBe(0);
});

test('values stay out of JSON and clones, and are built once', () => {
  const result = Object.freeze(solve(F, [0, 0]));
  expect(result.values).toBe(result.values);
  expect(JSON.stringify(result)).not.toContain('values');
  expect(structuredClone(result).x).toEqual(result.x);
});

test.each([
  [{ x: 1 }, /no value for y/],
  [{ x: 1, Y: 2 }, /"Y", which is not an unknown/],
  [{ x: 1, y: '2' }, /x0.y must be a finite number/],
  [{ 0: 1 }, /list of 2 numbers/],
])('refuses the start %j', (start, message) => {
  expect(() => solve(F, start)).toThrow(message);
});
