/** How many characters of a long line are shown on each side of the caret. */
const CONTEXT: number = 50;
const LINE_BREAK: RegExp = /\r\n?|[\n\u0085\u2028\u2029]/g;

/** Control characters would let a text drive the terminal that shows it; invisible ones would shift the caret. */
function printable(text: string): string {
  return text
    .replace(/\t/g, ' ')
    .replace(/\p{Cf}/gu, '')
    .replace(/\p{Cc}/gu, '\ufffd');
}

/** The columns that a terminal gives to the text: none for an accent, two for an East Asian character. */
function displayWidth(text: string): number {
  const wide = text.match(/[\u3000-\u9fff\uac00-\ud7a3\uff01-\uff60]/g)?.length ?? 0;
  return [...text.replace(/\p{M}/gu, '')].length + wide;
}

/**
 * Equations that cannot be read, or could be read in two ways. The message gives the cause and the likely fix, and
 * shows the line with a caret under the place.
 */
export class ParseError extends Error {
  override readonly name: string = 'ParseError';
  /** The line, from 1. The entries of an array count as lines. */
  readonly line: number;
  /** The column, from 1, in UTF-16 code units. */
  readonly column: number;
  /** The cause and the likely fix, without the place. */
  readonly reason: string;

  /** Describes a fault at `offset` in `text`. */
  constructor(reason: string, text: string, offset: number) {
    let line = 1;
    let start = text.startsWith('\ufeff') && offset > 0 ? 1 : 0;
    let end = text.length;
    for (const found of text.matchAll(LINE_BREAK)) {
      if (found.index + found[0].length > offset) {
        end = found.index;
        break;
      }
      line++;
      start = found.index + found[0].length;
    }
    const from = Math.max(start, offset - CONTEXT);
    const to = Math.min(end, offset + CONTEXT);
    const before = (from > start ? '…' : '') + printable(text.slice(from, Math.min(offset, end)));
    const after = printable(text.slice(offset, to)) + (to < end ? '…' : '');
    const column = offset - start + 1;
    const caret = `${' '.repeat(displayWidth(before))}^`;
    super(`Line ${line}, column ${column}: ${printable(reason)}\n  ${before}${after}\n  ${caret}`);
    this.line = line;
    this.column = column;
    this.reason = printable(reason);
  }
}
