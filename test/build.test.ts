import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundle, node, root } from './bundles/helpers.js';

const read = (file) => readFileSync(join(root, file), 'utf8');
const manifest = JSON.parse(read('package.json'));

const USER = `
  const { Observable } = await import('rxjs');
  const { Matrix } = await import('ml-matrix');
  const { haoCyclic } = await import('homotrack/problems');
  const { homotopy, start } = haoCyclic(4);
  const seen = [
    lib.track(homotopy, start).pipe(lib.finalResult()) instanceof Observable,
    homotopy.jacobian(start, 1) instanceof Matrix,
    homotopy instanceof lib.parseHomotopy('x = t').constructor,
  ];`;

test('an import loads no package, and classes are shared with the user and between entries', () => {
  const program = `
    import { createRequire } from 'node:module';
    import * as lib from 'homotrack';
    const loaded = Object.keys(createRequire(process.cwd()).cache);
    ${USER}
    let stack;
    try { lib.parseSystem('x +'); } catch (error) { stack = error.stack; }
    console.log(JSON.stringify({ loaded, seen, stack }));`;
  expect(JSON.parse(node(program, '--enable-source-maps'))).toEqual({
    loaded: [],
    seen: [true, true, true],
    stack: expect.stringMatching(/src.systems.*\.ts:\d+/),
  });
});

test.each(['browser', 'node'])('a bundle for %s shares its classes too', (platform) => {
  const { text } = bundle(`import * as lib from 'homotrack'; ${USER} console.log(seen.join());`, { platform });
  expect(node(text)).toBe('true,true,true\n');
});

test('a bundle of the tracker leaves out what it does not use', () => {
  const { files } = bundle(`export { homotopy, newton, trackPath } from 'homotrack';`);
  expect(files).toContainEqual(expect.stringContaining('dist/modules/tracker/'));
  expect(files.filter((file) => /rxjs|xor128|modules\/(polynomial|batch|compare)\//.test(file))).toEqual([]);
});

test('a bundle without ml-matrix follows paths, and says why it gives no Matrix', () => {
  const program = `
    import { parseHomotopy, trackPath } from 'homotrack';
    const H = parseHomotopy('x^3 - x = t; y = x');
    const { points } = trackPath(H, [-2, -2], { from: -6, to: 6, by: 'arclength', detect: ['fold', 'hopf'], stability: true });
    let message;
    try { H.jacobian([0, 0], 0); } catch (error) { message = error.message; }
    console.log(JSON.stringify([points.filter(({ kind }) => kind === 'fold').map(({ x }) => x[0]), message]));`;
  const { text, files } = bundle(program, { conditions: ['module', 'homotrack-no-matrix'] });
  expect(files.filter((file) => file.includes('ml-matrix'))).toEqual([]);
  const folds = [-1, 1].map((sign) => expect.closeTo(sign / Math.sqrt(3), 6));
  expect(JSON.parse(node(text))).toEqual([folds, expect.stringContaining('homotrack-no-matrix')]);
});

test('the files for Node can be bundled for a browser as well', () => {
  const { text } = bundle(`import { parseSystem } from './dist/index.js'; console.log(parseSystem('x').variables[0]);`);
  expect(node(text)).toBe('x\n');
});

test('every entry has types, modules for bundlers, and a file for Node', () => {
  for (const entry of Object.values(manifest.exports).filter((entry) => typeof entry === 'object')) {
    expect(Object.keys(entry)).toEqual(['types', 'module', 'default']);
    for (const file of Object.values(entry)) expect(read(file)).toContain('export');
  }
});

test('a built entry exports what its source does, and no more', async () => {
  for (const { default: file } of Object.values(manifest.exports).filter((entry) => typeof entry === 'object')) {
    const built = node(`console.log(Object.keys(await import('${file}')).sort().join());`);
    const source = await import(join(root, file.replace('dist', 'src').replace(/js$/, 'ts')));
    expect(built.trim()).toBe(Object.keys(source).sort().join());
  }
});

test('every name that the source takes from a package loaded on demand has a stand-in', () => {
  const files = readdirSync(join(root, 'src'), { recursive: true }).filter((file) => file.endsWith('.ts'));
  const imports = /^import \{([^}]*)\} from '(?:rxjs|ml-matrix|cli-progress|csv-stringify\/sync)'/gm;
  const names = files
    .flatMap((file) => [...read(`src/${file}`).matchAll(imports)])
    .flatMap(([, list]) => list.split(',').map((name) => name.trim()))
    .filter((name) => name !== '' && !name.startsWith('type '));
  const standIns = read('src/packages/on-demand.ts') + read('src/packages/command.ts');
  expect(names).toContain('Observable');
  expect(names.filter((name) => !standIns.includes(`export const ${name}:`))).toEqual([]);
});

test.each(['#command-main', '#command-work'])('%s is in ASCII and has no import(), as stored code must', (name) => {
  expect(read(manifest.imports[name])).not.toMatch(/\bimport\(|\P{ASCII}/u);
});

test("the command's copy of commander comes with its licence", () => {
  expect(read(manifest.imports['#command-main'])).toContain(read('node_modules/commander/LICENSE').trim());
});

test('engines asks for no older Node than any dependency does', () => {
  const lowest = (range) => {
    const [major, minor = 0] = /\d+(\.\d+)?/.exec(range)?.[0].split('.').map(Number) ?? [0];
    return 1000 * major + minor;
  };
  const installed = Object.entries(JSON.parse(read('package-lock.json')).packages);
  const needed = installed.filter(([name, { dev, engines }]) => name !== '' && !dev && engines?.node);
  expect(needed.length).toBeGreaterThan(0);
  expect(needed.filter(([, { engines }]) => lowest(engines.node) > lowest(manifest.engines.node))).toEqual([]);
});
