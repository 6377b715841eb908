import { CommanderError } from 'commander';
import { readRequest } from './input/read-request.js';
import { parseCommandLine } from './program.js';
import type { Workplace } from './shared/messages.js';
import { EXIT } from './shared/request.js';
import { errorText, printable } from './shared/terminal.js';
import { supervise } from './supervisor.js';
import { workplaceFor } from './workplace.js';

/** Runs the command, and returns its exit code. `thread` is one that has been started for it already. */
export async function main(args: readonly string[], thread?: Workplace): Promise<number> {
  // A failed write is dealt with where it is made; unheard, it would also end the process with a stack trace.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', (): void => {});
  try {
    const request = await readRequest(parseCommandLine(args));
    return EXIT[await supervise(thread ?? workplaceFor(request), request)];
  } catch (error) {
    // Commander has printed its own message, or the help.
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
    process.stderr.write(`homotrack: ${printable(errorText(error))}\n`);
    return EXIT.badInput;
  }
}
