import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { type Browser, type BrowserContextOptions, chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect } from 'vitest';
import { serveFiles } from '../../playground/server.js';

const executablePath =
  process.env.CHROMIUM ||
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);

/** Forbids `eval`, `new Function`, WebAssembly, and inline scripts and styles. */
export const STRICT_POLICY = { 'content-security-policy': "default-src 'self'; img-src data:" };

/** Bundles a module for the browser, as a user of the package would. */
export function bundleScript(contents: string) {
  const resolveDir = fileURLToPath(new URL('../..', import.meta.url));
  return build({ stdin: { contents, resolveDir }, bundle: true, write: false, metafile: true, logLevel: 'silent' });
}

/**
 * A suite that runs in Chromium, or is skipped with a message. Its tests `open` pages, from files that are served on
 * loopback or from a file's address. A test fails if a page throws or asks for anything else.
 */
export function inChromium(name: string, suite: (open: ReturnType<typeof opener>) => void) {
  if (!executablePath) console.warn(`Skipping "${name}": put chromium on PATH, or set CHROMIUM to its path.`);
  describe.skipIf(!executablePath)(name, () => suite(opener()));
}

function opener() {
  let browser: Browser;
  const closers: (() => unknown)[] = [];
  const faults: string[] = [];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  }, 60_000);
  afterAll(() => browser?.close(), 60_000);
  afterEach(async () => {
    for (const close of closers.splice(0).reverse()) await close();
    expect(faults.splice(0)).toEqual([]);
  }, 60_000);
  return async (
    site: Map<string, string> | URL,
    { headers, ...options }: BrowserContextOptions & { headers?: Record<string, string> } = {},
  ) => {
    const served = site instanceof URL ? undefined : await serveFiles(site, 0, headers);
    const url = served?.url ?? String(site);
    const page = await browser.newPage(options);
    closers.push(
      () => served?.server.close(),
      () => page.close(),
    );
    page.on('pageerror', (error) => faults.push(error.message));
    await page.route(
      ({ href }) => !href.startsWith(new URL('.', url).href),
      (route) => {
        faults.push(`requested ${route.request().url()}`);
        return route.abort();
      },
    );
    await page.goto(url);
    return page;
  };
}
