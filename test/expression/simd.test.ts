import { afterEach, expect, it, vi } from 'vitest';
import { zeroCost } from '../../src/linalg/cost.js';
import { openArena, runVector } from '../../src/linalg/kernels/arena.js';
import { compiled, range } from './helpers.js';

afterEach(() => vi.unstubAllGlobals());

const ring = range(3001, (i) => `x${i}^2 - x${(i + 1) % 3001}*x${(i + 3000) % 3001}*t + ${i}`);

it.each([
  [
    'every operation',
    `u[i] := 1 for i in -1..0; u[i]^7/u[i-2]^-3 - sqrt(abs(u[i-1]))*sin(a*t) + min(u[i], i/999)*max(-u[i], -a) + sec(a)/i for i in 1..5001`,
    true,
  ],
  [
    'a grid',
    `u[0,j] := 0 for j in 0..301; u[i,j]' = u[i-1,j]*u[i,j] - if(j < 301, u[i,j+1], t)*a for i in 1..12, j in 1..301`,
    true,
  ],
  ['two fields', "u[i]' = t*v[i] - u[i]^2 for i in 1..4000; v[i]' = a*u[i]*v[i] for i in 1..4000", true],
  ['a ring that is written out', ring, true],
  ['indices that run backwards', 'u[i]*u[8001 - i]*t*a for i in 1..4000', false],
  ['a function with no instruction', 'exp(u[i]*t*a) for i in 1..4000', false],
])('%s: SIMD gives the same bits as the first, plain run', (_, text, suits) => {
  let made = 0;
  const count = (target, parts) => {
    const instance = new target(...parts);
    if (parts[1].e) made++;
    return instance;
  };
  const { Module, Memory, Instance } = WebAssembly;
  vi.stubGlobal('WebAssembly', { Module, Memory, Instance: new Proxy(Instance, { construct: count }) });
  const { code, variables } = compiled(text, { parameters: ['a'], pathParameter: 't' });
  const x = Float64Array.from(variables, (_, j) => 1.5 + Math.sin(j * j));
  const p = Float64Array.of(1.25);
  const { rows, columnIndex } = code.pattern;
  for (const [length, run] of [
    [rows, (t, out, at = x) => code.residual(at, t, p, out)],
    [columnIndex.length, (t, out, at = x) => code.jacobian(at, t, p, out)],
    [rows, (t, out, at = x) => code.dt(at, t, p, out)],
    [rows, (t, out, at = x) => code.dp(at, t, p, p, out)],
  ]) {
    const [first, last] = [new Float64Array(length), new Float64Array(length)];
    run(0.3, first);
    for (let k = 0; k < 200; k++) run(k, last);
    run(0.3, last);
    expect(Buffer.from(last.buffer).equals(Buffer.from(first.buffer))).toBe(true);
    // In an arena the kernel works in place, and must leave the next entry alone.
    const cost = zeroCost();
    openArena(cost, 2 * (x.length + length), length);
    const [inside, longer] = [runVector(x.length, cost), runVector(length + 1, cost).fill(7)];
    inside.set(x);
    for (const from of [inside, x]) {
      run(0.3, longer.fill(7).subarray(0, length), from);
      expect(Buffer.from(longer.slice().buffer).equals(Buffer.from(Float64Array.from([...first, 7]).buffer))).toBe(
        true,
      );
    }
  }
  expect(made >= 2).toBe(suits);
});
