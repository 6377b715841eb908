import { Op } from '../operations.js';
import { builtIn } from './functions.js';

/** The kinds of token. */
export const Token = {
  End: 0,
  Newline: 1,
  Semicolon: 2,
  Number: 3,
  Name: 4,
  Plus: 5,
  Minus: 6,
  Times: 7,
  Divide: 8,
  Caret: 9,
  Equals: 10,
  Open: 11,
  Close: 12,
  Comma: 13,
  Root: 14,
  Superscript: 15,
  Space: 16,
  Other: 17,
  Prime: 18,
  Define: 19,
  Compare: 20,
  Range: 21,
} as const;

export const SUPERSCRIPT_DIGITS: string = '⁰¹²³⁴⁵⁶⁷⁸⁹';

const SPELLINGS: readonly (readonly [number, string])[] = [
  [Token.Newline, '\n\r\u0085\u2028\u2029'],
  [Token.Semicolon, ';；\u037e'],
  [Token.Number, '0123456789.'],
  [Token.Plus, '+＋'],
  [Token.Minus, '-−–—‐‑‒﹣－'],
  // U+2062 is the "invisible times" that comes with text copied from MathML.
  [Token.Times, '*×·⋅∙•∗＊✕\u2062'],
  [Token.Divide, '/÷∕⁄／'],
  [Token.Caret, '^ˆ＾'],
  [Token.Equals, '=＝'],
  [Token.Open, '([{（'],
  [Token.Close, ')]}）'],
  [Token.Comma, ',，'],
  [Token.Prime, "'′’"],
  [Token.Define, '≔'],
  [Token.Compare, '<>≤≥≠'],
  [Token.Root, '√∛'],
  [Token.Superscript, `${SUPERSCRIPT_DIGITS}⁺⁻`],
];

const SPACE: RegExp = /[\s\u00ad\u200b-\u200f\u2060\u2061]/;
const INVISIBLE: RegExp = /\u00ad|[\u200b-\u200f]|\u2060|\ufeff/g;
/** Unicode counts raised letters as letters, but in eˣ the reader sees a power. */
const RAISED_LETTER: RegExp = /[ªºʰ-ʸˆˠ-ˤᴬ-ᵡᶛ-ᶿⁱⁿ]/u;
const NAME_START: RegExp = /[\p{L}_∆]/u;
const NAME_PART: RegExp = /[\p{M}\d₀-₉]/u;

/** The kind of token that a character starts. */
export function classify(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  for (const [kind, characters] of SPELLINGS) if (characters.includes(character)) return kind;
  if (SPACE.test(character)) return Token.Space;
  return NAME_START.test(character) && !RAISED_LETTER.test(character) ? Token.Name : Token.Other;
}

/** The operation of a token that compares. */
export function comparisonOf(token: string): number {
  if (token === '<' || token === '>') return token === '<' ? Op.Less : Op.Greater;
  if (/[<>≤≥]/.test(token)) return /[<≤]/.test(token) ? Op.AtMost : Op.AtLeast;
  return /[!≠]/.test(token) ? Op.Unequal : Op.Equal;
}

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

function isAsciiNamePart(code: number): boolean {
  const lower = code | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || isDigit(code) || code === 0x5f;
}

const INDEX: RegExp = /\[-?\d{1,15}(?:,-?\d{1,15}){0,9}\]/y;

/** Where the name that starts at `start` ends. It takes in indices such as [3], and stops soon after `limit`. */
export function endOfName(text: string, start: number, limit: number): number {
  let end = start;
  while (end < text.length && end <= limit) {
    const code = text.charCodeAt(end);
    if (isAsciiNamePart(code)) end++;
    else if (code === 0x5b) {
      INDEX.lastIndex = end;
      // Sqrt[2] is a call.
      if (!INDEX.test(text) || builtIn(text.slice(start, end))) break;
      end = INDEX.lastIndex;
    } else if (code < 0x80) break;
    else {
      const codePoint = text.codePointAt(end) ?? code;
      const character = String.fromCodePoint(codePoint);
      if (classify(codePoint) !== Token.Name && !NAME_PART.test(character) && visible(character)) break;
      end += character.length;
    }
  }
  return end;
}

export function visible(text: string): string {
  return text.replace(INVISIBLE, '');
}

/** One spelling for names that a reader takes to be the same: x₁ and x1, 𝑥 and x, the micro sign and μ. */
export function canonicalName(name: string): string {
  if (!/[^ -~]/.test(name)) return name;
  // Writers use the variant Greek letters as symbols of their own.
  return visible(name)
    .replace(/∆/g, 'Δ')
    .replace(/[^ϕϑϵϱϖ]+/g, (part) => part.normalize('NFKC'));
}
