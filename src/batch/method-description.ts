import { checkOptions, describe, wrongArgument } from '../core/arguments.js';

/**
 * A corrector, predictor or step controller as plain data: text such as `'newton'` or `'sgd:batch=32,seed=1'`, or the
 * same as `{ name: 'sgd', options: { batch: 32, seed: 1 } }`. In names, case and hyphens make no difference.
 */
export type MethodDescription =
  string | { readonly name: string; readonly options?: Readonly<Record<string, number | string | boolean>> };

/** A row of a table of methods. */
export interface MethodEntry<Method> {
  /** The name of the library's function. */
  readonly name: string;
  readonly alias?: string;
  readonly summary: string;
  /** The values that each option takes, for listing: N is a whole number, and X any number. */
  readonly options: Readonly<Record<string, string>>;
  /** Checks the values of the options itself. */
  readonly create: (options: never) => Method;
}

const NUMBER: RegExp = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?)$/i;

/** The number that a text spells, or undefined. Unlike `Number`, it takes neither '' nor hexadecimal. */
export function numberIn(text: string): number | undefined {
  const plain = text.trim().replace(/[−–]/g, '-').replace('∞', 'inf');
  return NUMBER.test(plain) ? Number(plain.replace(/inf.*/i, 'Infinity')) : undefined;
}

function sameName(given: string, name: string | undefined): boolean {
  return given.replace(/[-_\s]/g, '').toLowerCase() === name?.toLowerCase();
}

function valueIn(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  const text = value.trim();
  return text === 'true' || text === 'false' ? text === 'true' : (numberIn(text) ?? text);
}

/** The name and the options. In text, an option with no value is true. */
function split(kind: string, description: MethodDescription): [string, [string, unknown][]] {
  if (typeof description === 'string') {
    const [name, ...rest] = description.split(':');
    const settings = rest.join(':').split(',');
    const pair = ([key, ...value]: string[]): [string, unknown] => [key.trim(), value.length ? value.join('=') : true];
    return [name, settings.filter((setting) => setting.trim()).map((setting) => pair(setting.split('=')))];
  }
  if (typeof description?.name !== 'string') throw wrongArgument(`The ${kind}`, 'a name', description);
  checkOptions(`The ${kind}`, description, ['name', 'options']);
  return [description.name, Object.entries(description.options ?? {})];
}

/** The name and the options of a description, with numbers and flags read from their text. `kind` is for messages. */
export function readDescription(kind: string, description: MethodDescription): [string, [string, unknown][]] {
  const [name, settings] = split(kind, description);
  return [name.trim(), settings.map(([key, value]) => [key, valueIn(value)])];
}

export function findMethod<Method>(
  table: readonly MethodEntry<Method>[],
  given: string,
): MethodEntry<Method> | undefined {
  return table.find(({ name, alias }) => sameName(given, name) || sameName(given, alias));
}

/** Looks a description up in `table`, and makes the method. `kind` is for messages. */
export function createMethod<Method>(
  kind: string,
  table: readonly MethodEntry<Method>[],
  description: MethodDescription,
  seed?: number | string,
): Method {
  const [given, settings] = readDescription(kind, description);
  const entry = findMethod(table, given);
  if (!entry) {
    const names = table.map(({ name, alias }) => (alias ? `${name} (${alias})` : name));
    throw new RangeError(`There is no ${kind} called ${describe(given)}. Choose from: ${names.join(', ')}.`);
  }
  const known = Object.keys(entry.options);
  const options = Object.fromEntries(
    settings.map(([key, value]) => [known.find((name) => sameName(key, name)) ?? key, value]),
  );
  checkOptions(entry.name, options, known);
  if (known.includes('seed')) options.seed ??= seed;
  return entry.create(options as never);
}
