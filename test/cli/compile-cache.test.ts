import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { loadCompiled } from '../../src/cli/compile-cache.js';
import { launch } from './process.js';
import { file } from './run.js';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const answering = (answer) => `exports.answer = () => ${answer};`;

/** A module and an empty cache. `run` loads the module, calls it, and keeps its code. */
function setUp(home = file('cache')) {
  vi.stubEnv('XDG_CACHE_HOME', home);
  vi.stubEnv('NODE_DISABLE_COMPILE_CACHE', '');
  const module = file('module.cjs', answering(1));
  const run = () => {
    const { exports, keepCode } = loadCompiled(module, 'use');
    const answer = exports.answer();
    keepCode();
    return answer;
  };
  const stored = (use) => join(home, 'homotrack', `${use}-${process.version}-${process.arch}`);
  return { home, module, run, stored };
}

test('a file that changes, though not in length, is compiled anew', async () => {
  const { module, run } = setUp();
  expect(run()).toBe(1);
  // Files' times are only as fine as the system's tick.
  await setTimeout(20);
  writeFileSync(module, answering(2));
  expect(run()).toBe(2);
});

test('the command stores its code once, and replaces code that is damaged', async () => {
  const { stored } = setUp();
  const roots = async () => JSON.parse((await launch(['roots', '-e', 'x^2 = 4', '--json']).ended).stdout);
  const found = [await roots()];
  const { ino, size } = statSync(stored('roots'));
  found.push(await roots());
  expect(statSync(stored('roots')).ino).toBe(ino);
  writeFileSync(stored('roots'), readFileSync(stored('roots')).fill(0, size >> 1, (size >> 1) + 4096));
  found.push(await roots());
  expect(statSync(stored('roots')).ino).not.toBe(ino);
  expect(found.map(({ solutions }) => solutions.map(({ re }) => re[0]))).toEqual(Array(3).fill([-2, 2]));
});

test('the stored code holds nothing of the equations', async () => {
  const { stored } = setUp();
  await launch(['solve', '-e', 'confidential^2 = 4', '--start', '1']).ended;
  expect(['main', 'solve'].filter((use) => readFileSync(stored(use)).includes('confidential'))).toEqual([]);
});

test('a cache that cannot be written is done without', () => {
  const { run } = setUp(file('cache', 'a file in the way'));
  expect([run(), run()]).toEqual([1, 1]);
});

test('nothing is stored if the cache is turned off', () => {
  const { home, run } = setUp();
  vi.stubEnv('NODE_DISABLE_COMPILE_CACHE', '1');
  expect([run(), existsSync(home)]).toEqual([1, false]);
});

test.skipIf(!process.getuid)('nothing is made in a home that is missing, or that of another user', () => {
  const { run } = setUp('');
  const home = file('home');
  vi.stubEnv('HOME', home);
  expect([run(), existsSync(home)]).toEqual([1, false]);
  mkdirSync(home);
  const another = vi.spyOn(process, 'getuid').mockReturnValue(statSync(home).uid + 1);
  expect([run(), existsSync(join(home, '.cache'))]).toEqual([1, false]);
  another.mockRestore();
  expect([run(), existsSync(join(home, '.cache', 'homotrack'))]).toEqual([1, true]);
});
