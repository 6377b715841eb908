// Draws the docs' pictures by running the tutorial's own code in docs/images: npm run docs:pictures
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../', import.meta.url);
const tutorial = readFileSync(new URL('docs/tutorial.md', root), 'utf8');
const blocks = [...tutorial.matchAll(/```js\n([\s\S]*?)```/g)].map(([, code]) => code);

// Inside the project, so that the program finds its packages.
const program = new URL('tmp/tutorial.mjs', root);
mkdirSync(new URL('.', program), { recursive: true });
writeFileSync(program, blocks.join('\n'));
process.chdir(fileURLToPath(new URL('docs/images', root)));
await import(program.href);
