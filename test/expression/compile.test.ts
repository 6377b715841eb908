import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { compiled, expectClose, range } from './helpers.js';

afterEach(() => vi.unstubAllGlobals());

function recordGeneratedCode() {
  const sources = [];
  const record = (target, parts) => {
    sources.push(parts.at(-1));
    return new target(...parts);
  };
  vi.stubGlobal('Function', new Proxy(Function, { construct: record }));
  return sources;
}

describe('equations of one shape', () => {
  const n = 60;
  const variables = range(n, (i) => `x${i}`);
  const parameters = range(n, (i) => `k${i}`);
  const x = range(n, (i) => 1 + i / n);
  const k = range(n, (i) => 2 - i / n);

  it.each([
    ['cyclic', (i) => (i + 1) % n],
    ['reversed', (i) => n - 1 - i],
    ['in runs', (i) => (i % 10 === 9 ? i - 9 : i + 1)],
    ['scattered', (i) => (7 * i * i + 3) % n],
    ['shared', () => 5],
  ])('with %s neighbours', (_, other) => {
    const text = range(n, (i) => `k${i}*x${i}^2*x${other(i)} + ${i}*sin(t) - ${i - 30}`);
    const H = compiled(text, { variables, parameters, pathParameter: 't' });
    const jacobian = range(n, () => range(n, () => 0));
    const hessian = range(n, () => range(n, () => 0));
    for (let i = 0; i < n; i++) {
      const j = other(i);
      jacobian[i][i] += 2 * k[i] * x[i] * x[j];
      jacobian[i][j] += k[i] * x[i] ** 2;
      hessian[i][i] += i * 2 * k[i] * x[j];
      hessian[i][j] += i * 2 * k[i] * x[i];
      hessian[j][i] += i * 2 * k[i] * x[i];
    }
    expectClose(
      H.residual(x, 1, k),
      range(n, (i) => k[i] * x[i] ** 2 * x[other(i)] + i * Math.sin(1) - i + 30),
    );
    expectClose(H.jacobian(x, 1, k), jacobian);
    expectClose(
      H.dt(x, 1, k),
      range(n, (i) => i * Math.cos(1)),
    );
    expectClose(
      H.dp(x, 1, k, x),
      range(n, (i) => x[i] ** 3 * x[other(i)]),
    );
    expectClose(
      H.hessian(
        x,
        range(n, (i) => i),
        1,
        k,
      ),
      hessian,
    );
  });

  it('differ in their exponents', () => {
    const F = compiled(range(n, (i) => `x${i}^${i / 2}`));
    expectClose(
      F.jacobian(x).map((row, i) => row[i]),
      range(n, (i) => (i / 2) * x[i] ** (i / 2 - 1)),
    );
  });

  it('share one short loop, and count its work', () => {
    const size = 20_000;
    const sources = recordGeneratedCode();
    const F = compiled(range(size, (i) => `x${i}*x${(i + 1) % size} - ${i}`));
    expectClose(
      F.residual(range(size, () => 2)),
      range(size, (i) => 4 - i),
    );
    expect(sources.join('').length).toBeLessThan(1000);
    expect(F.code.residualFlops).toBe(2 * size);
  });
});

it('writes only the listed rows, the same before and after it turns to generated code', () => {
  const F = compiled(['x*y', 'sin(z)', 'z*x', 'y*z']);
  for (const repeats of [1, 5000]) {
    const out = new Float64Array(4).fill(-1);
    const values = new Float64Array(7).fill(-1);
    for (let r = 0; r < repeats; r++) {
      F.code.rows(Float64Array.of(2, 3, 5), 0, new Float64Array(0), Int32Array.of(2, 1, 0), 2, out, values);
    }
    expect([...out]).toEqual([-1, Math.sin(5), 10, -1]);
    expect([...values]).toEqual([-1, -1, Math.cos(5), 5, 2, -1, -1]);
  }
});

