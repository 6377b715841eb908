import { setTimeout as sleep } from 'node:timers/promises';
import { startWorker } from '../../batch/queue/worker.js';
import { optionalNumber } from '../input/values.js';
import type { Printer } from '../output/printer.js';
import type { Request } from '../shared/request.js';
import { readAddress } from './run-job.js';

/** Milliseconds between looks at the signal. */
const POLL: number = 100;
/** This much of a job's id tells it from others in a log. */
const SHORT_ID: number = 8;

export async function workerCommand({ flags }: Request, printer: Printer): Promise<undefined> {
  const { terminal } = printer;
  let lastFault: string | undefined;
  const worker = await startWorker({
    ...readAddress(flags),
    threads: optionalNumber('--threads', flags.threads),
    lease: optionalNumber('--lease', flags.lease),
    onChunk({ job, first, end }): void {
      lastFault = undefined;
      printer.remark(`Job ${job.slice(0, SHORT_ID)}: tracked paths ${first} to ${end - 1}.`);
    },
    onError({ message }): void {
      // A lost connection fails in the same way at every attempt to make it again.
      if (message !== lastFault) terminal.note(`homotrack: ${message}`);
      lastFault = message;
    },
  });
  printer.remark('Ready for jobs. Ctrl-C stops this worker.');
  while (!terminal.signal.aborted) await sleep(POLL);
  printer.remark('Stopping after the chunks in hand. Ctrl-C again leaves them to other workers.');
  await worker.close();
}
