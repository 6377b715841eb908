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
  ['batch', 'report', 'minimal'],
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

/** A circle in a graph given by its edges, as the list of its nodes; empty if there is none. */
function circleIn(edges) {
  const targets = new Map();
  for (const [from, to] of edges) if (from !== to) targets.set(from, [...(targets.get(from) ?? []), to]);
  const cleared = new Set();
  function search(node, trail) {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (cleared.has(node)) return [];
    const circle = searchEach(targets.get(node) ?? [], [...trail, node]);
    cleared.add(node);
    return circle;
  }
  const searchEach = (nodes, trail) => nodes.reduce((found, node) => (found.length ? found : search(node, trail)), []);
  return searchEach([...targets.keys()], []);
}

const imports = files.flatMap((file) =>
  importsOf(file)
    .filter((target) => files.includes(target))
    .map((target) => [file, target]),
);

test('a circle is found where there is one', () => {
  expect(circleIn(['ab', 'bc', 'cd', 'db', 'aa'])).toEqual(['b', 'c', 'd', 'b']);
});

test('no files import each other in a circle', () => {
  expect(circleIn(imports)).toEqual([]);
});

test("no sub-folders do, where a folder's own files count as one", () => {
  // A file that only lists exports stands above all the rest of its folder.
  const listsExports = (file) =>
    codeOf(file)
      .replace(/\/\/.*|export [^;(=]* from '[^']+';/g, '')
      .trim() === '';
  const circles = [...new Set(files.map(dirname))].flatMap((folder) => {
    const inside = (file) => file.startsWith(folder + sep);
    const unitOf = (file) => join(folder, folderOf(relative(folder, dirname(file))));
    const edges = imports.filter((edge) => edge.every(inside) && !listsExports(edge[0]));
    return circleIn(edges.map((edge) => edge.map(unitOf))).join(' → ') || [];
  });
  expect(circles).toEqual([]);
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
