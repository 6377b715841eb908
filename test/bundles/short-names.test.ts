import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { internalMembers } from '../../scripts/modules/internal-members.js';
import { node, root } from './helpers.js';

const WORK = `
  import * as lib from 'homotrack';
  import { bifurcationCurve, cycles } from 'homotrack/dynamics';
  import { runOnThreads } from 'homotrack/node';
  import { haoCyclic } from 'homotrack/problems';
  const { parseHomotopy, parseSystem, trackPath } = lib;
  const reactor = parseHomotopy("c' = -c + D*(1 - c)*exp(T); T' = -(1 + b)*T + 14*D*(1 - c)*exp(T)", { parameter: 'D', parameters: { b: 2 } });
  const path = trackPath(reactor, [0, 0], { from: 0, to: 0.3, by: 'arclength', detect: ['fold', 'hopf'], stability: true, keepPath: true });
  const large = haoCyclic(300);
  const own = { name: 'own', factorizes: true, start: () => ({ effort: { typical: 3, limit: 10 }, propose(at) {
    at.jacobian().solve(at.residual, at.next);
    at.next.set(at.x.map((value, j) => value - at.next[j]));
    return 'moved';
  } }) };
  const results = [
    path,
    trackPath(reactor, JSON.parse(JSON.stringify(trackPath(reactor, [0, 0], { from: 0, to: 0.3, by: 'arclength', maxSteps: 5 })))),
    bifurcationCurve(reactor, path.points[0], { parameter: 'b', bounds: { D: [0.001, 0.5], b: [1.5, 3] } }),
    cycles(reactor, path.points.at(-1), { maxSteps: 2 }),
    lib.diagram(parseHomotopy("x' = t*x - x^3"), [0], { from: -1, bounds: [-1, 1] }),
    ...[own, lib.newtonKrylov(), lib.gradientDescent(), lib.scbn()].map((corrector) => trackPath(large.homotopy, large.start, { corrector, maxSteps: 2 })),
    trackPath(parseHomotopy('u[0] := 0; u[601] := 0; u[i - 1] - 3*u[i] + u[i + 1] + t*(1 + u[i]^2/9) = 0 for i in 1..600'), new Float64Array(600), { from: 0, to: 1 }),
    lib.solve(parseSystem('exp(x) + y = 3; x*y = 0.5; x >= 0'), [1, 1]),
    await runOnThreads({ version: 1, kind: 'roots', equations: 'x^3 + y = 1; x*y^2 = 2' }, { threads: 1 }),
  ];
  console.log(JSON.stringify(results, (key, value) => (key === 'ms' ? 0 : value)));`;

test('the modules, with their short names, give to the last bit and key what the files for Node give', () => {
  const tracker = readFileSync(join(root, 'dist/modules/tracker/loop/path-tracker.js'), 'utf8');
  expect(tracker).not.toContain('.recorder');
  // A thread runs the files for Node, so its messages pass between the two builds.
  expect(node(WORK, '--conditions=module')).toBe(node(WORK));
});

test('a stack trace from the modules maps to the source', () => {
  const program = `
    import { homotopy } from 'homotrack';
    try { homotopy({ variables: 1, f: () => [1, 2] }).evaluate([0], 0); } catch (error) { console.log(error.stack); }`;
  const [, file, line] = /(src.systems[^:]*):(\d+)/.exec(node(program, '--conditions=module', '--enable-source-maps'));
  expect(readFileSync(join(root, file), 'utf8').split('\n')[line - 1]).toContain('must return');
});

test('a member keeps its name if anything outside the code may know it', () => {
  const files = {
    'index.ts': `export { Open } from './parts.js';`,
    'batch/wire.ts': `import type { Sent } from '../parts.js'; export const send = (data: Sent) => JSON.stringify(data);`,
    'parts.ts': `
      interface Shown { reachedByUser: number }
      interface Nested { stored: number }
      export interface Sent { inner: Nested }
      interface Plain { typedKey: number }
      export class Open { private secret = 1;
        /** @internal */ hidden = 2;
        show(): Shown { return { reachedByUser: 1 }; } }
      class Closed { own = 1; keyed = 2; generated = 3; tabled = 4; prose = 5; foreign = 6; toJSON() {} }
      class Twin { private stored = 1; private keyed = 2; sum(other: Twin, data: Nested) { const { stored } = this; return stored + other.stored + data.stored; } }
      const plain: Plain = { typedKey: new Closed()['keyed'] };
      const code = new Function('it', 'return it.generated');
      const table: Record<string, number> = { tabled: 1 };
      const message = 'Some prose';
      JSON.parse('1').foreign;`,
  };
  const folder = mkdtempSync(join(tmpdir(), 'homotrack-names-'));
  const paths = Object.entries(files).map(([name, text]) => {
    const path = join(folder, 'src', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  });
  const { internal, marked } = internalMembers(ts.createProgram(paths, { lib: ['lib.es5.d.ts'], types: [] }), [
    paths[0],
  ]);
  rmSync(folder, { recursive: true });
  expect(internal.toSorted()).toEqual(['hidden', 'own', 'prose', 'secret', 'stored$', 'sum', 'typedKey']);
  expect(marked.map((use) => use.getText())).toEqual(['private stored = 1;', 'stored', 'other.stored']);
});
