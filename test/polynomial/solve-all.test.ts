import fc from 'fast-check';
import { lastValueFrom, take, tap, toArray } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { parseSystem, solveAll, streamRoots, system } from '../../src/index.js';
import { trackRootPaths } from '../../src/polynomial/steps.js';
import { cyclic, expectRealRoots, gatherRoots, planRoots, product, rootsOf } from './helpers.js';

const withoutTime = (result) => ({ ...result, cost: { ...result.cost, ms: 0 } });

describe('regular roots', () => {
  it('lists real roots in ascending order', () => {
    const { solutions, variables } = rootsOf(['x^2 + y^2 = 5', 'x*y = 2']);
    expect(variables).toEqual(['x', 'y']);
    expect(solutions.map(({ re }) => re.join())).toEqual(['-2,-1', '-1,-2', '1,2', '2,1']);
  });

  it.each([
    ['polyhedral', 70, 0],
    ['total-degree', 120, 50],
  ])('finds the 70 cyclic 5-roots from a %s start', (start, paths, atInfinity) => {
    const result = rootsOf(cyclic(5), { start });
    expect(result).toMatchObject({
      ok: true,
      start,
      paths,
      account: { finite: 70, atInfinity, onCurve: 0, failed: 0 },
    });
    expect(result.solutions.filter(({ real }) => real)).toHaveLength(10);
    for (const { residual } of result.solutions) expect(residual).toBeLessThan(1e-14);
  });

  it('reaches roots with zero coordinates from a polyhedral start', () => {
    const result = rootsOf(['x*(y - 2) = 0', 'y*(x - 3) = 0'], { start: 'polyhedral' });
    expectRealRoots(result, [
      [1, 0, 0],
      [1, 3, 2],
    ]);
  });

  it('gives the same numbers where WebAssembly is forbidden', () => {
    const text = ['x^3 + y*z = 1', '(y - 0.3)^2 = 0', 'x*z = 2'];
    const compiled = rootsOf(text).solutions;
    vi.stubGlobal('WebAssembly', undefined);
    const interpreted = rootsOf(text).solutions;
    vi.unstubAllGlobals();
    expect(interpreted).toHaveLength(4);
    expect(interpreted).toEqual(compiled);
  });

  it('takes complex coefficients', () => {
    const [, { re, im, real }] = rootsOf('x^2 = 2*i').solutions;
    expect([re[0], im[0], real]).toEqual([1, 1, false]);
  });

  it('finds the crossings of any two families of parallel lines, with their multiplicities', () => {
    const family = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 1, maxLength: 3 });
    const counted = (values) => [...new Set(values)].map((v) => [v, values.filter((w) => w === v).length]);
    fc.assert(
      fc.property(family, family, fc.nat(), fc.constantFrom('polyhedral', 'total-degree'), (us, vs, seed, start) => {
        const text = [product(us.map((u) => `x + y - (${u})`)), product(vs.map((v) => `x - y - (${v})`))];
        const crossings = counted(us).flatMap(([u, m]) =>
          counted(vs).map(([v, n]) => [m * n, (u + v) / 2, (u - v) / 2]),
        );
        expectRealRoots(rootsOf(text, { seed, start }), crossings);
      }),
      { seed: 1, numRuns: 25 },
    );
  });
});

