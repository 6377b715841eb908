// Installs the package outside the checkout, from a tarball and from a git URL, and uses it there as a user would.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const root = resolve(import.meta.dirname, '..');
const scratch = mkdtempSync(join(tmpdir(), 'homotrack-package-'));
const tool = (name: string): string => join(root, 'node_modules', '.bin', name);
const run = (cwd: string, command: string, ...words: string[]): string =>
  execFileSync(command, words, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

/** Valid as JavaScript and as strict TypeScript. It touches every entry that needs no server. */
const PROGRAM: string = `
import { finalResult, gradientDescent, track } from 'homotrack';
import * as threads from 'homotrack/node';
import { haoCyclic } from 'homotrack/problems';
import * as reports from 'homotrack/report';

const { homotopy, start } = haoCyclic(2048);
track(homotopy, start, { corrector: gradientDescent(), keepPath: true })
  .pipe(finalResult())
  .subscribe((result) => {
    const loaded = Object.keys(threads).length > 0 && reports.pathReport(result).includes('<svg');
    console.log(loaded ? result.x[0] : 'an entry is broken');
  });
`;

function tryOut(name: string, source: string): void {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  writeFileSync(join(folder, 'plain.js'), PROGRAM);
  writeFileSync(join(folder, 'typed.ts'), PROGRAM);
  run(folder, tool('tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'typed.ts');
  for (const file of ['plain.js', 'typed.js']) {
    assert(Math.abs(Number(run(folder, 'node', file)) - (Math.sqrt(5) - 1) / 4) < 1e-10, `${file} from the ${name}`);
  }
  const printed = JSON.parse(
    run(folder, 'npx', '--no', 'homotrack', 'solve', '-e', 'x^2 = 2', '--start', 'x=1', '--json'),
  );
  assert(Math.abs(printed.x[0] - Math.SQRT2) < 1e-10, `the command from the ${name}`);
  const roots = run(folder, 'npx', '--no', 'homotrack', 'roots', '-e', 'x^3 = 1', '--threads', '2', '--json');
  assert.equal(JSON.parse(roots).solutions.length, 3, `threads from the ${name}`);
  console.log(`The ${name} installs, and runs from JavaScript, strict TypeScript and npx.`);
}

try {
  run(root, 'npm', 'pack', '--silent', '--pack-destination', scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  console.log(run(root, tool('publint'), 'run', tarball, '--strict'));
  console.log(run(root, tool('attw'), tarball, '--profile', 'esm-only', '--format', 'ascii', '--no-definitely-typed'));
  tryOut('tarball', tarball);
  if (process.argv.includes('--git')) tryOut('git URL', `git+${pathToFileURL(root)}`);
} finally {
  rmSync(scratch, { recursive: true });
}
