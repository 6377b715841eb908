import { ParseError } from '../expression/parse-error.js';
import { rootsCommand } from './commands/roots.js';
import { solveCommand } from './commands/solve.js';
import { trackCommand } from './commands/track.js';
import type { Answer } from './output/answer.js';
import { Printer } from './output/printer.js';
import { inCommandTerms } from './output/wording.js';
import type { Request, Verdict } from './shared/request.js';
import { errorText, type Terminal } from './shared/terminal.js';

/** A subcommand. It returns what to print, or nothing if it has succeeded with no result. */
type Subcommand = (request: Request, printer: Printer) => Answer | Promise<Answer | undefined>;

/** Those that can be over in a moment are in the file whose compiled code is kept. The others load what they use. */
const SUBCOMMANDS: Readonly<Record<Request['command'], () => Promise<Subcommand>>> = {
  solve: async () => solveCommand,
  track: async () => trackCommand,
  roots: async () => rootsCommand,
  compare: async () => (await import('./commands/compare.js')).compareCommand,
  batch: async () => (await import('./commands/batch.js')).batchCommand,
  worker: async () => (await import('./commands/worker.js')).workerCommand,
  list: async () => (await import('./commands/list.js')).listCommand,
};

function complaint(error: unknown, { command, input }: Request): string {
  // A job's fields have the library's names, so there the library's messages are right as they stand.
  if (command === 'batch') return errorText(error);
  // Later lines quote the user's text, with a caret that is no help under an empty line.
  const text = errorText(error)
    .replace(/^.*/, (line) => inCommandTerms(line))
    .replace(/\n\s*\n\s*\^$/, '');
  if (!(error instanceof ParseError) || !input) return text;
  const advice = '\nThe file is not Unicode, and was read as Windows-1252. Save it as UTF-8, or give --encoding.';
  return `${input.name}: ${text}${input.guessed ? advice : ''}`;
}

/** Carries out a request. It never throws. */
export async function execute(request: Request, terminal: Terminal): Promise<Verdict> {
  try {
    const printer = new Printer(request.flags, terminal);
    const answer = await (await SUBCOMMANDS[request.command]())(request, printer);
    if (answer) await printer.print(answer);
    return answer?.verdict ?? 'success';
  } catch (error) {
    terminal.note(`homotrack: ${complaint(error, request)}`);
    return 'badInput';
  }
}
