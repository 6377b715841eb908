import { numberIn } from '../../batch/method-description.js';
import { describe } from '../../core/arguments.js';
import { ParseError } from '../../expression/parse-error.js';
import { canonicalName } from '../../expression/syntax/characters.js';
import { parseSystem } from '../../systems/parse.js';

/** A range in `--at` may stand for this many values. */
const MAX_RANGE: number = 1_000_000;
/** A range's values are rounded to this many digits, so that 0:0.1:1 holds 0.3 and not its neighbour. */
const RANGE_DIGITS: number = 15;

/** Splits a list at commas, semicolons and line ends, except inside brackets, as in `u[2,5]=atan2(1,2)`. */
export function splitList(text: string): string[] {
  const items: string[] = [];
  let depth = 0;
  let from = 0;
  for (const { 0: mark, index } of `${text}\n`.matchAll(/[,;\r\n()[\]]/g)) {
    if ('(['.includes(mark)) depth++;
    else if (')]'.includes(mark)) depth--;
    else if (depth <= 0 || index === text.length) {
      items.push(text.slice(from, index).trim());
      from = index + 1;
    }
  }
  return items.filter((item) => item !== '');
}

/** A number, `inf`, or a constant expression such as `pi/2`. `flag` is for messages. */
export function readNumber(flag: string, text: string): number {
  const plain = numberIn(text);
  if (plain !== undefined) return plain;
  const fault = `${flag} needs a number, but has ${describe(text)}.`;
  if (/^\s*[+-]?\d+,\d+(e[+-]?\d+)?\s*$/i.test(text)) throw new Error(`${fault} Write a decimal point, not a comma.`);
  // The parser wants an unknown. This one is added to the value, and is zero.
  const zero = '_zero';
  try {
    const F = parseSystem([`${zero} + (${text})`], { variables: [zero] });
    const [value] = F.evaluate([0]);
    if (F.equationCount === 1 && Number.isFinite(value) && !text.includes('=')) return value;
  } catch (error) {
    if (!(error instanceof ParseError || error instanceof TypeError)) throw error;
  }
  throw new Error(fault);
}

export function optionalNumber(flag: string, text: string | undefined): number | undefined {
  return text === undefined ? undefined : readNumber(flag, text);
}

export function readSeedFlag(text: string | undefined): number | string | undefined {
  return text === undefined ? undefined : (numberIn(text) ?? text);
}

function readRange(flag: string, text: string): number[] {
  const [first, step, last, extra] = text.split(':').map((part) => readNumber(flag, part));
  const steps = Math.floor(Number(((last - first) / step).toPrecision(RANGE_DIGITS - 3)));
  if (extra !== undefined || !(steps >= 0 && steps < MAX_RANGE)) {
    throw new Error(
      `${flag} needs FIRST:STEP:LAST, with a step that reaches LAST in under a million, but has ${describe(text)}.`,
    );
  }
  const size = Math.max(Math.abs(first), Math.abs(last)) || 1;
  const decimals = Math.min(Math.max(RANGE_DIGITS - Math.ceil(Math.log10(size)), 0), 100);
  return Array.from({ length: steps + 1 }, (_, k) => {
    const value = first + k * step;
    if (k === steps && Math.abs(value - last) < 1e-9 * Math.abs(step)) return last;
    return k === 0 || decimals === 100 ? value : Number(value.toFixed(decimals)) + 0;
  });
}

/** A list of numbers and ranges FIRST:STEP:LAST. */
export function readNumbers(flag: string, text: string): number[] {
  return splitList(text).flatMap((item) => (item.includes(':') ? readRange(flag, item) : readNumber(flag, item)));
}

/** A list such as `x=1,y=2`, by name as typed. */
export function readAssignments(flag: string, text: string): Map<string, number> {
  const values = new Map<string, number>();
  const seen = new Set<string>();
  const items = splitList(text);
  for (const [k, item] of items.entries()) {
    const at = item.indexOf('=');
    if (at <= 0) {
      const comma = k > 0 && /\d$/.test(items[k - 1]) && /^\d+(e[+-]?\d+)?$/i.test(item);
      const advice = comma ? ` If "${items[k - 1]},${item}" has a decimal comma, write a point.` : '';
      throw new Error(`${flag} needs NAME=VALUE, but has ${describe(item)}.${advice}`);
    }
    const name = item.slice(0, at).trim();
    if (seen.has(canonicalName(name))) throw new Error(`${flag} gives ${name} twice.`);
    seen.add(canonicalName(name));
    values.set(name, readNumber(`${flag} ${name}`, item.slice(at + 1)));
  }
  return values;
}
