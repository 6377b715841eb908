import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { Observable } from 'rxjs';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';

const root = resolve(import.meta.dirname, '..');
const pagesIn = (folder) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);
const pages = ['README.md', ...pagesIn('docs'), ...pagesIn('docs/methods')];
const read = (page) => readFileSync(join(root, page), 'utf8');

const blocks = pages.flatMap((page) => {
  // A block that needs a server says so in a comment above its fence: <!-- not run: … -->
  const fenced = [...read(page).matchAll(/(<!-- not run.*-->\n)?```(?:ts|js)\n([\s\S]*?)```/g)];
  const codes = fenced.filter(([, excused]) => !excused).map(([, , code]) => code);
  // The tutorial is one program.
  return (page === 'docs/tutorial.md' ? [codes.join('\n')] : codes).map((code, k) => [page, k + 1, code]);
});

/** Turns each line `expression; // literal` into a check that the expression has that value. */
function withClaims(code) {
  const claim = /^(?!const |let |import )(\S.*); \/\/ (\[.*\]|'[^']*'|-?\d[\d.e-]*|true|false)(?:[,:] .*)?$/gm;
  return code.replace(claim, 'globalThis.checkClaim($1, $2);');
}

function checkClaim(actual, claimed) {
  if (Array.isArray(claimed)) {
    expect(actual).toHaveLength(claimed.length);
    for (const [k, entry] of claimed.entries()) checkClaim(actual[k], entry);
  } else if (typeof claimed !== 'number') expect(actual).toBe(claimed);
  else
    expect(actual).toBeCloseTo(
      claimed,
      Number.isInteger(claimed) ? 8 : Math.min(String(claimed).split('.')[1]?.length ?? 8, 8),
    );
}

// Inside the project, so that the blocks find its packages; and the working folder, for what they write.
mkdirSync(join(root, 'tmp'), { recursive: true });
const folder = mkdtempSync(join(root, 'tmp', 'docs-'));
beforeAll(() => {
  process.chdir(folder);
  vi.stubGlobal('checkClaim', checkClaim);
  vi.spyOn(console, 'log').mockImplementation(() => {});
});
afterAll(() => {
  process.chdir(root);
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

test.each(blocks)('%s, block %d, runs and gives what it says', async (page, index, code) => {
  const file = join(folder, `${page.replace(/\W/g, '-')}-${index}.ts`);
  writeFileSync(file, withClaims(code));
  const subscribe = vi.spyOn(Observable.prototype, 'subscribe').mockClear();
  await expect(import(file)).resolves.toBeDefined();
  // A block that subscribes is not over until its streams are.
  await vi.waitUntil(() => subscribe.mock.results.every(({ value }) => value.closed), 30_000);
});

test('a claim in a comment is checked', () => {
  const run = (code) => () => new Function(withClaims(code))();
  expect(run('[1 + 1]; // [2], as ever')).not.toThrow();
  expect(run('[1 + 1]; // [3]')).toThrow();
});

const withoutBlocks = (page) => read(page).replace(/```[\s\S]*?```/g, '');

/** The page's relative links and pictures, each as a path from the root and any anchor. */
function linksOf(page) {
  const prose = withoutBlocks(page).replace(/`[^`]*`/g, '');
  return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, target, anchor]) => ({
    path: target ? posix.join(posix.dirname(page), target) : page,
    anchor,
  }));
}

/** The anchors that GitHub and npm give the page's headings. */
const anchorsOf = (page) =>
  [...withoutBlocks(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

// Read from `files`, since `npm pack --dry-run` would rebuild dist under the other tests. npm adds the first two itself.
const shipped = ['README.md', 'LICENSE', ...JSON.parse(read('package.json')).files].map(
  (entry) => new RegExp(`^${entry.replaceAll('.', '\\.').replaceAll('*', '[^/]*')}(/|$)`),
);
const isPacked = (path) => existsSync(join(root, path)) && shipped.some((pattern) => pattern.test(path));

test.each(pages)('%s is in the package, with every file and heading that it links to', (page) => {
  expect(isPacked(page)).toBe(true);
  const broken = linksOf(page).filter(
    ({ path, anchor }) => !isPacked(path) || (anchor && !anchorsOf(path).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('a file that only a clone has does not count as packed', () => {
  expect(isPacked('test/docs.test.ts')).toBe(false);
});

test.each([
  ['README.md', 'docs'],
  ['docs/methods/README.md', 'docs/methods'],
])('%s lists every page in %s', (index, folder) => {
  const listed = [index, ...linksOf(index).map(({ path }) => path)];
  expect(pagesIn(folder).filter((page) => !listed.includes(page))).toEqual([]);
});
