import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { duration, fastest, header, ratio, row } from './measure.js';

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
  // Extra certificates slow every start of Node alike, which would flatter the ratios.
  const options = { cwd: resolve(import.meta.dirname, '..'), env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined } };
  const time = (...words: string[]): number => fastest(() => execFileSync(process.execPath, words, options), 1, 9);
  const bare = time('-e', '0');
  header('process', 'time', "takes, over Node's start");
  for (const [name, seconds] of Object.entries({
    'node -e 0': bare,
    "import 'homotrack'": time('--input-type=module', '-e', "import 'homotrack'"),
    "homotrack solve -e 'x^2 = 2' --start 1": time('dist/cli.js', 'solve', '-e', 'x^2 = 2', '--start', '1'),
  })) {
    row(`\`${name}\``, duration(seconds), ratio(seconds, bare));
  }
}
