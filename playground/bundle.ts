import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { PAGE_STYLE } from '../src/report/page/style.js';

/** The files of the playground, by name. They refer to each other by relative addresses, and to nothing else. */
export async function bundle(): Promise<Map<string, string>> {
  const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
  // A plain script, unlike a module, also runs in a page that was opened from the disk.
  const { outputFiles } = await build({
    entryPoints: [beside('app/main.ts')],
    bundle: true,
    format: 'iife',
    target: 'es2022',
    minify: true,
    write: false,
  });
  return new Map([
    ['index.html', await readFile(beside('index.html'), 'utf8')],
    ['style.css', PAGE_STYLE + (await readFile(beside('style.css'), 'utf8'))],
    ['main.js', outputFiles[0].text],
  ]);
}
