// The Web Worker, where all parsing and computing is done.
import { fromEvent, map, startWith, switchMap } from 'rxjs';
import type { Reply, Request } from '../state/messages.js';
import { Responder } from './responder.js';

const responder: Responder = new Responder();
const send = (reply: Reply): void => self.postMessage(reply);

fromEvent<MessageEvent<{ id: number; request: Request }>>(self, 'message')
  .pipe(
    switchMap(({ data: { id, request } }) =>
      responder.respond(request).pipe(
        startWith({ type: 'taken' } as const),
        map((reply): Reply => ({ ...reply, id })),
      ),
    ),
  )
  .subscribe(send);
send({ type: 'ready' });