describe('awkward input', () => {
  it.each([
    [
      'a root at 1e12',
      '1e-12*x^2 + x = 1',
      [
        [1, 1 - 1e-12],
        [1, -1e12 - 1],
      ],
    ],
    ['nearly parallel lines', `x + y = 1; x + ${1 + 2 ** -40}*y = 2`, [[1, 1 - 2 ** 40, 2 ** 40]]],
    [
      'wild scales',
      '1e12*x^2 = 1e-12; 1e-12*y = 1e12*x',
      [
        [1, 1e-12, 1e12],
        [1, -1e-12, -1e12],
      ],
    ],
    [
      'a tiny root beside zero',
      'x*(x - 1e-20)*(x - 1)',
      [
        [1, 0],
        [1, 1e-20],
        [1, 1],
      ],
    ],
    [
      'close roots',
      `(x - 1)*(x - ${1 + 2 ** -20})`,
      [
        [1, 1],
        [1, 1 + 2 ** -20],
      ],
    ],
    ['a linear system', 'x + y + z = 1; x = y; z = 0', [[1, 0.5, 0.5, 0]]],
    ['parallel lines', 'x + y = 1; x + y = 2', []],
    ['a hyperbola and its asymptote', 'x*y = 1; x = 0', []],
    ['a constant equation', 'x - x = 1; y = 1', []],
  ])('%s', (_, text, expected) => expectRealRoots(rootsOf(text), expected));

  it("separates the roots of Wilkinson's polynomial, and owns up to their error", () => {
    const { ok, solutions } = rootsOf(product(Array.from({ length: 20 }, (_, k) => `x - ${k + 1}`)));
    expect([ok, solutions.length]).toEqual([true, 20]);
    expect([solutions[0], solutions[14]]).toMatchObject([{ singular: false }, { singular: true, multiplicity: 1 }]);
    for (const [k, { re, error }] of solutions.entries()) expect(Math.abs(re[0] - (k + 1))).toBeLessThan(2 * error);
  });

  it('keeps a large root whose powers overflow', () => {
    const { solutions } = rootsOf('(x - 100)*(x^200 - 1)');
    expect(solutions).toHaveLength(201);
    expect(solutions.filter(({ real }) => real).map(({ re }) => re[0])).toEqual([-1, 1, 100]);
  });

  it('says that an empty equation leaves no root isolated', () => {
    expect(rootsOf('x = x; x*y = 1')).toMatchObject({
      solutions: [],
      message: expect.stringMatching(/Equation 1 holds/),
    });
  });
});

describe('singular ends', () => {
  it.each([
    [
      'mixed multiplicities',
      '(x - 1)^4*(x - 2)^3*(x - 4)',
      [
        [4, 1],
        [3, 2],
        [1, 4],
      ],
    ],
    ['a root that rounding splits', '(x - 0.1)^7', [[7, 0.1]]],
    [
      'a double root beside a simple one',
      '(x - 1)^2*(x - 1.001)',
      [
        [2, 1],
        [1, 1.001],
      ],
    ],
    ["Griewank and Osborne's triple root", '29/16*x^3 = 2*x*y; y = x^2', [[3, 0, 0]]],
    [
      "Ojika's roots",
      'x + y + z = 1; 2x^3 + 5y^2 - 10z + 5z^3 + 5 = 0; 2x + 2y + z^2 = 1',
      [
        [4, 0, 0, 1],
        [2, -2.5, 2.5, 1],
      ],
    ],
    [
      'a zero coordinate that rounding disturbs',
      '(x + 0.35)^2 = y^4; y = 0.1*x + 0.035',
      [
        [2, -0.35, 0],
        [1, 99.65, 10],
        [1, -100.35, -10],
      ],
    ],
  ])('%s', (_, text, expected) => {
    for (const seed of [1, 2, 3]) expectRealRoots(rootsOf(text, { seed }), expected, 1e-8);
  });

  it.each([
    ['a circle', '(x^2 + y^2 - 1)*(x - 3); (x^2 + y^2 - 1)*(y - 4)', [[1, 3, 4]]],
    ['a multiple line', '(x - y)^3*(x - 3)^2; (x - y)^2*(y - 4)', [[2, 3, 4]]],
    ['a line with an embedded point', 'x*y; x*(x - y)', []],
    ['two axes that meet in a point of high multiplicity', 'x^8*y; x*y^8*(y - x)', []],
    ['one line twice', '0.1x + 0.2y = 0.3; 0.3x + 0.6y = 0.9', []],
    ['the cyclic 4-roots', cyclic(4), []],
  ])('does not pass off points of %s as isolated', (_, text, expected) => {
    const result = rootsOf(text);
    expectRealRoots(result, expected, 1e-8);
    expect(result.curvePoints.length).toBeGreaterThan(0);
    expect(result.message).toMatch(/solution curves/);
  });
});

