import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { header, row } from './measure.js';

const IMPORTS: readonly string[] = [
  '{ homotopy, newton, trackPath }',
  '{ homotopy, newton, track }',
  '{ parseHomotopy, newton, track }',
  '*',
];

export function bundle(): void {
  header('imported, with dependencies', 'minified', 'gzipped');
  for (const names of IMPORTS) {
    const stdin = { contents: `export ${names} from 'homotrack';`, resolveDir: import.meta.dirname };
    const [{ contents }] = buildSync({
      stdin,
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
      tsconfigRaw: {},
    }).outputFiles;
    row(`\`${names}\``, ...[contents, gzipSync(contents)].map(({ length }) => `${Math.round(length / 1000)} kB`));
  }
}
