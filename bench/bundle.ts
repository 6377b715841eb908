import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { duration, fastest, header, PLAIN_NODE, ratio, row } from './measure.js';

const IMPORTS: readonly string[] = [
  '{ homotopy, newton, trackPath }',
  '{ homotopy, newton, track }',
  '{ parseHomotopy, newton, track }',
  '*',
];
const CONDITIONS: readonly string[] = ['homotrack-no-matrix', 'homotrack-minimal'];

/** The size of a minified bundle, and of that gzipped. */
function sizeOf(names: string, conditions?: string[]): string {
  const stdin = { contents: `export ${names} from 'homotrack';`, resolveDir: import.meta.dirname };
  const options = { stdin, conditions, bundle: true, minify: true, tsconfigRaw: {} };
  const { contents } = buildSync({ ...options, format: 'esm', write: false }).outputFiles[0];
  const [minified, gzipped] = [contents, gzipSync(contents)].map(({ length }) => Math.round(length / 1000));
  return `${minified} kB (${gzipped})`;
}

export function bundle(): void {
  header('imported, with dependencies', 'no setting', ...CONDITIONS.map((condition) => `\`${condition}\``));
  for (const names of IMPORTS)
    row(`\`${names}\``, sizeOf(names), ...CONDITIONS.map((condition) => sizeOf(names, ['module', condition])));
}

/** Whole processes, beside Node's own start. */
export function startup(): void {
  const cwd = resolve(import.meta.dirname, '..');
  const timeIn = (env: NodeJS.ProcessEnv, words: string[]): number =>
    fastest(() => execFileSync(process.execPath, words, { cwd, env }), 1, 9);
  const time = (...words: string[]): number => timeIn(PLAIN_NODE, words);
  const solve = ['dist/cli.js', 'solve', '-e', 'x^2 = 2', '--start', '1'];
  const bare = time('-e', '0');
  header('process', 'time', "takes, over Node's start");
  for (const [name, seconds] of Object.entries({
    'node -e 0': bare,
    "import 'homotrack'": time('--input-type=module', '-e', "import 'homotrack'"),
    "homotrack solve -e 'x^2 = 2' --start 1": time(...solve),
    'NODE_DISABLE_COMPILE_CACHE=1 homotrack solve …': timeIn({ ...PLAIN_NODE, NODE_DISABLE_COMPILE_CACHE: '1' }, solve),
    "homotrack roots -e 'x^2 = 2'": time('dist/cli.js', 'roots', '-e', 'x^2 = 2'),
  })) {
    row(`\`${name}\``, duration(seconds), ratio(seconds, bare));
  }
}
