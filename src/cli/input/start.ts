import { numberIn } from '../../batch/method-description.js';
import { listNames } from '../../core/phrases.js';
import { canonicalName } from '../../expression/syntax/characters.js';
import { familyOf } from '../../systems/domain.js';
import type { Request } from '../shared/request.js';
import { readAssignments, readNumber, splitList } from './values.js';

/** In a start, the name that stands for all the unknowns that are not named. */
export const OTHERS: string = '*';

/** A start as typed: by name, or in the order of the unknowns. */
export type TypedStart = Map<string, number> | number[];

export function readTypedStart({ flags, startFile }: Request): TypedStart | undefined {
  const text = startFile?.text.replace(/#.*/g, '') ?? flags.start;
  if (text === undefined) return undefined;
  if (text.includes('=')) return readAssignments('--start', text);
  const items = splitList(text.trim().replace(/^\[(.*)\]$/s, '$1')).flatMap((item) => {
    const words = item.split(/\s+/);
    return words.every((word) => numberIn(word) !== undefined) ? words : item;
  });
  return items.map((item) => readNumber('--start', item));
}

function byPosition(values: readonly number[], variables: readonly string[]): number[] {
  if (values.length === 1) return variables.map(() => values[0]);
  if (values.length === variables.length) return [...values];
  const advice = values.length > variables.length ? ' Decimals take a point, not a comma.' : '';
  const wanted = variables.length === 1 ? 'is 1 unknown' : `are ${variables.length} unknowns`;
  throw new Error(`--start has ${values.length} values, but there ${wanted} (${listNames(variables)}).${advice}`);
}

function byName(values: Map<string, number>, variables: readonly string[], fallback?: ArrayLike<number>): number[] {
  const places = new Map(variables.map((name, j) => [canonicalName(name), j]));
  const families = new Set(variables.map(familyOf));
  const x = variables.map(
    (name, j): number | undefined => values.get(familyOf(name)) ?? values.get(OTHERS) ?? fallback?.[j],
  );
  for (const [name, value] of values) {
    const place = places.get(canonicalName(name));
    if (place !== undefined) x[place] = value;
    else if (name !== OTHERS && !families.has(name)) {
      throw new Error(`--start gives "${name}", which is not an unknown. The unknowns are: ${listNames(variables)}.`);
    }
  }
  const missing = variables.filter((_, j) => x[j] === undefined);
  if (missing.length === 0) return x as number[];
  throw new Error(
    `--start has no value for ${listNames(missing)}. Add one, or for a constant use --set ${missing[0]}=VALUE.`,
  );
}

/** The start as a vector. `fallback` has values for the unknowns that a start by name leaves out. */
export function resolveStart(start: TypedStart, variables: readonly string[], fallback?: ArrayLike<number>): number[] {
  const x = Array.isArray(start) ? byPosition(start, variables) : byName(start, variables, fallback);
  const infinite = x.findIndex((value) => !Number.isFinite(value));
  if (infinite >= 0) throw new Error(`--start needs finite values, but ${variables[infinite]} is ${x[infinite]}.`);
  return x;
}

export function missingStart(variables: readonly string[]): Error {
  return new Error(`Give a start, such as --start ${variables[0]}=1. The unknowns are: ${listNames(variables)}.`);
}
