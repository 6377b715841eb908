import { Observable } from 'rxjs';
import { Pacer, type Signal } from './pacer.js';
import { observeSlices } from './slices.js';
import type { Work } from './work.js';

/** Work as a cold stream: each subscription starts it afresh, just after `subscribe` has returned. */
export function streamOf<Event>(begin: (pacer: Pacer) => Work<unknown, Event>, signal?: Signal): Observable<Event> {
  return new Observable<Event>((subscriber) => {
    const pacer = new Pacer(signal);
    observeSlices(begin, pacer, subscriber);
    return (): void => {
      pacer.closed = true;
    };
  });
}
