import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Queue, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
// Threads load their code from files, so this takes the built package.
import { runOnQueue, startWorker } from '../../dist/batch/bullmq.js';
import { runJob } from '../../dist/index.js';
import { CLI, launch, until } from '../cli/process.js';
import { DOUBLE_ROOTS, freePort, katsura, listen, MIXED, squareRoots, TRILLION, timeless } from './jobs.js';
import { hasRedis, startRedis } from './redis.js';

describe.skipIf(!hasRedis)('on a real Redis', () => {
  let redis: string;
  let admin: Redis;
  let stop: () => void;

  beforeAll(async () => {
    ({ redis, admin, stop } = await startRedis());
  });
  afterAll(() => stop?.());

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

  test('workers test the singular points, and the client does if they have gone', async () => {
    const options = { redis, queue: 'follow-up' };
    const expected = timeless(await runJob(DOUBLE_ROOTS));
    const only = await worker(options.queue);
    expect(timeless(await runOnQueue(DOUBLE_ROOTS, options))).toEqual(expected);
    await only.close();
    const keys = await admin.keys('homotrack:v1:follow-up:*:chunks');
    const sizes = await Promise.all(keys.map((key) => admin.hlen(key)));
    expect(sizes.toSorted()).toEqual([16, 32]);
    await admin.del(keys[sizes.indexOf(16)]);
    expect(timeless(await runOnQueue(DOUBLE_ROOTS, options))).toEqual(expected);
    expect((await counts(options.queue)).waiting).toBe(0);
  }, 20_000);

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

    // Neither a long lease nor the bar that an older worker has set may put off the recovery.
    await admin.set(`bull:${queue}:stalled-check`, 1, 'EX', 43_200);
    await worker(queue, { lease: 86_400 });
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
    expect(await admin.keys(`bull:${queue}:*-0-1`)).toEqual([]);
    expect(await admin.exists(`bull:${queue}:failed`)).toBe(0);
    expect((await runOnQueue(squareRoots(1), { redis, queue })).ok).toBe(true);
  });

  test('a long lease does not bar others from looking for dead workers', async () => {
    const patient = await worker('patient', { lease: 86_400 });
    await until(async () => (await admin.exists('bull:patient:stalled-check')) === 1);
    await patient.close();
    expect(await admin.pttl('bull:patient:stalled-check')).toBeLessThanOrEqual(1000);
  });

  test('the order of keys makes no new job, unless it changes the random starts', async () => {
    const reversed = (value) =>
      typeof value !== 'object' || Array.isArray(value)
        ? value
        : Object.fromEntries(
            Object.entries(value)
              .map(([key, field]) => [key, reversed(field)])
              .reverse(),
          );
    const queue = 'order';
    let chunks = 0;
    await worker(queue, { onChunk: () => chunks++ });
    const line = { ...squareRoots(2, { step: 0.5, maxSteps: 9 }), parameters: { a: 0, b: 1 } };
    for (const job of [line, reversed(line)]) await runOnQueue(job, { redis, queue });
    expect(chunks).toBe(2);
    const random = { ...line, starts: { ...line.starts, spacing: 'random' } };
    for (const job of [random, reversed(random)]) {
      expect(timeless(await runOnQueue(job, { redis, queue }))).toEqual(timeless(await runJob(job)));
    }
  });

  describe('what homotrack 0.1.0 stored', () => {
    const stored = JSON.parse(readFileSync(new URL('./stored-0.1.0.json', import.meta.url), 'utf8'));

    async function restore(queue, { id, task, chunks }) {
      await admin.set(`homotrack:v1:${queue}:${id}:task`, task);
      await admin.hset(`homotrack:v1:${queue}:${id}:chunks`, chunks);
    }

    /** Leaves a failed ticket behind, as that release does. */
    async function fail(queue, jobId, data) {
      await new Queue(queue, { connection: admin }).add('chunk', data, { jobId });
      const taker = new Worker(queue, null, { connection: admin });
      await (await taker.getNextJob('token')).moveToFailed(new Error('Broken'), 'token');
      await taker.close(true);
    }

    test('is collected with no worker', async () => {
      const options = { redis, queue: 'stored', chunk: 2, signal: AbortSignal.timeout(20_000) };
      for (const entry of [stored.paths, stored.roots]) await restore('stored', entry);
      const { results } = await runOnQueue(stored.paths.job, options);
      expect(results).toMatchObject(
        [1, 2, 3].map((square) => ({ ok: true, warnings: [], parameters: { a: square - 1 } })),
      );
      expect(results[2].x[0]).toBeCloseTo(Math.sqrt(3), 10);
      const { solutions } = await runOnQueue(stored.roots.job, options);
      expect(solutions.map(({ re }) => re[0]).sort((a, b) => a - b)).toEqual(
        [-2, -1, 1, 2].map((x) => expect.closeTo(x, 10)),
      );
    });

    test('is finished past its failed tickets, and those of other jobs go when their time is up', async () => {
      const queue = 'inherited';
      const { id, chunks, job } = stored.paths;
      await restore(queue, { ...stored.paths, chunks: { '0-2': chunks['0-2'] } });
      await fail(queue, `${id}-2-3`, { keep: 1000 });
      await fail(queue, 'expired', { keep: 0 });
      await fail(queue, 'kept', { keep: 1000 });
      const tracked = [];
      await worker(queue, { onChunk: (chunk) => tracked.push(chunk) });
      expect(await runOnQueue(job, { redis, queue, chunk: 2 })).toMatchObject({ ok: true, paths: 3 });
      expect(tracked).toEqual([{ job: id, first: 2, end: 3 }]);
      expect(await admin.zrange(`bull:${queue}:failed`, 0, -1)).toEqual(['kept']);
    });
  });

  test('a job of a trillion paths queues only some of its chunks', async () => {
    const control = new AbortController();
    const running = runOnQueue(TRILLION, { redis, queue: 'huge', signal: control.signal });
    await until(async () => (await counts('huge')).waiting > 0);
    control.abort();
    expect(await running).toMatchObject({ status: 'cancelled', paths: 1e12 });
    expect((await counts('huge')).waiting).toBe(0);
  });

  test('a full Redis is named, and still gives up a finished job', async () => {
    const options = { redis, queue: 'full' };
    const only = await worker('full');
    await runOnQueue(squareRoots(1), options);
    await only.close();
    const waiting = runOnQueue(squareRoots(2), options).catch(({ message }) => message);
    await until(async () => (await counts('full')).waiting === 2);
    await admin.config('SET', 'maxmemory', 1);
    onTestFinished(() => admin.config('SET', 'maxmemory', 0));
    expect(await waiting).toMatch(/^Redis at .* is out of memory. Raise its maxmemory/);
    await expect(runOnQueue(squareRoots(3), options)).rejects.toThrow(/is out of memory/);
    expect((await runOnQueue(squareRoots(1), options)).ok).toBe(true);
  });

  test.each(['SIGKILL', 'SIGSTOP'])('a closing worker lets its process end when Redis gets %s', async (signal) => {
    const own = await startRedis();
    onTestFinished(own.stop);
    const program = `
      import { startWorker } from 'homotrack/bullmq';
      const worker = await startWorker({ redis: '${own.redis}', threads: 2, timeout: 1, onError: (e) => console.error(e.message) });
      process.once('SIGTERM', () => { worker.close(); console.log('closing'); });`;
    const { child, output, ended } = launch([program], { command: [process.execPath, '--input-type=module', '-e'] });
    const endless = squareRoots(1, { step: 1e-9, maxSteps: 1e9 });
    const client = runOnQueue(endless, { redis: own.redis, timeout: 1 }).catch(({ message }) => message);
    await until(async () => (await own.admin.llen('bull:homotrack:active')) === 1);
    child.kill('SIGTERM');
    await until(() => output.stdout.includes('closing'));
    own.admin.disconnect();
    own.server.kill(signal);
    expect(await ended).toMatchObject({ code: 0, stderr: expect.stringContaining('gave no answer in 1 s') });
    expect(await client).toMatch(/gave no answer/);
  });

  test('a closing worker hands in its chunk, and takes no other', async () => {
    const queue = 'closing';
    const control = new AbortController();
    const running = runOnQueue(squareRoots(3, { step: 2e-4 }), { redis, queue, signal: control.signal });
    await until(async () => (await counts(queue)).waiting === 3);
    let chunks = 0;
    const only = await worker(queue, { onChunk: () => chunks++ });
    await until(async () => (await counts(queue)).active === 1);
    await only.close();
    expect([chunks, await counts(queue)]).toMatchObject([1, { waiting: 2, active: 0 }]);
    control.abort();
    expect((await running).results).toMatchObject([{ ok: true }]);
  });

  test('losing Redis for good ends the wait with an error', async () => {
    const running = runOnQueue(squareRoots(2), { redis, queue: 'lost', timeout: 1 });
    await until(async () => (await counts('lost')).waiting === 2);
    stop();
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
