import type { Answer, Reply, Request } from '../state/messages.js';

/** What the runner needs of a Web Worker. */
export interface Thread extends Pick<Worker, 'terminate'> {
  postMessage(message: { id: number; request: Request }): void;
  onmessage: ((event: MessageEvent<Reply>) => void) | null;
  onerror: ((event: ErrorEvent) => void) | null;
}

/**
 * How long a request waits, in milliseconds: first for the run before it to show something, or a slider that keeps
 * moving would never get a picture; then for the worker to take it up, before that is taken to be stuck and replaced.
 */
export const PATIENCE: number = 500;

const CRASH: string = 'The computation broke off. The problem may be too large for this browser.';

/** Hands requests to a worker, the newest only, and passes on the answers with the request that they belong to. */
export class Runner {
  private thread: Thread | undefined;
  private ready: boolean = false;
  private sent: { readonly id: number; readonly request: Request; stage: 'sent' | 'taken' | 'answered' } | undefined;
  private waiting: Request | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly spawn: () => Thread,
    private readonly onAnswer: (answer: Answer, request: Request) => void,
  ) {}

  request(request: Request): void {
    const { sent } = this;
    if (
      request.task === 'run' &&
      sent?.request.task === 'run' &&
      sent.stage !== 'answered' &&
      this.timer !== undefined
    ) {
      this.waiting = request;
    } else this.send(request);
  }

  private send(request: Request): void {
    this.waiting = undefined;
    this.sent = { id: (this.sent?.id ?? 0) + 1, request, stage: 'sent' };
    this.thread ??= this.start();
    this.thread.postMessage({ id: this.sent.id, request });
    this.watch();
  }

  private start(): Thread {
    const thread = this.spawn();
    this.ready = false;
    thread.onmessage = ({ data }) => this.receive(data);
    thread.onerror = () => {
      const request = this.waiting ?? this.sent?.request;
      this.discard();
      if (request) this.onAnswer({ type: 'fault', fault: { message: CRASH } }, request);
    };
    return thread;
  }

  private discard(): void {
    clearTimeout(this.timer);
    if (this.thread) Object.assign(this.thread, { onmessage: null, onerror: null }).terminate();
    this.thread = this.timer = this.waiting = undefined;
  }

  private watch(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      const next = this.waiting;
      if (this.ready && this.sent?.stage === 'sent') {
        this.discard();
        this.send(next ?? this.sent.request);
      } else if (next) this.send(next);
    }, PATIENCE);
  }

  private receive(reply: Reply): void {
    const { sent } = this;
    if (reply.type === 'ready') {
      this.ready = true;
      this.watch();
    } else if (reply.id === sent?.id) {
      sent.stage = reply.type === 'taken' ? 'taken' : 'answered';
      if (reply.type === 'taken') return;
      if (this.waiting) this.send(this.waiting);
      this.onAnswer(reply as Answer, sent.request);
    }
  }
}
