import { versionFault } from '../../core/arguments.js';
import { listNames } from '../../core/phrases.js';
import type { ParameterValues } from '../../systems/parameters.js';
import type { Checkpoint } from '../../tracker/events.js';
import type { Source } from '../shared/request.js';

/** What `--resume` reads of a result of `solve` or `track`. The library checks the numbers. */
export interface Saved {
  readonly variables: readonly string[];
  readonly x: readonly number[];
  readonly parameters?: ParameterValues;
  readonly parameter?: string;
  readonly t?: number;
  readonly checkpoint?: Checkpoint;
}

export function parseJson({ name, text }: Source): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = /at position (\d+)/.exec(message);
    const line = position ? `, line ${text.slice(0, Number(position[1])).split('\n').length}` : '';
    throw new Error(`${name}${line}: this is not valid JSON. ${text.trim() ? message : 'It is empty.'}`);
  }
}

/** Reads the output of `--json`, or that of `--ndjson`, whose last line holds the result. */
export function readSaved(source: Source): Saved {
  const text = source.text.trimEnd();
  const lastLine = text.slice(text.lastIndexOf('\n') + 1);
  const data = parseJson(lastLine.startsWith('{"version"') ? { ...source, text: lastLine } : source);
  const saved = ((data as { result?: unknown } | null)?.result ?? data ?? {}) as Partial<Saved> & { version?: unknown };
  const { version, variables, x } = saved;
  if (version !== undefined && version !== 1) {
    throw new Error(`${source.name} ${versionFault(version)}`);
  }
  if (!Array.isArray(x) || !Array.isArray(variables) || x.length !== variables.length) {
    throw new Error(`${source.name} holds no point to go on from. Save one with solve --json or track --json.`);
  }
  if (!x.every(Number.isFinite)) throw new Error(`The point in ${source.name} is not finite. Give a new --start.`);
  return saved as Saved;
}

export function checkSameUnknowns(saved: Saved, variables: readonly string[]): void {
  if (saved.variables.length === variables.length && variables.every((name, j) => name === saved.variables[j])) return;
  throw new Error(
    `The saved result has the unknowns ${listNames(saved.variables)}, but the equations have ` +
      `${listNames(variables)}. Use the equations, and any --variables, that made it.`,
  );
}