describe('refusals', () => {
  const quadrics = Array.from({ length: 30 }, (_, k) => `x${k}^2 + x${(k + 1) % 30} = 1`);
  it.each([
    [() => rootsOf('sin(x) = 0'), /polynomial/],
    [() => rootsOf('x + y = 1'), /square.*1 equation in 2 unknowns \(x, y\)/],
    [() => solveAll(system({ variables: 1, f: (x) => [x[0]] })), /parseSystem/],
    [() => rootsOf(quadrics), /more paths.*100,000/],
    [() => rootsOf(cyclic(5), { maxPaths: 69 }), /limit of 69/],
    [() => rootsOf('x = 1', { sead: 1 }), /no option "sead"/],
  ])('%#', (call, message) => expect(call).toThrow(message));
});

describe('streams', () => {
  const F = parseSystem(['x^3 + y = 2', 'x*y^2 = 3']);

  it('reports each path, and ends with what solveAll gives', async () => {
    const events = await lastValueFrom(streamRoots(F, { seed: 4 }).pipe(toArray()));
    const result = solveAll(F, { seed: 4 });
    expect(events.map(({ type }) => type)).toEqual(['plan', ...Array(result.paths).fill('path'), 'end']);
    expect(withoutTime(events.at(-1).result)).toEqual(withoutTime(result));
  });

  it('keeps the roots found before an abort', async () => {
    const stop = new AbortController();
    const stream = streamRoots(parseSystem('x^9 = 2'), { signal: stop.signal });
    const { result } = await lastValueFrom(stream.pipe(tap((event) => event.path === 2 && stop.abort())));
    expect(result).toMatchObject({ ok: false, status: 'cancelled', account: { finite: 3, failed: 6 } });
  });

  it('gives its plan before any path', async () => {
    expect(await lastValueFrom(streamRoots(parseSystem(cyclic(7))).pipe(take(1)))).toMatchObject({ paths: 924 });
  });
});

describe('the three steps', () => {
  const viaJson = (data) => JSON.parse(JSON.stringify(data));
  const F = parseSystem(['x^2*y^2 = (x - 1)^2', 'x*y*(x + y) = 0']);

  it.each(['polyhedral', 'total-degree'])('agree with solveAll in any order, through JSON (%s)', (start) => {
    const plan = viaJson(planRoots(F, { seed: 2, start }));
    const backwards = Array.from({ length: plan.paths }, (_, k) => plan.paths - 1 - k);
    const ranges = backwards.map((path) => viaJson(trackRootPaths(plan, path, path + 1)));
    expect(ranges.flatMap(({ outcomes }) => outcomes).reverse()).toEqual(
      trackRootPaths(viaJson(plan), 0, plan.paths).outcomes,
    );
    expect(gatherRoots(plan, ranges).solutions).toEqual(solveAll(F, { seed: 2, start }).solutions);
  });

  const plan = planRoots(parseSystem('x^3 - 7x + 6'));
  const tracked = trackRootPaths(plan, 0, 3);
  const [first, second, third] = tracked.outcomes;

  it.each([
    ['ends on the root of another', { ...second, end: first.end }],
    ['joins another and then seems to diverge', { ...second, waypoint: first.waypoint, end: { kind: 'infinite' } }],
    ['fails', { ...second, end: { kind: 'failed', t: 0.5, x: [0, 0] } }],
  ])('track a path again that %s', (_, spoilt) => {
    expectRealRoots(gatherRoots(plan, [{ ...tracked, outcomes: [first, spoilt, third] }]), [
      [1, -3],
      [1, 1],
      [1, 2],
    ]);
  });

  it('never pass over a missing path', () => {
    expect(gatherRoots(plan, [trackRootPaths(plan, 0, 2)])).toMatchObject({ ok: false, account: { failed: 1 } });
  });
});
