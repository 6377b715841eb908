import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers/promises';
import type { Job, JobProgress } from 'homotrack';
import { runOnThreads } from 'homotrack/node';
import { duration, header, ratio, row, succeeded } from './measure.js';

/** Katsura's system in n + 1 unknowns, with 2ⁿ roots. */
function katsura(n: number): string[] {
  const indices = Array.from({ length: 2 * n + 1 }, (_, k) => k - n);
  const u = (k: number): string => `u${Math.abs(k)}`;
  const convolution = (m: number): string[] =>
    indices.filter((k) => Math.abs(m - k) <= n).map((k) => `${u(k)}*${u(m - k)}`);
  const rows = Array.from({ length: n }, (_, m) => `${convolution(m).join(' + ')} = ${u(m)}`);
  return [...rows, `${indices.map(u).join(' + ')} = 1`];
}

/** Bratu's problem on n points, with a convection term c that differs from path to path, round its fold. */
function bratuSweep(n: number, count: number): Job {
  const h = 1 / (n + 1);
  const u = (k: number): string => (k < 1 || k > n ? '0' : `u${k}`);
  const row = (k: number): string =>
    `${u(k - 1)} - 2*${u(k)} + ${u(k + 1)} + c*${h / 2}*(${u(k + 1)} - ${u(k - 1)}) + t*${h * h}*exp(${u(k)})`;
  const x = Array<number>(n).fill(0);
  return {
    version: 1,
    kind: 'paths',
    equations: Array.from({ length: n }, (_, k) => row(k + 1)),
    parameters: { c: 0 },
    starts: { from: x, to: { x, parameters: { c: 2 } }, count },
    options: {
      from: 0,
      to: 'Infinity',
      by: 'arclength',
      detect: ['fold'],
      events: [{ g: `${u(n >> 1)} = 4`, stop: true }],
    },
  };
}

interface Times {
  /** From the call to the result: planning, starting the threads and gathering are all included. */
  readonly whole: number;
  /** The calling thread's work before the first path is handed out and after the last has come back. */
  readonly serial: number;
  /** Its work in between, on messages, while the threads go on. */
  readonly messages: number;
}

/** In seconds. The calling thread works whenever its event loop is not waiting. */
async function timesOf(job: Job, threads: number): Promise<Times> {
  const began = performance.now();
  const loop = performance.eventLoopUtilization();
  const busy = (): number => performance.eventLoopUtilization(loop).active / 1000;
  let [planned, tracked] = [0, 0];
  const onProgress = ({ done, paths }: JobProgress): void => {
    if (done === 0) planned = busy();
    if (done === paths) tracked = busy();
  };
  succeeded(await runOnThreads(job, { threads, onProgress }));
  const messages = tracked - planned;
  return { whole: (performance.now() - began) / 1000, serial: busy() - messages, messages };
}

export async function workers(): Promise<void> {
  const jobs: Record<string, Job> = {
    'katsura14, 16,384 complex paths': { version: 1, kind: 'roots', equations: katsura(14) },
    'Bratu at n = 1000, 500 real paths': bratuSweep(1000, 500),
  };
  header('job', 'one thread', 'two threads', 'gain', 'serial share', 'messages');
  // The event loop keeps no account until it has turned once.
  await setImmediate();
  for (const [name, job] of Object.entries(jobs)) {
    const [one, two] = [await timesOf(job, 1), await timesOf(job, 2)];
    const shares = [one.serial, one.messages].map((part) => `${((100 * part) / one.whole).toFixed(1)}%`);
    row(name, duration(one.whole), duration(two.whole), ratio(one.whole, two.whole), ...shares);
  }
}
