import type { Request, Verdict } from './request.js';
import type { Progress } from './terminal.js';

/** What the supervisor gives the work. */
export interface Order {
  readonly request: Request;
  readonly signal: SharedArrayBuffer;
  /** Counts the pieces of output that have been sent and not yet written. Without it the work waits for no reader. */
  readonly unwritten?: Int32Array;
  readonly showsProgress: boolean;
}

/** What the work tells the supervisor. */
export type Message =
  | { readonly type: 'output'; readonly text: string }
  | { readonly type: 'note'; readonly line: string }
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'settle' }
  | { readonly type: 'end'; readonly verdict: Verdict };

export type Send = (message: Message) => void;

/** Carries out an order. Resolves when the work has ended, with the error that ended it, if any. */
export type Workplace = (order: Order, hear: Send) => Promise<Error | undefined>;
