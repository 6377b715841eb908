import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { CLI, launch, until } from './process.js';
import { words } from './run.js';

const ENDLESS = words(`track -e 'x = t' -s 1 --step 1e-9 --max-steps 1e9`);

test('reads standard input, and exits 0', async () => {
  const { child, ended } = launch(words('solve --start x=1 --json'));
  child.stdin.end(Buffer.from('\ufeffx² = 9\r\n', 'utf16le'));
  const { code, stdout, stderr } = await ended;
  expect([code, stderr, JSON.parse(stdout).x]).toEqual([0, '', [expect.closeTo(3, 12)]]);
});

test.each([
  ['solve --help', 0, 'stdout', /Examples:/],
  [`solve -e 'x^2 = -1' -c newton`, 1, 'stdout', /No root/],
  ['solve --strat 1', 2, 'stderr', /Did you mean --start/],
  ['solve -e x --json --csv', 2, 'stderr', /cannot be used with/],
  ['solve no-such-file.txt', 2, 'stderr', /^homotrack: Cannot read no-such-file.txt: no such file or directory.\n$/],
])('%s exits %i', async (line, code, stream, message) => {
  const result = await launch(words(line)).ended;
  expect([result.code, result[stream]]).toEqual([code, expect.stringMatching(message)]);
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test('Ctrl-C, even sent twice as npx does, stops a solve that never returns to the event loop', async () => {
  const { child, output, ended } = launch(
    words(`solve -e 'x = 2' -s 1 -c gd:step=1e-9 --max-iterations 1e15 --ndjson --iterations`),
  );
  await until(() => output.stdout.includes('"index":1,'));
  child.kill('SIGINT');
  child.kill('SIGTERM');
  const { code, stdout, stderr } = await ended;
  const { result } = JSON.parse(stdout.trimEnd().split('\n').at(-1));
  expect([code, stderr, result.status]).toEqual([130, '', 'cancelled']);
  expect(result.residual).toBeLessThan(1);
});

test('Ctrl-C stops roots, which has no thread of its own, between two paths', async () => {
  const equations = Array.from({ length: 16 }, (_, k) => `x${k}^2 + x${(k + 1) % 16} = ${k + 2}`).join(';');
  const { child, output, ended } = launch(['roots', '-e', equations, '--ndjson', '--threads', '1']);
  await until(() => output.stdout.includes('"type":"path"'));
  child.kill('SIGINT');
  const { code, stdout } = await ended;
  const { result } = JSON.parse(stdout.trimEnd().split('\n').at(-1));
  expect([code, result.status, result.paths]).toEqual([130, 'cancelled', 2 ** 16]);
  expect(result.solutions.length).toBeGreaterThan(0);
});

test('a second Ctrl-C quits roots in the middle of a slow path', async () => {
  const equations = [1, 2, 3, 4, 5].map((k) => `(a + b + c + d + ${k}*f + ${k})^9 = ${k}*a`).join(';');
  const { child, output, ended } = launch(['roots', '-e', equations, '--ndjson']);
  await until(() => output.stdout.includes('"type":"plan"'));
  // The first signal must find a path under way, and the second must be too late for an echo of it.
  for (const wait of [600, 700]) {
    await new Promise((resolve) => setTimeout(resolve, wait));
    child.kill('SIGINT');
  }
  const { stdout } = await ended;
  // On a busy machine the first signal may come before any path has begun, and then it is enough.
  expect(child.signalCode === 'SIGINT' || !stdout.includes('"type":"path"')).toBe(true);
});

test('a closed pipe ends the work quietly', async () => {
  const { child, ended } = launch([...ENDLESS, '--csv']);
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});

test('a slow reader gets all of a large output', async () => {
  const { child, ended } = launch(words('track --problem hao-cyclic:n=5000 --step 0.1 --steps --json'));
  child.stdout.once('data', () => {
    child.stdout.pause();
    setTimeout(() => child.stdout.resume(), 300);
  });
  const { path } = JSON.parse((await ended).stdout);
  expect(path.map(({ x }) => x.length)).toEqual(Array(11).fill(5000));
});

test.skipIf(!existsSync('/dev/full'))('a full disk is not a success', async () => {
  const full = openSync('/dev/full', 'w');
  const { ended } = launch(words('solve -e x=1 -s 0'), { stdio: ['ignore', full, 'pipe'] });
  closeSync(full);
  expect(await ended).toMatchObject({ code: 2, stderr: expect.stringMatching(/Cannot write the output.*no space/) });
});

test('endless standard input is refused', async () => {
  const { child, ended } = launch(['solve']);
  const piece = Buffer.alloc(1 << 20, 'x = 1\n');
  new Readable({
    read() {
      this.push(piece);
    },
  }).pipe(child.stdin);
  expect(await ended).toMatchObject({ code: 2, stderr: expect.stringContaining('limit of 100 MB') });
});

const hasScript = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');

test.skipIf(!hasScript)('a terminal shows progress, and Ctrl-C clears it and prints the last point', async () => {
  const line = [process.execPath, CLI, ...ENDLESS].map((word) => `'${word}'`).join(' ');
  const { child, output, ended } = launch([], {
    command: ['script', '-qec', `stty cols 100; TERM=xterm exec ${line}`, '/dev/null'],
  });
  await until(() => /0% +\d+ s +t = .*step \d+/.test(output.stdout));
  child.stdin.write('\x03');
  const { code, stdout } = await ended;
  expect(code).toBe(130);
  expect(stdout.split('\x1b[2K').at(-1)).toMatch(/^unknown +last point.*cancelled: /s);
});
