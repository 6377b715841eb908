import type { ChainableCommander } from 'ioredis';
import type { Chunk } from '../chunks.js';
import type { Tracked } from '../task.js';
import { decode, encode } from '../wire.js';
import type { Connection } from './connection.js';

/** What BullMQ carries for one chunk. */
export interface Ticket extends Chunk {
  /** 2 for a chunk of a follow-up, so that a worker that knows of none refuses it. */
  readonly version: 1 | 2;
  /** The version of homotrack that planned the job. Another might number its paths differently. */
  readonly release: string;
  readonly job: string;
  /** Seconds for which the job is kept after each use. */
  readonly keep: number;
}

/** Names a chunk within its job. */
export function chunkName({ first, end }: Chunk): string {
  return `${first}-${end}`;
}

async function commit(commands: ChainableCommander): Promise<void> {
  for (const [error] of (await commands.exec()) ?? []) if (error) throw error;
}

/**
 * One job in Redis: its task, and a hash of its finished chunks. BullMQ may run a chunk more than once, but each has
 * one field in the hash, which is written whole and only once.
 */
export class JobStore {
  private readonly taskKey: string;
  private readonly chunksKey: string;

  constructor(
    private readonly connection: Connection,
    job: string,
    private readonly keep: number,
  ) {
    this.taskKey = `homotrack:v1:${connection.queue}:${job}:task`;
    this.chunksKey = `homotrack:v1:${connection.queue}:${job}:chunks`;
  }

  async saveTask(encoded: string): Promise<void> {
    await this.connection.redis.set(this.taskKey, encoded, 'EX', this.keep);
  }

  async exists(): Promise<boolean> {
    return (await this.connection.redis.exists(this.taskKey, this.chunksKey)) > 0;
  }

  /** Fails if Redis is full. It refuses this write then, and otherwise finds no such key and does nothing. */
  async checkRoom(): Promise<void> {
    await this.connection.redis.set(`${this.taskKey}:room`, '', 'XX');
  }

  /** Null if the job has expired. */
  loadTask(): Promise<string | null> {
    return this.connection.redis.get(this.taskKey);
  }

  saveChunk(chunk: Chunk, tracked: readonly Tracked[]): Promise<void> {
    return this.renew(this.connection.redis.multi().hsetnx(this.chunksKey, chunkName(chunk), encode(tracked)));
  }

  async hasChunk(chunk: Chunk): Promise<boolean> {
    return (await this.connection.redis.hexists(this.chunksKey, chunkName(chunk))) === 1;
  }

  /** The names of the finished chunks. */
  finished(): Promise<string[]> {
    return this.connection.redis.hkeys(this.chunksKey);
  }

  /** Undefined if it has expired since it was listed. */
  async loadChunk(name: string): Promise<Tracked[] | undefined> {
    const text = await this.connection.redis.hget(this.chunksKey, name);
    if (text === null) return undefined;
    // Real paths stored by homotrack 0.1.0 have no warnings.
    return decode<Tracked[]>(text).map((path) => ('x' in path ? { ...path, warnings: path.warnings ?? [] } : path));
  }

  /** Puts off the job's expiry, after `commands`. A full Redis refuses any transaction, but allows this alone. */
  renew(commands: ChainableCommander = this.connection.redis.pipeline()): Promise<void> {
    return commit(commands.expire(this.taskKey, this.keep).expire(this.chunksKey, this.keep));
  }
}
