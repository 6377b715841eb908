import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { PAGE_STYLE } from '../src/report/page/style.js';
import { manualPages } from './manual.js';

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** A plain script, unlike a module, also runs in a page that was opened from the disk. */
async function script(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [beside(entry)],
    bundle: true,
    format: 'iife',
    target: 'es2022',
    minify: true,
    write: false,
    alias: { 'csv-stringify/sync': 'csv-stringify/browser/esm/sync' },
  });
  return outputFiles[0].text;
}

/** The files of the playground, by name. They refer to each other by relative addresses, and to nothing else. */
export async function bundle(): Promise<Map<string, string>> {
  const [main, worker, manual] = await Promise.all([script('app/main.ts'), script('worker/main.ts'), manualPages()]);
  return new Map([
    ['index.html', await readFile(beside('index.html'), 'utf8')],
    ['style.css', PAGE_STYLE + (await readFile(beside('style.css'), 'utf8'))],
    ['main.js', main],
    // In a page this only defines the function, whose text can then start a worker where no file may.
    [
      'worker.js',
      `function homotrackWorker() {\n${worker}}\nif (typeof document === 'undefined') homotrackWorker();\n`,
    ],
    ...manual,
  ]);
}
