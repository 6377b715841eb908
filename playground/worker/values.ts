import { numberIn } from '../../src/batch/method-description.js';
import { describe } from '../../src/core/arguments.js';
import { listNames } from '../../src/core/phrases.js';

export function readNumber(text: string): number {
  const value = numberIn(text);
  if (value !== undefined && Number.isFinite(value)) return value;
  if (text.trim() === '') throw new RangeError('Give a number.');
  const hint = /\d,\d/.test(text) ? ' Write decimals with a point.' : '';
  throw new RangeError(`${describe(text.trim())} is not a finite number.${hint}`);
}

function itemsOf(text: string): string[] {
  return text
    .replace(/\s*=\s*/g, '=')
    .replace(/\[[^\]]*\]/g, (indices) => indices.replace(/\s/g, ''))
    .split(/[;\s]+|,(?![\d,-]*\])/)
    .filter(Boolean);
}

/** Reads `a = 1, b = 2`. */
function readAssignments(text: string): Map<string, number> {
  const values = new Map<string, number>();
  for (const item of itemsOf(text)) {
    const [name, ...value] = item.split('=');
    if (name === '' || value.length === 0) {
      throw new RangeError(`${describe(item)} is not of the form name = number. Write decimals with a point.`);
    }
    if (values.has(name)) throw new RangeError(`${name} is given twice.`);
    values.set(name, readNumber(value.join('=')));
  }
  return values;
}

/** What an unknown with no start is given. More equations are singular or undefined at 0. */
const GUESS: number = 1;

/**
 * Reads a start: `x = 1, y = 2`, where an array's name stands for its elements; the values in order; or one for all.
 * While equations are being typed the names seldom fit, so that gives warnings and no error.
 */
export function readStart(text: string, variables: readonly string[]): { start: number[]; warnings: string[] } {
  if (!text.includes('=') && text.trim() !== '') {
    const values = itemsOf(text).map(readNumber);
    if (values.length === 1 || values.length === variables.length) {
      return { start: variables.map((_, j) => values[j] ?? values[0]), warnings: [] };
    }
    throw new RangeError(`Give one number for each unknown (${listNames(variables)}), or one for all.`);
  }
  const values = readAssignments(text);
  const arrayOf = (name: string): string => name.split('[')[0];
  const known = new Set([...variables, ...variables.map(arrayOf)]);
  const strangers = [...values.keys()].filter((name) => !known.has(name));
  const given = variables.map((name) => values.get(name) ?? values.get(arrayOf(name)));
  const missing = variables.filter((_, j) => given[j] === undefined);
  const warnings = [
    ...(missing.length > 0 ? [`Start has no value for ${listNames(missing)}, so ${GUESS} was tried.`] : []),
    ...(strangers.length > 0 ? [`Start names what is not an unknown: ${listNames(strangers)}.`] : []),
  ];
  return { start: given.map((value) => value ?? GUESS), warnings };
}
