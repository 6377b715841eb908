import { formatLimit, LIMITS } from '../limits.js';
import { ParseError } from '../parse-error.js';

/** One statement of a file, with its continuation lines joined and its array index filled in. */
export interface Line {
  readonly text: string;
  readonly offset: number;
  /** Whether the text stands in the file as it is, so that a place in it is a place there. */
  readonly verbatim: boolean;
}

const PHYSICAL_LINE: RegExp = /[^\n\r]*(?:\r\n?|\n|$)/g;
const COMMENT: RegExp = /^[#"]/;
const DONE: RegExp = /^d(?:o|on|one)?(?:\s*$|\s*#|\s+[^\s=])/i;
const ARRAY: RegExp = /\[\s*(\d+)\s*\.\.\s*(\d+)\s*\]/;
const INDEX: RegExp = /^\[\s*(?:(\d+)|j\s*(?:([-+*])\s*(\d+)\s*)?)\]$/i;
const INTEGRAL: RegExp = /(?<!\w)int\s*[[{]/i;

/** An error at a place in a line, or at its start if the line has been rewritten. */
export function faultAt(file: string, line: Line, reason: string, column: number = 0): ParseError {
  return new ParseError(reason, file, line.offset + (line.verbatim ? column : 0));
}

/** A backslash drops the rest of its line and joins the next, even in a comment. */
function* joinedLines(file: string): Generator<Line> {
  let open: Line | undefined;
  let swallows: Line | undefined;
  for (const { 0: whole, index } of file.matchAll(PHYSICAL_LINE)) {
    const own = { text: whole.trim(), offset: index + whole.length - whole.trimStart().length, verbatim: true };
    if (swallows && own.text !== '' && !COMMENT.test(own.text)) {
      throw faultAt(
        file,
        swallows,
        'For XPPAUT, the \\ in this comment makes the next line part of it. Remove the \\.',
      );
    }
    const cut = own.text.indexOf('\\');
    const kept = cut < 0 ? own.text : own.text.slice(0, cut);
    const line: Line = open ? { ...open, text: open.text + kept, verbatim: false } : { ...own, text: kept };
    swallows = !open && cut >= 0 && cut < own.text.length - 1 && COMMENT.test(own.text) ? own : undefined;
    open = cut < 0 || swallows ? undefined : line;
    if (!open) yield line;
  }
  if (open) yield open;
}

function withIndex(file: string, line: Line, j: number | undefined): Line {
  const text = line.text.replace(ARRAY, '[j]').replace(/\[[^[\]]*\]/g, (index, column: number) => {
    const [found, number, sign, operand = 0] = INDEX.exec(index) ?? [];
    if (!found)
      throw faultAt(file, line, `XPPAUT takes [j], [j+1], [j-1], [j*2] or [3] as an index, not ${index}.`, column);
    if (number) return String(Number(number));
    if (j === undefined) throw faultAt(file, line, "This [j] has no range. Write one, as in x[1..9]' = x[j].", column);
    return String(sign === '*' ? j * Number(operand) : sign === '-' ? j - Number(operand) : j + Number(operand));
  });
  if (text.includes('[')) throw faultAt(file, line, 'This line has a [ that is never closed.');
  return text === line.text ? line : { ...line, text, verbatim: false };
}

/** The statements of a file up to `done`, with arrays written out. Comments, `aux` and `set` lines are left out. */
export function readLines(file: string): Line[] {
  const lines: Line[] = [];
  let characters = 0;
  const add = (templates: readonly Line[], head: Line): void => {
    const range = ARRAY.exec(head.text)?.slice(1).map(Number);
    const [first, last] = range ?? [0, 0];
    if (last < first) throw faultAt(file, head, 'This range runs backwards.');
    const count = last - first + 1;
    characters += count * templates.reduce((sum, { text }) => sum + text.length, 0);
    if (
      !(Math.max(last, lines.length + count * templates.length) <= LIMITS.odeStatements) ||
      characters > LIMITS.odeCharacters
    ) {
      const limits = `${formatLimit(LIMITS.odeStatements)} statements or ${formatLimit(LIMITS.odeCharacters)} characters`;
      throw faultAt(file, head, `With its arrays written out, the file is over the limit of ${limits}.`);
    }
    for (let j = first; j <= last; j++) for (const line of templates) lines.push(withIndex(file, line, range && j));
  };
  let block: { head: Line; body: Line[] } | undefined;
  for (const joined of joinedLines(file)) {
    if (/^#include\s+\S+$/.test(joined.text))
      throw faultAt(file, joined, 'Other files are not read. Paste this one in.');
    if (DONE.test(joined.text)) break;
    if (joined.text === '' || COMMENT.test(joined.text) || /^(?:aux?|set?)\s+[^\s=]/i.test(joined.text)) continue;
    const line = { ...joined, text: joined.text.split('#', 1)[0].trimEnd() };
    if (INTEGRAL.test(line.text)) throw faultAt(file, line, unsupported('Integrals'), line.text.search(INTEGRAL));
    if (line.text[0] === '%') {
      if (block) add(block.body, block.head);
      block = ARRAY.test(line.text) ? { head: line, body: [] } : undefined;
    } else if (!block) add([line], line);
    else if (ARRAY.test(line.text)) throw faultAt(file, line, 'A line in a % block cannot have a range of its own.');
    else block.body.push(line);
  }
  if (block) throw faultAt(file, block.head, 'This block is never closed. End it with a line that holds only %.');
  return lines;
}

export function unsupported(what: string): string {
  return `${what} are not supported: only autonomous ordinary differential equations are read.`;
}
