import type { Redis } from 'ioredis';
import { positiveNumber, wrongArgument } from '../../core/arguments.js';
import type { QueueAddress } from './options.js';

export const ADDRESS_OPTIONS: readonly string[] = ['redis', 'queue', 'timeout'];

/** Milliseconds between attempts to reconnect. */
const RETRY_DELAY: number = 500;
/** The longest delay that a timer takes, in milliseconds. */
const MAX_DELAY: number = 2 ** 31 - 1;

/** An open connection to one queue. */
export interface Connection {
  readonly bullmq: typeof import('bullmq');
  readonly redis: Redis;
  readonly queue: string;
  /** Names the cause if `error` comes from a full Redis. Any other error is given back. */
  explain(error: Error): Error;
  /** Rejects if Redis leaves `work` unanswered for too long. Without this, a command waits for ever. */
  inTime<Result>(work: Promise<Result>): Promise<Result>;
}

async function loadPeers(): Promise<[typeof import('bullmq'), { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (cause) {
    if (!/MODULE_NOT_FOUND/.test(String((cause as NodeJS.ErrnoException).code))) throw cause;
    throw new Error('Queues need two optional packages. Install them with: npm install bullmq ioredis', { cause });
  }
}

/** The server's host and port. Messages never show the whole URL, which may hold a password. */
function serverOf(url: unknown): string {
  const parsed = typeof url === 'string' && URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.host && /^rediss?:$/.test(parsed.protocol) && /^\/?\d*$/.test(parsed.pathname)) return parsed.host;
  throw new TypeError('The address of Redis must be a URL such as redis://127.0.0.1:6379.');
}

/** Connects, or fails at once. A connection that is lost later is made again. */
export async function connect({ redis: url, queue = 'homotrack', timeout = 10 }: QueueAddress): Promise<Connection> {
  const server = serverOf(url);
  if (typeof queue !== 'string' || !/^[^:{}]+$/.test(queue)) {
    throw wrongArgument('queue', 'a name with no colon or braces', queue);
  }
  const patience = Math.min(1000 * positiveNumber('timeout', timeout), MAX_DELAY);
  const [bullmq, ioredis] = await loadPeers();

  function explain(error: Error & { readonly previousErrors?: readonly Error[] }): Error {
    // A transaction fails as EXECABORT, with the reasons attached.
    const full = [error, ...(error.previousErrors ?? [])].some(({ message }) => /\bOOM command\b/.test(message));
    if (!full) return error;
    const advice = 'Raise its maxmemory or free some memory, and run the job again: the finished paths are kept.';
    return new Error(`Redis at ${server} is out of memory. ${advice}`, { cause: error });
  }

  function inTime<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`Redis at ${server} gave no answer in ${timeout} s.`)), patience);
      work.then(resolve, (error) => reject(explain(error))).finally(() => clearTimeout(timer));
    });
  }

  let established = false;
  const redis = new ioredis.Redis(url, {
    maxRetriesPerRequest: null,
    disconnectTimeout: 0,
    retryStrategy: () => (established ? RETRY_DELAY : null),
  });
  const ready = new Promise<void>((resolve, reject) => {
    const refuse = (cause?: NodeJS.ErrnoException): void => {
      const reason = cause ? cause.message || cause.code : 'it closed the connection';
      reject(new Error(`Cannot use Redis at ${server} (${reason}). Check the URL, and that it is running.`, { cause }));
    };
    redis.once('ready', resolve).on('error', refuse).once('end', refuse);
  });
  try {
    await inTime(ready);
  } catch (error) {
    redis.disconnect();
    throw error;
  }
  established = true;
  return { bullmq, redis, queue, explain, inTime };
}
