import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { expect, test } from 'vitest';

const ROWS = [
  ['core', 'packages'],
  ['linalg'],
  ['expression'],
  ['systems'],
  ['control'],
  ['correctors', 'predictors'],
  ['tracker'],
  ['solvers', 'polynomial', 'compare', 'problems', 'dynamics'],
  ['batch', 'report'],
  ['cli'],
];
const root = resolve(import.meta.dirname, '../src');
const files = readdirSync(root, { recursive: true }).filter((file) => file.endsWith('.ts'));
const folderOf = (file) => file.split(sep)[0];
const rowOf = (file) => ROWS.findIndex((row) => row.includes(folderOf(file)));
const codeOf = (file) => readFileSync(join(root, file), 'utf8').replace(/\/\*[\s\S]*?\*\//g, '');

/** What a file imports: source files relative to src, and packages by name. */
function importsOf(file) {
  const names = [...codeOf(file).matchAll(/(?:\bfrom |^import |\bimport\()'([^']+)'/gm)].map(([, name]) => name);
  return names.map((name) =>
    name.startsWith('.') ? relative(root, join(root, dirname(file), name)).replace(/\.js$/, '.ts') : name,
  );
}

test('a folder imports only from the rows above it', () => {
  const inFolders = files.filter((file) => file.includes(sep));
  expect(inFolders.filter((file) => rowOf(file) < 0)).toEqual([]);
  const upward = (file, target) =>
    files.includes(target) &&
    folderOf(target) !== folderOf(file) &&
    !(rowOf(target) >= 0 && rowOf(target) < rowOf(file));
  expect(
    inFolders.flatMap((file) =>
      importsOf(file)
        .filter((target) => upward(file, target))
        .map((target) => `${file} → ${target}`),
    ),
  ).toEqual([]);
});

test('the main entry reaches only three packages, and nothing of Node', () => {
  const reached = new Set(['index.ts']);
  for (const file of reached) if (files.includes(file)) for (const target of importsOf(file)) reached.add(target);
  const packages = [...reached].filter((name) => !files.includes(name)).map((name) => name.split('/')[0]);
  expect(new Set(packages)).toEqual(new Set(['ml-matrix', 'rxjs', 'seedrandom']));
});

test('all randomness is seeded', () => {
  expect(files.filter((file) => codeOf(file).includes('Math.random'))).toEqual([]);
});
