import { numberIn } from '../../src/batch/method-description.js';
import { describe } from '../../src/core/arguments.js';
import { listNames } from '../../src/core/phrases.js';
import { type ParameterValues, ParseError, parseSystem } from '../../src/index.js';

export function readNumber(text: string): number {
  const value = numberIn(text);
  if (value !== undefined && Number.isFinite(value)) return value;
  if (text.trim() === '') throw new RangeError('Give a number.');
  const hint = /\d,\d/.test(text) ? ' Write decimals with a point.' : '';
  throw new RangeError(`${describe(text.trim())} is not a finite number.${hint}`);
}

/** A number, or a formula in the constants. */
function readValue(text: string, parameters: ParameterValues): number {
  if (numberIn(text) !== undefined || /^\s*(?:[-\d]+,\d+\s*)?$/.test(text)) return readNumber(text);
  try {
    const formula = parseSystem(`value_ = ${text}`, { variables: ['value_'], parameters });
    const [negated, extra] = formula.evaluate([0]);
    if (Number.isFinite(negated) && extra === undefined) return 0 - negated;
  } catch (error) {
    // Its place would be in a text that the user never saw.
    if (!(error instanceof ParseError)) throw error;
  }
  throw new RangeError(
    `${describe(text.trim())} is neither a number nor a formula in the constants with a finite value.`,
  );
}

/** What stands between one assignment and the name that opens the next. */
const SEPARATOR: RegExp = /[,;\s](?=[\p{L}_][\p{L}\p{N}_]*(?:\[[-\d,]*\])?=)/u;

/** Reads `x = 1, y = 2*a`. */
function readAssignments(text: string, parameters: ParameterValues): Map<string, number> {
  const tidy = text
    .replace(/\s+/g, ' ')
    .replace(/ ?= ?/g, '=')
    .replace(/\[[-\d, ]*\]/g, (indices) => indices.replaceAll(' ', ''));
  const values = new Map<string, number>();
  for (const item of tidy.split(SEPARATOR).filter((part) => part.trim() !== '')) {
    const [name, value, extra] = item
      .trim()
      .replace(/ ?[,;]$/, '')
      .split('=');
    if (name === '' || value === undefined || extra !== undefined) {
      throw new RangeError(`${describe(item)} is not of the form name = value.`);
    }
    if (values.has(name)) throw new RangeError(`${name} is given twice.`);
    values.set(name, readValue(value, parameters));
  }
  return values;
}

/** What an unknown with no start is given. More equations are singular or undefined at 0. */
const GUESS: number = 1;

/**
 * Reads a start: `x = 1, y = 2`, where an array's name stands for its elements; the values in order; or one for all.
 * While equations are being typed the names seldom fit, so that gives warnings and no error.
 */
export function readStart(
  text: string,
  variables: readonly string[],
  parameters: ParameterValues,
): { start: number[]; warnings: string[] } {
  if (!text.includes('=') && text.trim() !== '') {
    const values = text
      .split(/[,;\s]+/)
      .filter(Boolean)
      .map(readNumber);
    if (values.length === 1 || values.length === variables.length) {
      return { start: variables.map((_, j) => values[j] ?? values[0]), warnings: [] };
    }
    throw new RangeError(`Give one number for each unknown (${listNames(variables)}), or one for all.`);
  }
  const values = readAssignments(text, parameters);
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
