import type { Signal } from '../../core/pacer.js';

/** A signal in shared memory, which a busy thread sees without returning to its event loop. */
export class SharedSignal implements Signal {
  private readonly flag: Int32Array;

  /** Give another thread's `memory` to share its signal. */
  constructor(readonly memory: SharedArrayBuffer = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) {
    this.flag = new Int32Array(memory);
  }

  get aborted(): boolean {
    return Atomics.load(this.flag, 0) === 1;
  }

  abort(): void {
    Atomics.store(this.flag, 0, 1);
  }
}
