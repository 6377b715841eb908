import { createHash } from 'node:crypto';
import type { JobStartRange } from '../job.js';
import { release } from '../release.js';
import type { Task } from '../task.js';
import { encode } from '../wire.js';

function digest(version: string, chunkSize: number, content: string): string {
  return createHash('sha256').update(`${version} ${chunkSize} `).update(content).digest('hex').slice(0, 32);
}

function withSortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  const fields = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(fields.map(([key, field]) => [key, withSortedKeys(field)]));
}

/** Random starts draw the parameters in the order given, so there alone another order is another job. */
function drawOrder(task: Task): string[] {
  const random = task.kind === 'paths' && (task.starts as JobStartRange).spacing === 'random';
  return random ? Object.keys(task.parameters ?? {}) : [];
}

/** A hash of a job's content, which is how a restarted client finds it again. */
export function jobId(task: Task, chunkSize: number): string {
  return digest(release(), chunkSize, encode([withSortedKeys(task), drawOrder(task)]));
}

/** The id under which homotrack 0.1.0 stored a job: a hash of its fields in their order. None if it refused the job. */
export function formerJobId(task: Task, chunkSize: number): string | undefined {
  if (task.kind === 'paths') return digest('0.1.0', chunkSize, encode(task));
  if (task.kind !== 'roots') return undefined;
  const { version, seed, variables, units, equations, denominators, paths, start } = task.plan;
  if (denominators?.length) return undefined;
  const plan = { version, seed, variables, units, equations, paths, start };
  return digest('0.1.0', chunkSize, encode({ kind: 'roots', plan }));
}
