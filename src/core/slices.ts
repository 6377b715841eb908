import { Pacer, type Signal } from './pacer.js';
import type { Work } from './work.js';

/** How long work goes on before it hands the event loop back, in milliseconds. */
const SLICE: number = 10;

/** Hears how work goes. The work is dropped once `closed`. */
export interface WorkObserver<Result, Event> {
  readonly closed: boolean;
  next(event: Event): void;
  complete(result: Result): void;
  error(error: unknown): void;
}

/** Runs `task` after pending timers and input, without the 4 ms that browsers add to nested timeouts. */
function afterEventLoop(task: () => void): void {
  const { setImmediate } = globalThis as { setImmediate?: (task: () => void) => unknown };
  if (setImmediate) setImmediate(task);
  else {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      task();
    };
    port2.postMessage(0);
  }
}

/**
 * Runs work a slice at a time, from just after this has returned. The work should yield when `pacer.due()`, and end
 * soon after `pacer.aborted`.
 */
export function observeSlices<Result, Event>(
  begin: (pacer: Pacer) => Work<Result, Event>,
  pacer: Pacer,
  observer: WorkObserver<Result, Event>,
): void {
  let work: Work<Result, Event> | undefined;
  function slice(): void {
    pacer.deadline = performance.now() + SLICE;
    try {
      while (!observer.closed) {
        pacer.resume();
        work ??= begin(pacer);
        const step = work.next();
        pacer.suspend();
        if (step.done) {
          observer.complete(step.value);
          return;
        }
        if (step.value !== undefined) observer.next(step.value);
        if (pacer.due() && !observer.closed) {
          afterEventLoop(slice);
          return;
        }
      }
      // Lets dropped work hand its memory on.
      work?.return(undefined as Result);
    } catch (error) {
      observer.error(error);
    }
  }
  queueMicrotask(slice);
}

/** The result of work that hands the event loop back as it goes. */
export function inSlices<Result>(begin: (pacer: Pacer) => Work<Result>, signal?: Signal): Promise<Result> {
  return new Promise((complete, error) =>
    observeSlices(begin, new Pacer(signal), { closed: false, next(): void {}, complete, error }),
  );
}
