import { listNames } from '../../core/phrases.js';
import { translateOde } from '../../expression/ode/translate.js';
import type { ParameterValues } from '../../systems/parameters.js';
import { systemOf } from '../../systems/parse-ode.js';
import type { Flags } from '../shared/request.js';
import type { Saved } from './saved.js';
import { OTHERS, resolveStart, type TypedStart } from './start.js';
import { splitList } from './values.js';

/** What a command line says of a model. */
interface Settings {
  readonly parameters: ParameterValues;
  readonly start?: TypedStart;
  readonly saved?: Saved;
}

/** An .ode file as equations, with its own parameters and start wherever the command line gives none. */
export function readOde(file: string, flags: Flags, given: Settings): Settings & { text: readonly string[] } {
  const { saved } = given;
  const translation = translateOde(file);
  const { variables } = systemOf(translation);
  const moving = flags.homotopy ? undefined : (flags.parameter ?? saved?.parameter);
  const names = Object.keys(translation.parameters);
  for (const name of [...Object.keys(given.parameters), flags.parameter]) {
    if (name === undefined || names.includes(name)) continue;
    throw new Error(`The file has no par called ${name}. Its parameters are: ${listNames(names) || 'none'}.`);
  }
  const parameters = new Map(Object.entries({ ...translation.parameters, ...given.parameters }));
  const value = moving === undefined ? undefined : parameters.get(moving);
  // A saved root knows where its constant stood, and the path is read with that.
  if (moving !== undefined && saved?.parameters?.[moving] === undefined) parameters.delete(moving);

  let { start } = given;
  if (!saved) {
    const own = new Map(variables.map((name, j) => [name, translation.start[j]]));
    if (moving !== undefined && value !== undefined && flags.from === undefined) own.set(moving, value);
    if (Array.isArray(start)) {
      const order = flags.variables === undefined ? variables : splitList(flags.variables);
      start = new Map(resolveStart(start, order).map((entry, j) => [order[j], entry]));
    }
    if (start?.has(OTHERS)) for (const name of variables) own.delete(name);
    start = new Map([...own, ...(start ?? [])]);
  }
  return { text: translation.statements, parameters: Object.fromEntries(parameters), start, saved };
}

/** The range that an .ode file's options give AUTO, in the form of --bounds; undefined unless both ends are there. */
export function odeBounds(file: string): string | undefined {
  const options = file.match(/^[ \t]*@[^#\n]*/gm)?.join(',') ?? '';
  const ends = [/\bparmin *= *([^,\s]+)/gi, /\bparmax *= *([^,\s]+)/gi].map(
    (end) => [...options.matchAll(end)].at(-1)?.[1],
  );
  return ends.every(Boolean) ? ends.join(',') : undefined;
}
