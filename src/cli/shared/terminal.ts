import type { Signal } from '../../core/pacer.js';

/** Where long work stands. */
export interface Progress {
  /** From 0 to 1, if the end is known. */
  readonly share?: number;
  readonly text: string;
}

/** A subcommand's only link with the outside. */
export interface Terminal {
  /** Aborted by Ctrl-C, or when nobody reads the output any more. */
  readonly signal: Signal;
  /** Writes to standard output. It blocks while the reader is behind. */
  write(text: string): void;
  /** Writes a line to standard error. */
  note(line: string): void;
  /** Cheap to call often: `describe` runs only when the display is due to change. */
  progress(describe: () => Progress): void;
  /** Sends all that has been written, and takes the progress display away. */
  settle(): void;
}

/** Text for standard error. A control character in a name or a file would otherwise command the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\ufffd');
}

/** An error as the user sees it: with no stack trace, unless HOMOTRACK_DEBUG is set. */
export function errorText(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return process.env.HOMOTRACK_DEBUG ? (error.stack ?? error.message) : error.message;
}
