import type { Chunk } from '../chunks.js';

/** An encoded task in shared memory, so that sending it with every chunk copies nothing. */
export interface SharedTask {
  readonly id: string;
  readonly text: SharedArrayBuffer;
}

export function shareTask(id: string, encoded: string): SharedTask {
  const text = new SharedArrayBuffer(Buffer.byteLength(encoded));
  Buffer.from(text).write(encoded);
  return { id, text };
}

/** What a thread is asked to do. */
export interface Order {
  readonly task: SharedTask;
  readonly chunk: Chunk;
  readonly stop: SharedArrayBuffer;
}
