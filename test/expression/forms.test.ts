import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ParseError, parameterHomotopy, parseHomotopy, parseSystem, solve, solveAll } from '../../src/index.js';
import { compiled, expectClose, range, refusal } from './helpers.js';

/** Checks every kernel of a text against those of the same equations, written out. */
function expectSame(text, written, parameters = {}) {
  const values = Float64Array.from(Object.values(parameters));
  const options = { parameters: Object.keys(parameters), values, pathParameter: 't' };
  const F = compiled(text, options);
  const G = compiled(written, { ...options, variables: F.variables });
  const x = F.variables.map((_, j) => 1 + Math.sin(3 * j + 1) / 2);
  const weights = range(F.code.pattern.rows, (i) => i - 1.5);
  const at = [x, 0.3, values];
  expect(F.code.pattern).toEqual(G.code.pattern);
  for (const kernel of ['residual', 'entries', 'dt']) expectClose(F[kernel](...at), G[kernel](...at), 1e-11);
  const direction = Object.keys(parameters).map((name) => (name === 'n' ? 0 : 2));
  expectClose(F.dp(...at, direction), G.dp(...at, direction), 1e-11);
  expectClose(F.hessian(x, weights, 0.3, values), G.hessian(x, weights, 0.3, values), 1e-11);
  const [out, entries] = [weights.length, F.code.pattern.columnIndex.length].map((n) => new Float64Array(n).fill(7));
  F.code.rows(Float64Array.from(x), 0.3, values, Int32Array.from(weights.keys()), weights.length, out, entries);
  expectClose([...out, ...entries], [...G.residual(...at), ...G.entries(...at)], 1e-11);
  return F.variables;
}

const from = (first, last, entry) => range(last - first + 1, (k) => entry(first + k));

describe('rates', () => {
  it.each(["v' = u - 2; u' = 3*v", 'dv/dt = u - 2\ndu / dt = 3*v', 'v′ = u - 2; du/dt = 3*v'])('%j', (text) => {
    const F = parseSystem(text);
    expect(F.variables).toEqual(['v', 'u']);
    expect([...F.evaluate([1, 5])]).toEqual([3, 3]);
    expect(F.family.orderAccidental).toBe(false);
    expect([...parseSystem(text, { variables: ['u', 'v'] }).evaluate([1, 5])]).toEqual([15, -1]);
  });

  it('take any name, even that of a constant or a function', () => {
    const text = "S' = -S*I; I' = S*I - e; e' = pi; pi' = sec; sec' = SI; SI' = 1";
    expect([...parseSystem(text).evaluate([2, 3, 4, 5, 6, 7])]).toEqual([-6, 2, 5, 6, 7, 1]);
  });

  it.each([
    ['dx/dt = 3', { variables: ['dx', 'dt'] }, ['dx', 'dt']],
    ['dx/dt = 3', { parameters: { dt: 1 } }, ['dx']],
    ['dx/dt = x', { parameters: { dx: 1, dt: 1 } }, ['x']],
    ['dist/dt = 3; dt = 2', {}, ['dist', 'dt']],
    ['dx/dt = 3', {}, ['x']],
    ['dx/dt = -dx*x', { parameters: { dx: 1 } }, ['x']],
    ['du[i]/dt = u[i] for i in 1..2', {}, ['u[1]', 'u[2]']],
  ])('%s with %j is in %j', (text, options, names) => expect(parseSystem(text, options).variables).toEqual(names));
});

