import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';

const root = resolve(import.meta.dirname, '..');
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(root, page), 'utf8');

// A block that needs a server says so in a comment above its fence: <!-- not run: … -->
const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(/(<!-- not run.*-->\n)?```(?:ts|js)\n([\s\S]*?)```/g)].flatMap(([, excused, code], k) =>
    excused ? [] : [[page, k + 1, code]],
  ),
);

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
  await expect(import(file)).resolves.toBeDefined();
});

test('a claim in a comment is checked', () => {
  const run = (code) => () => new Function(withClaims(code))();
  expect(run('[1 + 1]; // [2], as ever')).not.toThrow();
  expect(run('[1 + 1]; // [3]')).toThrow();
});

test.each(pages)('the links in %s lead somewhere', (page) => {
  const prose = read(page).replace(/```[\s\S]*?```|`[^`]*`/g, '');
  const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});

test('the README lists every page', () => {
  expect(pages.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});
