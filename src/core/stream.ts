import { Observable } from 'rxjs';
import type { Signal } from './pacer.js';
import { Pacer } from './pacer.js';
import type { Work } from './work.js';

/** How long a stream works before it hands the event loop back, in milliseconds. */
const SLICE: number = 10;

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
 * Work as a cold stream: each subscription starts it afresh, just after `subscribe` has returned. The work should
 * yield when `pacer.due()`, and end soon after `pacer.aborted`.
 */
export function streamOf<Event>(begin: (pacer: Pacer) => Work<unknown, Event>, signal?: Signal): Observable<Event> {
  return new Observable<Event>((subscriber) => {
    const pacer = new Pacer(signal);
    let work: Work<unknown, Event> | undefined;
    function slice(): void {
      pacer.deadline = performance.now() + SLICE;
      try {
        while (!subscriber.closed) {
          pacer.resume();
          work ??= begin(pacer);
          const step = work.next();
          pacer.suspend();
          if (step.done) subscriber.complete();
          else if (step.value !== undefined) subscriber.next(step.value);
          if (pacer.due() && !subscriber.closed) {
            afterEventLoop(slice);
            return;
          }
        }
      } catch (error) {
        subscriber.error(error);
      }
    }
    queueMicrotask(slice);
    return (): void => {
      pacer.closed = true;
    };
  });
}
