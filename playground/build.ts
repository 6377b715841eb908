// Writes the playground as static files: npm run playground:build [-- FOLDER]
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle } from './bundle.js';

const folder: string = process.argv[2] ?? fileURLToPath(new URL('dist', import.meta.url));
await mkdir(folder, { recursive: true });
for (const [name, text] of await bundle()) await writeFile(join(folder, name), text);
console.log(`Open ${join(folder, 'index.html')}, or copy its folder to any web server.`);
