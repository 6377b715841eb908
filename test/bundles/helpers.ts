import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { buildSync } from 'esbuild';

export const root = resolve(import.meta.dirname, '../..');

export const node = (program, ...flags) =>
  execFileSync(process.execPath, [...flags, '--input-type=module'], {
    cwd: root,
    input: program,
    encoding: 'utf8',
    maxBuffer: 1e8,
  });

export function bundle(contents, options = {}) {
  const stdin = { contents, resolveDir: root };
  const common = { stdin, bundle: true, format: 'esm', write: false, metafile: true, tsconfigRaw: {} };
  const { outputFiles, metafile } = buildSync({ ...common, ...options });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return { text: outputFiles[0].text, files: inputs.filter(([, use]) => use.bytesInOutput > 0).map(([file]) => file) };
}