describe('bounds', () => {
  it('take either direction, parameters and families', () => {
    const text = 'x + y + sum(u[k] for k in 1..9) = K; -1 < x <= 2*K; 3 ≥ y; u >= 0; u[k] < k for k in 2..9';
    const box = parseSystem(text, { parameters: { K: 1 } })
      .withParameters({ K: 4 })
      .statedDomain();
    expect([...box.lower]).toEqual([-1, -Infinity, ...range(9, () => 0)]);
    expect([...box.upper]).toEqual([8, 3, Infinity, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect([box.lowerStrict[0], box.upperStrict[0], box.lowerStrict[2], box.upperStrict[3]]).toEqual([1, 0, 0, 1]);
  });
});

describe('definitions', () => {
  it('come in any order, and their arguments hide other names', () => {
    const text = 'flux = y; flux := k*hill(x, 2) + half; hill(y, k) := y^k/(half + y^k); half := t/2; x = 1';
    expect(expectSame(text, ['k*x^2/(t/2 + x^2) + t/2 = y', 'x = 1'], { k: 3 })).toEqual(['y', 'x']);
  });

  it('win over built-in functions, and bring no unknowns unless used', () => {
    expect(expectSame('sech(v) := 2*v; spare := z; sech(x) = 1', '2*x = 1')).toEqual(['x']);
  });

  it('are shared, not pasted', () => {
    const quantities = [...from(1, 60, (k) => `a${k} := (a${k - 1} + a${k - 1})/2`), 'a0 := x^2', 'a60 = 4'];
    const functions = [
      ...from(1, 60, (k) => `f${k}(s) := (f${k - 1}(s) + f${k - 1}(s))/2`),
      'f0(s) := s^2',
      'f60(x) = 4',
    ];
    for (const text of [quantities, functions]) {
      expectSame(text, 'x^2 = 4');
      expect(solveAll(parseSystem(text)).solutions).toHaveLength(2);
    }
  });

  it('may form a long chain', () => {
    expect(parseSystem('a[0] := x; a[k] := a[k-1] + 1 for k in 1..20000; a[20000] = 0').evaluate([1])[0]).toBe(20001);
  });
});

describe('families', () => {
  const n = 12;
  const u = (i) => `u[${i}]`;

  it.each([
    [
      'ends that are defined',
      'h := 1/(n + 1); u[0] := 0; u[n+1] := a; (u[i-1] - 2u[i] + u[i+1])/h^2 + t*exp(u[i]) = a*sin(pi*i*h) for i in 1..n',
      (i) =>
        `(${i > 1 ? u(i - 1) : 0} - 2*${u(i)} + ${i < n ? u(i + 1) : 'a'})*169 + t*exp(${u(i)}) = a*sin(pi*${i}/13)`,
    ],
    [
      'a ring',
      'u[0] := u[n]\nu[i]*u[i-1]*u[mod(i, n) + 1]\n for i in 1..n',
      (i) => `${u(i)}*${u(i - 1 || n)}*${u((i % n) + 1)}`,
    ],
    [
      'indices that meet',
      'u[i]^2*u[n - i + 1]*u[4]*u[ceil(i/2)] for i in 1..n',
      (i) => `${u(i)}^2*${u(n - i + 1)}*u[4]*${u(Math.ceil(i / 2))}`,
    ],
    [
      'a condition on the index',
      'u[i]^2 = if(i < n and i != 3, u[i+1], a) for i in 1..n',
      (i) => `${u(i)}^2 = ${i < n && i !== 3 ? u(i + 1) : 'a'}`,
    ],
    [
      'a full sum',
      'u[i]*sum(u[j]/(i + j) for j in 1..n) for i in 1..n',
      (i) => `${u(i)}*(${from(1, n, (j) => `${u(j)}/${i + j}`).join('+')})`,
    ],
    [
      'a sum that grows',
      'u[i] + sum(u[j]^j for j in 1..i-1) for i in 1..n',
      (i) => [u(i), ...from(1, i - 1, (j) => `${u(j)}^${j}`)].join('+'),
    ],
    [
      'a recurrence',
      'p[0] := a; p[k] := p[k-1]*u[k] for k in 1..n; p[i] = 1 for i in 1..n',
      (i) => `a*${from(1, i, u).join('*')} = 1`,
    ],
    ['an index as an argument', "sq(k) := u[k]^2; u[i]' = sq(i) - sq(n) for i in 1..n", (i) => `${u(i)}^2 - ${u(n)}^2`],
  ])('with %s', (_, text, written) => {
    expect(expectSame(text, from(1, n, written), { n, a: 2 })).toEqual(from(1, n, u));
  });

  it('cover a grid, with the last index fastest', () => {
    const text = `u[i,j] := 0 for i in -1..-1, j in -1..6
      u[6,j] := 1 for j in -1..6
      u[i,-1] := u[i,5] for i in -1..6; u[i,6] := i for i in -1..6
      u[i-1,j] + u[i+1,j]*u[i,j-1] + u[i,j+1] = u[i,j]^2 for i in 0..5 for j in 0..5`;
    const at = (i, j) => (i < 0 ? 0 : i > 5 ? 1 : j > 5 ? i : `u[${i},${(j + 6) % 6}]`);
    const cells = range(36, (k) => [Math.floor(k / 6), k % 6]);
    const written = cells.map(
      ([i, j]) => `${at(i - 1, j)} + ${at(i + 1, j)}*${at(i, j - 1)} + ${at(i, j + 1)} = ${at(i, j)}^2`,
    );
    expect(expectSame(text, written)).toEqual(cells.map(([i, j]) => at(i, j)));
  });

  it('index parameters and tables', () => {
    const k = Object.fromEntries(from(1, n, (i) => [`k[${i}]`, i / 3]));
    const text = [...from(1, n, (i) => `d[${i}] := ${i * i}`), 'k[i]*x = d[i] for i in 1..12'];
    expectSame(
      text,
      from(1, n, (i) => `k[${i}]*x = ${i * i}`),
      k,
    );
  });

  it('agree with their written-out text for any offsets and ranges', () => {
    const small = fc.integer({ min: -3, max: 3 });
    const property = fc.property(small, small, small, fc.integer({ min: 0, max: 20 }), (stride, shift, first, more) => {
      const text = `w[${first}] := x; w[${stride}*i + ${shift}]*w[i]^2 + i*x for i in ${first}..${first + more}`;
      const w = (i) => (i === first ? 'x' : `w[${i}]`);
      expectSame(
        text,
        from(first, first + more, (i) => `${w(stride * i + shift)}*${w(i)}^2 + ${i}*x`),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it('follow a list of variables, in which an array stands for its elements', () => {
    const text = "u[i]' = v[i] for i in 1..2; v[i]' = -i for i in 1..2";
    const F = parseSystem(text, { variables: ['v', 'u'] });
    expect(F.variables).toEqual(['v[1]', 'v[2]', 'u[1]', 'u[2]']);
    expect([...F.evaluate([5, 6, 0, 0])]).toEqual([-1, -2, 5, 6]);
  });

  it('are read again when a size changes, and refuse to move it along a path', () => {
    const F = parseSystem('u[i] = a*i/n for i in 1..n', { parameters: { n: 2, a: 1 } });
    expect(F.withParameters({ a: 2 }).family).toBe(F.family);
    expectClose([...solve(F.withParameters({ n: 4 }), [0, 0, 0, 0]).x], [0.25, 0.5, 0.75, 1]);
    expect(() => parameterHomotopy(F, { from: { n: 2 }, to: { n: 3 } }).evaluate([0, 0], 0.5)).toThrow(/n sets a size/);
  });

  it('expand for solveAll', () => {
    const F = parseSystem('s := sum(x[k] for k in 1..3); x[i]^2 = i for i in 1..2; s + 1/s = 2.5');
    expect(solveAll(F).solutions).toHaveLength(8);
    expect(
      solveAll(parseSystem('x[i]^(1 + floor(i/9)) = i for i in 1..9')).solutions.map(({ re }) => Math.round(re[4])),
    ).toEqual([5, 5]);
  });

  it('take one loop, whatever their size', () => {
    const H = parseHomotopy('u[0] := 0; u[i]^2 - u[i-1] = t for i in 1..20000');
    expect(H.model.residualFlops).toBeLessThan(3.1 * 20000);
    expect(H.variables.at(-1)).toBe('u[20000]');
  });
});

describe('long sums', () => {
  const terms = (term) => `(${from(1, 1200, term).join(' + ')})`;
  const u = (k) => `u[${k % 5}]`;
  const [S, written] = ['S := sum(u[mod(k, 5)]^2*t/k for k in 1..1200)', terms((k) => `${u(k)}^2*t/${k}`)];

  it.each([
    ['y = 2; a*u[0] = 3 - y*S/a - S; y^2 = S', `y = 2; a*u[0] = 3 - y*${written}/a - ${written}; y^2 = ${written}`],
    ['S^2 = y; S = a', `${written}^2 = y; ${written} = a`],
    ['y*sum(k for k in 1..1200) = S', `y*720600 = ${written}`],
    ['u[sum(1 for k in 1..1200)/400] = S', `u[3] = ${written}`],
    ['f(c) := sum(c*u[mod(k, 5)] for k in 1..1200); f(y) = 1; f(S) = 0', `y*${terms(u)} = 1; ${written}*${terms(u)}`],
    [
      'sum(if(i == j, a, u[mod(i, 5)]*j) for i in 1..40, j in 1..40)',
      from(1, 40, (i) => `a + ${u(i)}*${820 - i}`).join('+'),
    ],
  ])('%s', (text, out) => void expectSame(`${S}; ${text}`, out, { a: 2 }));

  it('stay with their rates when the unknowns are reordered', () => {
    const F = parseSystem("x' = sum(x/y for k in 1..2000); y' = 1", { variables: ['y', 'x'] });
    expect([...F.evaluate([2, 3])]).toEqual([1, 3000]);
  });

  it('expand for solveAll', () => {
    const { solutions } = solveAll(parseSystem('sum(k/x for k in 1..1000) = 500500*x/4'));
    expectClose(solutions.map(({ re }) => re[0]).sort(), [-2, 2], 1e-10);
  });
});

describe('conditionals', () => {
  it.each([
    ['if(x > 0, sqrt(x), x^2)', -3, 9, -6, 2],
    ['if(x > 0, sqrt(x), x^2)', 4, 2, 0.25, -1 / 32],
    ['if(x >= 1 or x <= -1, 1/x, x^3)', 0, 0, 0, 0],
    ['if(x > 0 and log(x) < 1, x, 2*x)', -1, -2, 2, 0],
    ['if(x == 0, 1, sin(x)/x)', 0, 1, 0, 0],
    ['if((x < 0 or x > 2) and x ≠ 5, x, if(x < 3, 0, x^2))', 5, 25, 10, 2],
    ['heav(x)*x^2 + heav(x - 3) + heav(x - 4)', 3, 10, 6, 2],
    ['mod(x, 3)^2 + floor(x/2) + mod(7, -x)', -4, 5, 5, 2],
  ])('%s at %d', (text, x, ...expected) => {
    const F = compiled(text);
    expectClose([F.residual([x]), F.jacobian([x])[0], F.hessian([x], [1])[0]], expected);
  });

  it('pass on a NaN in the condition', () =>
    expect(compiled('if(log(x) > 0, 1, 2)').residual([-1])).toEqual([Number.NaN]));
});

it.each([
  ['gamma*x = sum + if; erf = mod; 2 for = heav[1]', ['gamma', 'x', 'sum', 'if', 'erf', 'mod', 'for', 'heav[1]']],
  ['u[2] + u[1] = gammax; (2 and) = x; x > 0', ['u[2]', 'u[1]', 'gammax', 'and', 'x']],
  ["sin(x) = 0 # sin(x) := x'", ['x']],
])('%j keeps its names', (text, names) => expect(parseSystem(text).variables).toEqual(names));

it.each([
  ["x' = k*x", /"k" has no rate and no value/],
  ["x' = 1; x' = 2", /two rates/],
  ["x' = y; y = 2", /not a rate/],
  ["x'' = -x", /two rates/],
  ['C*dV/dt = -V', /stands alone/],
  ['dx/dt + x = 1', /stands alone/],
  ["y = x'", /stands alone/],
  ["x := 1; x' = 2", /cannot be a parameter or be defined/],
  ["u[i]' = u[i-1] for i in 1..20", /"u\[0\]" has no rate/],
  ['a := b; b := a + 1; x = 1', /b → a → b/],
  ['f(s) := g(s); g(s) := f(s/2); f(x) = 1', /f → g → f/],
  ['a[i] := a[mod(i, 50) + 1] for i in 1..50; a[i] = x for i in 1..50', /a\[1\] → a\[2\]/],
  ['a := 1; a := 2; x = a', /defined twice/],
  ['u[1] := 0; u[k] := 1 for k in 1..2; x = u[1]', /"u\[1\]" is defined twice/],
  ['f(a, b) := a; f(x) = 1', /takes 2 arguments, not 1/],
  ['f(2) := 1; x = 1', /distinct names/],
  ['f(a) := a; f = x', /name of a quantity/],
  ['x + 1 := 2', /Only a name/],
  ['gamma(x + 1) = gamma', /name of a quantity/],
  ['u[i] = 0', /"i" has none/],
  ['u[i/2] = 0 for i in 1..2', /whole number, but is 0.5/],
  ['u[i][j] = 0 for i in 1..2, j in 1..2', /one bracket/],
  ['u[i] = u[i, 1] for i in 1..2', /number of indices/],
  ['u[i] = u for i in 1..2', /needs an index/],
  ['u[i] = 0 for i = 1..2', /for i in 1..n/],
  ['u[i] = 0 for i in 2..1', /no equations/],
  ['u[i] = 0 for i in 1..1e9', /limit/],
  ['sum(x for k in 1..1e9)', /limit/],
  ['sum(x, y)', /sum\(u\[k\] for/],
  ['x = 1; x < y', /inequalities/],
  ['x = 1; y > 0', /"y" has a bound, but no equation/],
  ['x = 1 > 0', /statement of its own/],
  ['(x > 0)*y = 1', /belongs in a conditional/],
  ['(x == 1)', /not closed/],
  ['if(0 < x < 1, x, 1)', /a < x and x < b/],
  ['if(x > 0, 1)', /if\(x > 0, a, b\)/],
])('refuses %s', (text, cause) => expect(refusal(text).reason).toMatch(cause));

it('refuses definitions that explode', () => {
  const text = ['f0(s) := s + 1', ...from(1, 50, (k) => `f${k}(s) := f${k - 1}(f${k - 1}(s))`), 'f50(x) = 0'];
  expect(refusal(text).reason).toMatch(/limit/);
});

it('answers damaged statements with equations that run, or a ParseError', () => {
  const tokens = `f ( s , r ) := s * r ; n := 9 ; u [ 0 ] := a ; a := 2 ; 0 < u [ i ] <= a for i in 1 .. n ;
    u [ i ] ' = f ( u [ i - 1 ] , i ) + if ( i < n and y > 0 , y , 1 ) for i in 1 .. n ; dy / dt = sum ( u [ k ] for k in 1 .. n )`.split(
    / +/,
  );
  const place = fc.nat(tokens.length - 1);
  const property = fc.property(fc.array(fc.tuple(place, place, fc.boolean()), { maxLength: 3 }), (edits) => {
    const words = [...tokens];
    for (const [at, other, removes] of edits) words[at] = removes ? '' : tokens[other];
    try {
      const F = parseSystem(words.join(' ').replaceAll(' [', '['));
      expect(F.jacobian(F.variables.map(() => 1)).rows).toBe(F.equationCount);
      F.statedDomain();
    } catch (error) {
      if (!/imaginary unit/.test(error.message)) expect(error).toBeInstanceOf(ParseError);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});
