import type { Job } from 'homotrack';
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

/** From the call to the result: planning, starting the threads and gathering are all included. */
async function seconds(job: Job, threads: number): Promise<number> {
  const began = performance.now();
  succeeded(await runOnThreads(job, { threads }));
  return (performance.now() - began) / 1000;
}

export async function workers(): Promise<void> {
  const jobs: Record<string, Job> = {
    'katsura14, 16,384 complex paths': { version: 1, kind: 'roots', equations: katsura(14) },
    'Bratu at n = 1000, 1,000 real paths': bratuSweep(1000, 1000),
  };
  header('job', 'one thread', 'two threads', 'gain');
  for (const [name, job] of Object.entries(jobs)) {
    const [one, two] = [await seconds(job, 1), await seconds(job, 2)];
    row(name, duration(one), duration(two), ratio(one, two));
  }
}
