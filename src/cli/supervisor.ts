import { SharedSignal } from '../batch/threads/shared-signal.js';
import { ProgressBar } from './progress-bar.js';
import type { Message, Workplace } from './shared/messages.js';
import type { Request, Verdict } from './shared/request.js';
import { errorText, printable } from './shared/terminal.js';

const SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM'];
/** How a write fails when the reader of a pipe or a socket has gone. */
const READER_GONE: readonly unknown[] = ['EPIPE', 'ECONNRESET', 'EOF'];
/** npx passes on a Ctrl-C that the terminal has already sent, so signals this many milliseconds apart are one. */
const ECHO: number = 500;

/** The first signal asks the work to stop, and a later one ends the process. Returns how to stop listening. */
function watchSignals(stop: () => void): () => void {
  let first: number | undefined;
  const hear = (signal: NodeJS.Signals): void => {
    if (first === undefined) {
      first = performance.now();
      stop();
    } else if (performance.now() - first > ECHO) {
      unwatch();
      process.kill(process.pid, signal);
    }
  };
  const unwatch = (): void => {
    for (const signal of SIGNALS) process.off(signal, hear);
  };
  for (const signal of SIGNALS) process.on(signal, hear);
  return unwatch;
}

function explain(error: NodeJS.ErrnoException): string {
  if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return errorText(error);
  return 'Out of memory. Ask for less output, or set NODE_OPTIONS=--max-old-space-size=MEGABYTES.';
}

/** Has a request carried out, and meanwhile hears Ctrl-C, draws progress and writes the output. */
export async function supervise(workplace: Workplace, request: Request): Promise<Verdict> {
  const { stdout, stderr } = process;
  const { flags, command } = request;
  const signal = new SharedSignal();
  const unwritten = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const bar = stderr.isTTY && !flags.quiet && process.env.TERM !== 'dumb' ? new ProgressBar() : undefined;
  let lastWrite = Promise.resolve();
  let broken: NodeJS.ErrnoException | undefined;
  let verdict = 'badInput' as Verdict;

  // With no reader there is no point in going on, unless a report is still to be written.
  const abandoned = (): boolean => broken !== undefined && flags.report === undefined;

  function write(text: string, done: () => void): void {
    const finish = (error?: Error | null): void => {
      broken ??= error ?? undefined;
      if (abandoned()) signal.abort();
      Atomics.sub(unwritten, 0, 1);
      Atomics.notify(unwritten, 0);
      done();
    };
    if (broken) finish();
    else stdout.write(text, finish);
  }

  function note(line: string): void {
    bar?.hide();
    if (!abandoned()) stderr.write(`${printable(line)}\n`);
  }

  function hear(message: Message): void {
    if (message.type === 'progress') {
      if (!signal.aborted) bar?.update(message.progress);
    } else if (message.type === 'note') note(message.line);
    else if (message.type === 'settle') bar?.hide();
    else if (message.type === 'end') verdict = message.verdict;
    else {
      if (stdout.isTTY) bar?.hide();
      lastWrite = new Promise((resolve) => write(message.text, resolve));
    }
  }

  let interrupted = false;
  const unwatch = watchSignals(() => {
    interrupted = true;
    signal.abort();
    bar?.update({ text: 'Stopping. Press Ctrl-C again to quit at once.' });
  });
  if (command !== 'worker') bar?.update();
  const failure = await workplace(
    { request, signal: signal.memory, unwritten, showsProgress: bar !== undefined },
    hear,
  );
  if (failure) note(`homotrack: ${explain(failure)}`);
  bar?.hide();
  unwatch();
  await lastWrite;
  if (broken && !READER_GONE.includes(broken.code)) throw new Error(`Cannot write the output (${broken.message}).`);
  return verdict === 'cancelled' && !interrupted ? 'success' : verdict;
}
