import { rolldown } from 'rolldown';
import { expect, test } from 'vitest';
import { bundle, node, root } from './helpers.js';

const MINIMAL = { conditions: ['module', 'homotrack-minimal'], minify: true };

const PROGRAM = `
  import { homotopy, scbn, newtonKrylov, trackPath } from 'homotrack';
  const cubic = homotopy({ variables: 2, f: ([x, y], t) => [x ** 3 - x - t, y - x] });
  const around = { from: -6, to: 6, by: 'arclength' };
  // u'' = -2t with ends at 0, whose differences are exact: u = t·s·(1 - s).
  const rod = (n) => homotopy({
    variables: n,
    sparsity: Array.from({ length: n }, (_, i) => [i - 1, i, i + 1].filter((j) => j >= 0 && j < n)),
    f: (u, t) => u.map((value, i) => (u[i - 1] ?? 0) - 2 * value + (u[i + 1] ?? 0) + 2 * t / (n + 1) ** 2),
  });
  const bend = (n) => trackPath(rod(n), new Float64Array(n), { from: 0, to: 1, by: 'arclength' }).x[(n - 1) / 2];
  // More equations than unknowns, and enough of each for the normal equations.
  const tall = homotopy({ variables: 20, equations: 40, f: (x, t) => [...x.map((v) => v ** 2 - t), ...x.map((v) => v - Math.sqrt(t))] });
  const isomers = homotopy({ variables: 2, f: ([a, b], t) => [b - t * a, t * a - b] });
  const attempts = {
    points: () => trackPath(cubic, [-2, -2], { ...around, detect: ['fold'], events: [(x) => x[0]] }).points.map(({ x }) => x[0]),
    branch: () => trackPath(homotopy({ variables: 2, f: ([x, y], t) => [x * (t - x), y] }), [0, 0], { from: -1, to: 1, detect: ['branch'] }).points[0].t,
    fromFold: () => trackPath(homotopy({ variables: 2, f: ([x, y], t) => [x * x - t, y - x] }), [0, 0], { from: 0, to: 4, by: 'arclength' }).status,
    noRoot: () => trackPath(homotopy({ variables: 1, f: ([x], t) => [x * x - t] }), [1], { from: 1, to: -1 }).ok,
    sparse: () => bend(49),
    tall: () => trackPath(tall, new Float64Array(20).fill(1), { from: 1, to: 4 }).x[19],
    large: () => bend(199),
    stability: () => trackPath(cubic, [-2, -2], { ...around, stability: true }),
    hopf: () => trackPath(cubic, [-2, -2], { ...around, detect: ['hopf'] }),
    domain: () => trackPath(cubic, [-2, -2], { ...around, domain: { x1: [null, 0] } }),
    conserved: () => trackPath(isomers, [1, 1], { from: 1, to: 3 }),
    products: () => trackPath(cubic, [-2, -2], { ...around, corrector: newtonKrylov() }),
    blocks: () => trackPath(cubic, [-2, -2], { ...around, corrector: scbn() }),
    matrix: () => cubic.jacobian([0, 0], 0),
  };
  const outcome = (attempt) => { try { return attempt(); } catch (error) { return error.message; } };
  console.log(JSON.stringify(Object.fromEntries(Object.entries(attempts).map(([name, attempt]) => [name, outcome(attempt)]))));`;

async function byRolldown(code) {
  const input = `${root}/program.js`;
  const plugins = [{ resolveId: (id) => (id === input ? id : null), load: (id) => (id === input ? code : null) }];
  const resolve = { conditionNames: [...MINIMAL.conditions, 'import', 'default'] };
  const { output } = await (await rolldown({ input, plugins, resolve, tsconfig: false })).generate({ minify: true });
  return output[0].code;
}

test.each([
  ['esbuild', (code) => bundle(code, MINIMAL).text],
  ['rolldown', byRolldown],
])('a minimal bundle by %s gives right answers, or names the condition', async (_, bundler) => {
  const refusals = ['large', 'stability', 'hopf', 'domain', 'conserved', 'products', 'blocks', 'matrix'];
  expect(JSON.parse(node(await bundler(PROGRAM)))).toEqual({
    points: [-1, 0, 1].map((sign) => expect.closeTo(sign / Math.sqrt(3), 6)),
    branch: expect.closeTo(0, 6),
    fromFold: 'converged',
    noRoot: false,
    sparse: expect.closeTo(0.25, 9),
    tall: expect.closeTo(2, 9),
    ...Object.fromEntries(refusals.map((name) => [name, expect.stringContaining('"homotrack-minimal"')])),
  });
});

test('the tracker with Newton takes at most 120 kB', () => {
  const { text } = bundle(`export { homotopy, newton, trackPath } from 'homotrack';`, MINIMAL);
  expect(Buffer.byteLength(text)).toBeLessThanOrEqual(120_000);
});

test('every entry for browsers loads with the stand-ins', () => {
  const program = ['dynamics', 'problems'].map((entry) => `import * as ${entry} from 'homotrack/${entry}';`).join('');
  const { text } = bundle(
    `${program} export * from 'homotrack'; console.log(typeof dynamics, typeof problems);`,
    MINIMAL,
  );
  expect(node(text)).toBe('object object\n');
});
