import { writeFile } from 'node:fs/promises';
import { numberIn } from '../../batch/method-description.js';
import { counted } from '../../core/phrases.js';
import { fileFault } from '../shared/file-fault.js';
import type { Flags } from '../shared/request.js';
import { printable, type Terminal } from '../shared/terminal.js';
import type { Answer, Cell } from './answer.js';
import { csvLine } from './csv.js';
import { jsonLine, jsonPieces } from './json.js';
import { inCommandTerms } from './wording.js';

/** Of JSON and NDJSON. It changes only if a field is removed or changes its meaning. */
const VERSION: number = 1;
/** Enough to tell any two numbers apart. */
const MAX_DIGITS: number = 17;

/** A job of many paths may have a warning for each. */
const MAX_WARNINGS: number = 10;

/** No flag silences these, since the answer may be another than was meant. */
function warningLines({ result, warnings = (result as Pick<Answer, 'warnings'>).warnings ?? [] }: Answer): string[] {
  const lines = [...new Set(warnings.map(({ message }) => `warning: ${inCommandTerms(message)}`))];
  const more = lines.length - MAX_WARNINGS;
  return more > 0 ? [...lines.slice(0, MAX_WARNINGS), `${counted(more, 'more warning')}: see --json.`] : lines;
}

async function reportOf({ report, charts }: Answer, file: string): Promise<string> {
  const library = await import('../../report/index.js');
  if (!charts || !/\.svg$/i.test(file)) return report?.(library) ?? '';
  const { chartSheet } = await import('../../report/page/sheet.js');
  return `${chartSheet(charts(library))}\n`;
}

/** Writes events and results in the format that was asked for. */
export class Printer {
  /** Significant digits in tables. */
  readonly digits: number;

  constructor(
    private readonly flags: Flags,
    readonly terminal: Terminal,
  ) {
    this.digits = numberIn(flags.digits ?? '10') ?? 0;
    if (!Number.isInteger(this.digits) || this.digits < 1 || this.digits > MAX_DIGITS) {
      throw new Error(`--digits must be a whole number from 1 to ${MAX_DIGITS}, but is "${flags.digits}".`);
    }
    if (flags.iterations && !flags.ndjson) throw new Error('--iterations needs --ndjson.');
    if (flags.report === '' || flags.report?.startsWith('-')) {
      throw new Error(`--report needs the name of a file, such as out.html, but has "${flags.report}".`);
    }
  }

  /** Says something that is worth knowing but is not the result. */
  remark(line: string): void {
    if (!this.flags.quiet) this.terminal.note(line);
  }

  /** Writes an event, if the format is NDJSON. */
  event(event: object): void {
    if (this.flags.ndjson) this.terminal.write(`${jsonLine({ version: VERSION, ...event })}\n`);
  }

  /** Writes a row, if the format is CSV. */
  row(cells: readonly Cell[]): void {
    if (this.flags.csv) this.terminal.write(csvLine(cells));
  }

  /** Prints the answer, and only then attempts the report. */
  async print(answer: Answer): Promise<void> {
    const { terminal, flags } = this;
    const result = { version: VERSION, ...answer.result };
    terminal.settle();
    if (flags.ndjson) this.event({ type: 'end', result, ...answer.ending });
    else if (flags.json) {
      for (const piece of jsonPieces(result)) terminal.write(piece);
      terminal.write('\n');
    } else if (flags.csv) {
      for (const row of answer.rows?.() ?? []) this.row(row);
      if (answer.complaint) terminal.note(inCommandTerms(answer.complaint));
      for (const line of warningLines(answer)) terminal.note(line);
    } else
      terminal.write(
        `${[...answer.text(), printable(warningLines(answer).join('\n'))].filter(Boolean).join('\n\n')}\n`,
      );
    terminal.settle();
    if (flags.report === undefined || !answer.report) return;
    try {
      await writeFile(flags.report, await reportOf(answer, flags.report));
    } catch (error) {
      throw new Error(`Cannot write the report to ${flags.report}: ${fileFault(error)}.`);
    }
    this.remark(`Wrote ${flags.report}`);
  }
}
