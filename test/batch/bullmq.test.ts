import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
// Threads load their code from files, so this takes the built package.
import { runOnQueue, startWorker } from '../../dist/batch/bullmq.js';
import { runJob } from '../../dist/index.js';
import { CLI, launch, until } from '../cli/process.js';
import { freePort, katsura, listen, MIXED, squareRoots, timeless } from './jobs.js';

const hasRedis = !spawnSync('redis-server', ['--version']).error;
if (!hasRedis) console.warn('Skipping the queue tests: redis-server is not installed.');

describe.skipIf(!hasRedis)('on a real Redis', () => {
  let server: ChildProcess;
  let redis: string;
  let admin: Redis;

  beforeAll(async () => {
    const port = await freePort();
    server = spawn('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', ''], { cwd: tmpdir() });
    let log = '';
    server.stdout.on('data', (text) => {
      log += text;
    });
    await until(() => log.includes('Ready to accept'));
    redis = `redis://127.0.0.1:${port}`;
    admin = new Redis(redis);
  });

  afterAll(() => {
    admin?.disconnect();
    server?.kill('SIGKILL');
  });

  const counts = (queue) => new Queue(queue, { connection: admin }).getJobCounts('waiting', 'active');

  async function worker(queue, options = {}) {
    const started = await startWorker({ redis, queue, threads: 1, ...options });
    onTestFinished(() => started.close());
    return started;
  }

  test('two jobs at once give what they give in process', async () => {
    await worker('same', { threads: 2 });
    const jobs = [MIXED, { version: 1, kind: 'roots', equations: katsura(4) }];
    const results = await Promise.all(jobs.map((job) => runOnQueue(job, { redis, queue: 'same', chunk: 5 })));
    expect(timeless(results)).toEqual(timeless(await Promise.all(jobs.map((job) => runJob(job)))));
  });

  test('a worker killed in the middle of a chunk loses and doubles no path', async () => {
    const queue = 'killed';
    const victim = launch(['worker', '--redis', redis, '--queue', queue, '--threads', '2', '--lease', '1']);
    let done = 0;
    const onProgress = (progress) => {
      done = progress.done;
    };
    const running = runOnQueue(squareRoots(40, { step: 4e-4 }), { redis, queue, chunk: 2, onProgress });
    await until(() => victim.output.stderr.includes('tracked paths'));
    victim.child.kill('SIGKILL');
    await victim.ended;
    expect((await counts(queue)).active).toBeGreaterThan(0);
    expect(done).toBeLessThan(40);

    await worker(queue, { lease: 1 });
    const { ok, results, cost } = await running;
    expect(ok).toBe(true);
    expect(results.map(({ index }) => index)).toEqual([...Array(40).keys()]);
    for (const { index, x } of results) expect(x[0]).toBeCloseTo(Math.sqrt(1 + index), 9);
    expect(cost.residuals).toBe(results.reduce((sum, path) => sum + path.cost.residuals, 0));
  });

  test('a restarted client collects the work that was done while it was dead', async () => {
    const queue = 'restarted';
    const args = ['batch', '--redis', redis, '--queue', queue, '--json'];
    const job = JSON.stringify(squareRoots(6));
    const first = launch(args);
    first.child.stdin.end(job);
    await until(async () => (await counts(queue)).waiting === 6);
    first.child.kill('SIGKILL');

    let chunks = 0;
    const only = await worker(queue, { onChunk: () => chunks++ });
    await until(() => chunks === 6);
    await only.close();

    const second = launch(args);
    second.child.stdin.end(job);
    const { code, stdout } = await second.ended;
    expect(code).toBe(0);
    expect(JSON.parse(stdout).results[3].x[0]).toBeCloseTo(2, 10);
  });

  test('an abort takes the waiting chunks back', async () => {
    const control = new AbortController();
    const running = runOnQueue(squareRoots(5), { redis, queue: 'aborted', signal: control.signal });
    await until(async () => (await counts('aborted')).waiting === 5);
    control.abort();
    expect(await running).toMatchObject({ status: 'cancelled', results: [] });
    expect((await counts('aborted')).waiting).toBe(0);
  });

  test('a job that Redis forgets is sent again', async () => {
    const running = runOnQueue(squareRoots(3), { redis, queue: 'flushed' });
    await until(async () => (await counts('flushed')).waiting === 3);
    await admin.flushall();
    await worker('flushed');
    expect(await running).toMatchObject({ ok: true, paths: 3 });
  });

  test('a worker of another version fails the job, which can then be run again', async () => {
    const queue = 'versions';
    const failing = runOnQueue(squareRoots(1), { redis, queue });
    await until(async () => (await counts(queue)).waiting === 1);
    const [ticket] = await new Queue(queue, { connection: admin }).getWaiting();
    await ticket.updateData({ ...ticket.data, release: '0.0.0' });
    await worker(queue);
    await expect(failing).rejects.toThrow(/paths 0 to 0: The job is from homotrack "0.0.0"/);
    expect((await runOnQueue(squareRoots(1), { redis, queue })).ok).toBe(true);
  });

  test('losing Redis for good ends the wait with an error', async () => {
    const running = runOnQueue(squareRoots(2), { redis, queue: 'lost', timeout: 1 });
    await until(async () => (await counts('lost')).waiting === 2);
    admin.disconnect();
    server.kill('SIGKILL');
    await expect(running).rejects.toThrow(/gave no answer in 1 s/);
  });
});

test('a closed port is an error at once, and the password stays out of it', async () => {
  const port = await freePort();
  const redis = `redis://user:hunter2@127.0.0.1:${port}`;
  for (const attempt of [() => runOnQueue(MIXED, { redis }), () => startWorker({ redis })]) {
    const { message } = await attempt().catch((error) => error);
    expect(message).toContain(`Cannot use Redis at 127.0.0.1:${port} (connect ECONNREFUSED`);
    expect(message).not.toContain('hunter2');
  }
});

test('a server that never answers is an error after the timeout', async () => {
  const { server, port } = await listen((socket) => socket.resume());
  onTestFinished(() => void server.close());
  await expect(runOnQueue(MIXED, { redis: `redis://127.0.0.1:${port}`, timeout: 0.2 })).rejects.toThrow(/no answer/);
});

test('without bullmq, the worker says what to install', async () => {
  const root = dirname(dirname(CLI));
  const copy = mkdtempSync(join(tmpdir(), 'homotrack-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  for (const name of ['dist', 'package.json']) cpSync(join(root, name), join(copy, name), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies)) {
    mkdirSync(dirname(join(copy, 'node_modules', name)), { recursive: true });
    symlinkSync(join(root, 'node_modules', name), join(copy, 'node_modules', name));
  }
  const args = ['worker', '--redis', `redis://127.0.0.1:${await freePort()}`];
  expect(await launch(args, { command: [process.execPath, join(copy, 'dist/cli.js')] }).ended).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('npm install bullmq ioredis'),
  });
});
