import { counted } from './phrases.js';

/** A short account of a value, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (value instanceof Promise) return 'a promise';
  if (isArrayLike(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as ArrayLike<unknown>).length === 'number';
}

export function wrongArgument(name: string, expected: string, value: unknown): Error {
  const Kind = typeof value === 'number' ? RangeError : TypeError;
  return new Kind(`${name} must be ${expected}, but is ${describe(value)}.`);
}

export function finiteNumber(name: string, value: unknown): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw wrongArgument(name, 'a finite number', value);
  return value;
}

export function positiveNumber(name: string, value: unknown): number {
  if (finiteNumber(name, value) <= 0) throw wrongArgument(name, 'greater than 0', value);
  return value as number;
}

export function numberBetween(name: string, value: unknown, low: number, high: number): number {
  if (typeof value === 'number' && value >= low && value <= high) return value;
  throw wrongArgument(name, high === Infinity ? `a number, ${low} or more` : `a number from ${low} to ${high}`, value);
}

export function wholeNumber(name: string, value: unknown, least: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least) return value;
  throw wrongArgument(name, `a whole number, ${least} or more`, value);
}

export function oneOf<Choice extends string | number | boolean>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw wrongArgument(name, `one of ${choices.map(describe).join(', ')}`, value);
}

/** An option that is off unless it is `true`. */
export function readFlag(name: string, value: unknown): boolean {
  return value !== undefined && oneOf(name, value, [true, false]);
}

/** A bound on ‖F‖, if one was given. */
export function readTolerance(value: unknown): number | undefined {
  return value === undefined ? undefined : numberBetween('tolerance', value, 0, Infinity);
}

/** Refuses stored data in a format that this release does not know. */
export function checkVersion(name: string, data: { readonly version: number }): void {
  if (data?.version === 1) return;
  throw new RangeError(`The ${name} ${versionFault(data?.version)}`);
}

/** The rest of a sentence about stored data whose version is not 1. */
export function versionFault(version: unknown): string {
  if (typeof version === 'string' && Number(version) === 1) {
    return `has its version as the text ${describe(version)}, where a number belongs. Write "version": 1, without quotes round the 1.`;
  }
  const found = version === undefined ? 'no version' : `version ${describe(version)}`;
  return `has ${found}, but this homotrack reads version 1.${version === undefined ? ' Add "version": 1.' : ''}`;
}

export function optionalFunction(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== 'function') throw wrongArgument(name, 'a function', value);
}

/** Refuses options that are not in `known`: a misspelt one would otherwise be ignored in silence. */
export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || isArrayLike(options)) {
    throw wrongArgument(`The options of ${owner}`, 'an object', options);
  }
  for (const key in options) {
    if (known.includes(key) || (options as Record<string, unknown>)[key] === undefined) continue;
    throw new TypeError(`${owner} has no option ${describe(key)}. Its options are: ${known.join(', ') || 'none'}.`);
  }
}

/** Checks a corrector, predictor or controller: a description whose `start` begins a run. */
export function checkMethod(name: string, value: unknown, example: string): void {
  if (typeof (value as { start?: unknown } | null | undefined)?.start === 'function') return;
  const hint = typeof value === 'function' ? ' Call it, with brackets.' : '';
  throw new TypeError(`${name} must be a value such as ${example}, but is ${describe(value)}.${hint}`);
}

/** Checks what a method's `start` returned, which shows a method of the wrong kind or a part left out. */
export function checkRun(kind: string, run: unknown, ...members: string[]): void {
  if (run === undefined || run === null) {
    throw wrongReturn(`The ${kind}'s start`, `an object with ${members.join(' and ')}`, run);
  }
  const missing = members.find((member) => (run as Record<string, unknown>)[member] === undefined);
  if (missing) throw new TypeError(`The ${kind} is not one: what its start returns has no ${missing}.`);
}

export function checkSignal(signal: unknown): void {
  if (signal !== undefined && typeof (signal as { aborted?: unknown } | null)?.aborted !== 'boolean') {
    throw wrongArgument('signal', 'an AbortSignal', signal);
  }
}

/** A checked copy of a vector of finite numbers. */
export function readVector(name: string, value: unknown, length: number): Float64Array {
  if (!isArrayLike(value) || value.length !== length) {
    throw wrongArgument(name, `a list of ${counted(length, 'number')}`, value);
  }
  const copy = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    const entry = value[i];
    copy[i] = typeof entry === 'number' && Number.isFinite(entry) ? entry : finiteNumber(`${name}[${i}]`, entry);
  }
  return copy;
}

export function readSeed(seed: unknown): number | string {
  if (seed === undefined) return 0;
  if (typeof seed === 'string' || Number.isFinite(seed)) return seed as number | string;
  throw wrongArgument('seed', 'a finite number or a string', seed);
}

/** The error for a part of a user's method that gave no answer, or one of the wrong kind. */
export function wrongReturn(part: string, expected: string, value: unknown): Error {
  const Kind = typeof value === 'number' ? RangeError : TypeError;
  return new Kind(`${part} returned ${value === undefined ? 'nothing' : describe(value)}. It must return ${expected}.`);
}
