import { describe } from '../../core/arguments.js';
import { canonicalName } from '../../expression/syntax/characters.js';
import { type Box, type Domain, readDomain } from '../../systems/domain.js';
import { System } from '../../systems/system.js';
import { readNumber, splitList } from './values.js';

/** A name, as against a value such as `pi` or `2*pi`. */
const NAME: RegExp = /^(?:\*|(?!(?:inf(?:inity)?|pi|π)$)[\p{L}_][\p{L}\p{N}_]*(?:\[.*\])?)$/iu;

/** One inequality of `--domain`. */
interface Limit {
  readonly name: string;
  /** 0 for a lower bound, and 1 for an upper one. */
  readonly side: 0 | 1;
  readonly value: number | null;
  readonly strict: boolean;
}

/** Reads `--domain`, a list of bounds as they are written among equations: `x>0,-1<=r<=1,*>0`. */
export function readDomainFlag(text: string | undefined, variables: readonly string[] = []): Domain | undefined {
  return text === undefined ? undefined : domainOf(splitList(text).flatMap(readLimits), variables);
}

/** F with the bounds of `--domain`. Unlike the library's option, these may be strict. */
export function withDomainFlag(F: System, text: string | undefined): System {
  if (text === undefined) return F;
  const limits = splitList(text).flatMap(readLimits);
  const box = readDomain(F, domainOf(limits, F.variables));
  const onlyStrict = limits.map((limit) => (limit.strict ? limit : { ...limit, value: null }));
  const strict = readDomain(
    { variables: F.variables, statedDomain: () => undefined },
    domainOf(onlyStrict, F.variables),
  );
  for (let j = 0; box && strict && j < F.variableCount; j++) {
    box.atLeast(j, strict.lower[j], true);
    box.atMost(j, strict.upper[j], true);
  }
  return new System({ ...F.family, domain: (): Box | undefined => box }, F.parameterSet);
}

/** The strict bounds of `--domain` as lines of text, for a job, whose `domain` option cannot say that a bound is strict. */
export function strictBoundsAsText(F: System, text: string): string[] {
  const box = withDomainFlag(F, text).statedDomain();
  return F.variables.flatMap((name, j) => [
    ...(box?.lowerStrict[j] && Number.isFinite(box.lower[j]) ? [`${name} > ${box.lower[j]}`] : []),
    ...(box?.upperStrict[j] && Number.isFinite(box.upper[j]) ? [`${name} < ${box.upper[j]}`] : []),
  ]);
}

function domainOf(limits: readonly Limit[], variables: readonly string[]): Domain {
  const spellings = new Map(variables.map((name) => [canonicalName(name), name]));
  const domain = new Map<string, [number | null, number | null]>();
  for (const { name: typed, side, value } of limits) {
    const name = spellings.get(canonicalName(typed)) ?? typed;
    const interval = domain.get(name) ?? [null, null];
    if (value !== null) interval[side] = (side ? Math.min : Math.max)(value, interval[side] ?? value);
    domain.set(name, interval);
  }
  return Object.fromEntries(domain);
}

/** No bound is null, which survives JSON on the way to a worker. */
function boundOf(text: string): number | null {
  const value = readNumber('--domain', text);
  return Number.isFinite(value) ? value : null;
}

function readLimits(item: string): Limit[] {
  // Sides and signs alternate.
  const parts = item.split(/([<>]=?|[≤≥])/).map((part) => part.trim());
  const place = parts.length === 3 && NAME.test(parts[0]) ? 0 : 2;
  if (![3, 5].includes(parts.length) || !NAME.test(parts[place]) || parts.includes('')) {
    throw new Error(`--domain needs bounds such as 'x>0', '-1<=r<=1' or '*>0', in quotes, but has ${describe(item)}.`);
  }
  return [place - 1, place + 1]
    .filter((at) => at in parts)
    .map((at) => ({
      name: parts[place],
      side: /[<≤]/.test(parts[at]) === at > place ? 1 : 0,
      value: boundOf(parts[2 * at - place]),
      strict: /^[<>]$/.test(parts[at]),
    }));
}
