import { builtIn } from './functions.js';

export const DECIMAL_COMMA: string =
  'This looks like a decimal comma. Write a decimal point and no thousands separator, as in 1234.5.';
export const ONE_POINT: string = 'A number has one decimal point, no thousands separator, and a whole exponent.';
export const RATE: string =
  "A rate stands alone on the left, as in x' = -x/tau or dx/dt = -x/tau. For a quotient, declare both names.";
export const NO_EQUATIONS: string = 'There are no equations. Write at least one, such as x^2 = 2.';
export const TITLE: string = 'If this line is a title or a note, start it with # to make it a comment.';

const CHARACTER_HINTS: readonly (readonly [string, string])[] = [
  ['|', 'For an absolute value, write abs(x).'],
  ['"“”‘`\'′’', 'Leave out the quotes.'],
  ['%', 'For a percentage, divide by 100. Start a comment with #.'],
  ['!', 'For a factorial, write gamma(n + 1). Start a comment with #.'],
  [':', 'Leave out labels. Write := in a definition, and a range as 1..n.'],
  ['\\$', 'LaTeX is not read. Write a/b, sqrt(x) and x^(n + 1).'],
  ['.', 'For a product, write *, and for a power, ^. A function needs no prefix: write sin(x).'],
  ['°', 'Angles are in radians: multiply by pi/180.'],
  ['½⅓⅔¼¾', 'Write a fraction as (1/2).'],
  ['±∓', 'Choose one sign, or square both sides.'],
  ['∞', 'Every number must be finite.'],
  ['&', 'Separate equations with ; or a new line. Join conditions with "and".'],
  ['\u0000\ufffd', 'The text seems to have been decoded with the wrong encoding. Save it as UTF-8.'],
];

/** Why a character is refused, and what to write in its place. */
export function unexpectedCharacter(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  const code = `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /[\p{C}\p{M}]/u.test(character) ? code : `"${character}"`;
  const otherwise = /\p{Lm}/u.test(character) ? 'Write a power with ^.' : 'Remove it, or start a comment with #.';
  const hint = CHARACTER_HINTS.find(([characters]) => characters.includes(character))?.[1] ?? otherwise;
  return `Unexpected character ${shown}. ${hint}`;
}

/** Whether a line reads more like prose than like an equation. */
export function looksLikeTitle(line: string): boolean {
  if (/[=*^+]/.test(line)) return /^\s*(={3}|\*{3})/.test(line);
  return /^\s*-{3}/.test(line) || (line.match(/\p{L}{3,}/gu) ?? []).some((word) => !builtIn(word));
}

/** Insertions, deletions, replacements and swaps of neighbours that turn a into b. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}

/** Pairs of characters compared in search of a suggestion, so that an error among a million names still comes soon. */
const SUGGESTION_BUDGET: number = 10_000_000;

/** The candidate that `name` is most likely a slip for, if any is close. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bound = Math.min(name.length, name.length > 4 ? 3 : 2);
  let budget = SUGGESTION_BUDGET;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= bound) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bound) {
      best = candidate;
      bound = distance;
    }
    budget -= name.length * candidate.length;
    if (budget < 0) break;
  }
  return best;
}

/** Letters that are taken for an argument after a function's name, even where they appear nowhere else. */
const USUAL_ARGUMENT: RegExp = /^[xyzθ]$/;

/** Writes `name` as a product of other known names (`xy` as x*y), or as a call (`sinx` as sin(x)), if it can be. */
export function unglue(name: string, isKnown: (part: string) => boolean): string | undefined {
  if (/π\p{L}|\p{L}π/u.test(name)) return name.split(/(π)/).filter(Boolean).join('*');
  // A second part starts with a letter, which rules out x1, x2, … at once.
  if (!/^.+[^\d_]/.test(name)) return undefined;
  const products: (string | undefined)[] = [''];
  let call: string | undefined;
  for (let start = 0; start < name.length; start++) {
    const head = products[start];
    if (head === undefined) continue;
    for (let end = start + 1; end <= name.length - (start === 0 ? 1 : 0); end++) {
      const part = name.slice(start, end);
      const times = head && `${head}*`;
      if (isKnown(part)) products[end] ??= times + part;
      else if (builtIn(part)) {
        const argument = name.slice(end).replace(/^\d+/, '');
        if (isKnown(argument) || USUAL_ARGUMENT.test(argument)) call = `${times}${part}(${name.slice(end)})`;
      }
    }
  }
  return call ?? products[name.length];
}