describe('long equations', () => {
  const n = 30_000;

  it('differentiates a long sum twice', () => {
    const F = compiled(range(n, (i) => `x${i}^2`).join(' + '));
    const x = range(n, (i) => i);
    expect(F.residual(x)).toEqual([((n - 1) * n * (2 * n - 1)) / 6]);
    expectClose(
      F.entries(x),
      range(n, (i) => 2 * i),
    );
    expect(F.code.hessian().pattern.columnIndex.length).toBe(n);
  });

  it('differentiates a long product in linear work, with a zero factor', () => {
    const F = compiled(range(n, (i) => `x${i}`).join('*'));
    expectClose(
      F.entries(range(n, (i) => (i === 7 ? 0 : 1))),
      range(n, (i) => (i === 7 ? 1 : 0)),
    );
    expect(F.code.jacobianFlops).toBeLessThan(4 * n);
  });

  it('tells apart coefficients that differ in one equation only', () => {
    const F = compiled(range(9, (i) => range(5000, (j) => `${i === 1 ? j : 0}*x${j}`).join(' + ')));
    expect(F.residual(range(5000, () => 1))).toEqual(range(9, (i) => (i === 1 ? (5000 * 4999) / 2 : 0)));
  });

  it.each([1, 10])('splits the code of %d into short functions once they have run often', (rows) => {
    const terms = 800;
    const sources = recordGeneratedCode();
    const F = compiled(range(rows, (i) => `(${range(terms, (j) => `${i + j}*(x${j} + ${j})`).join(' + ')})^2`));
    const x = range(terms, (j) => 1 - j);
    const sum = (i) => terms * i + (terms * (terms - 1)) / 2;
    const input = Float64Array.from(x);
    const values = new Float64Array(rows * terms);
    for (let run = 0; run < 2100 / rows; run++) F.code.jacobian(input, 0, input, values);
    expectClose(
      F.jacobian(x),
      range(rows, (i) => range(terms, (j) => 2 * sum(i) * (i + j))),
    );
    expect(sources.length).toBeGreaterThan(3);
    expect(Math.max(...sources.map((source) => source.length))).toBeLessThan(60_000);
  });
});

it('puts no text of the user in generated code', () => {
  const sources = recordGeneratedCode();
  const F = compiled('process*globalThis + secret # comment', { parameters: ['secret'] });
  expect(F.residual([2, 3], 0, [4])).toEqual([10]);
  expect(sources.length).toBeGreaterThan(0);
  expect(sources.join()).not.toMatch(/process|globalThis|secret|comment/);
});

it('gives the same bits where code generation is forbidden', () => {
  const contents = `
    import { parseEquations } from './syntax/parse-equations.js';
    import { builtIns } from './syntax/functions.js';
    const text = [...builtIns()].map(([name, { arity }]) => name + (arity === 1 ? '(a*x0*t)' : '(x0, x1^3)'));
    for (let i = 0; i < 20; i++) text.push('x' + i + '^7/x' + ((i + 1) % 20) + '^-3 - t*a*' + i);
    const code = parseEquations(text, { parameters: ['a'], pathParameter: 't' }).compile();
    const x = Float64Array.from({ length: 100 }, (_, i) => 0.7 + i / 7);
    const methods = [code.residual, code.jacobian, code.dt].map((f) => (out) => f(x, 0.9, x, out));
    methods.push(...[code.dp, code.hessian().evaluate].map((f) => (out) => f(x, 0.9, x, x, out)));
    for (const method of methods) {
      const out = new Float64Array(200);
      method(out);
      console.log(out.join());
    }`;
  const input = buildSync({ stdin: { contents, resolveDir: 'src/expression' }, bundle: true, write: false })
    .outputFiles[0].text;
  const run = (...flags) => execFileSync(process.execPath, flags, { input, encoding: 'utf8' });
  const interpreted = run('--disallow-code-generation-from-strings');
  expectClose(Number(interpreted.split(',')[0]), Math.exp(0.7 * 0.7 * 0.9));
  expect(interpreted).toBe(run());
});
