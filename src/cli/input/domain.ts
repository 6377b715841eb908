import { describe } from '../../core/arguments.js';
import { canonicalName } from '../../expression/syntax/characters.js';
import type { Domain } from '../../systems/domain.js';
import { readNumber, splitList } from './values.js';

/** Reads `--domain`: items such as `x>0`, `-1<r<1`, `*>=0` and `x=0:10`. Each bound is part of the domain. */
export function readDomainFlag(text: string | undefined, variables: readonly string[] = []): Domain | undefined {
  if (text === undefined) return undefined;
  const spellings = new Map(variables.map((name) => [canonicalName(name), name]));
  const domain = new Map<string, [number | null, number | null]>();
  for (const item of splitList(text)) {
    const [typed, lower, upper] = readItem(item);
    const name = spellings.get(canonicalName(typed)) ?? typed;
    const [low, high] = domain.get(name) ?? [null, null];
    domain.set(name, [boundOf(lower) ?? low, boundOf(upper) ?? high]);
  }
  return Object.fromEntries(domain);
}

/** No bound is null, which survives JSON on the way to a worker. */
function boundOf(text: string | undefined): number | null {
  const value = text ? readNumber('--domain', text) : Infinity;
  return Number.isFinite(value) ? value : null;
}

function readItem(item: string): [name: string, lower?: string, upper?: string] {
  const range = /^([^<>=:]+)=([^:]*):([^:]*)$/.exec(item);
  if (range) return [range[1].trim(), range[2].trim(), range[3].trim()];
  const rising = item.split(/<=?|≤/);
  const falling = item.split(/>=?|≥/);
  const sides = (rising.length > 1 ? rising : falling.reverse()).map((side) => side.trim());
  const isName = (side: string): boolean =>
    /^(?:\*|(?!(?:inf(?:inity)?|pi)$)[\p{L}_][\p{L}\p{N}_]*(?:\[.*\])?)$/iu.test(side);
  if (rising.length > 1 !== falling.length > 1 && !sides.includes('')) {
    if (sides.length === 3) return [sides[1], sides[0], sides[2]];
    if (sides.length === 2 && isName(sides[0])) return [sides[0], undefined, sides[1]];
    if (sides.length === 2 && isName(sides[1])) return [sides[1], sides[0]];
  }
  throw new Error(`--domain needs bounds such as 'x>0', '-1<r<1' or '*>0', in quotes, but has ${describe(item)}.`);
}
