import { listNames } from '../../core/phrases.js';
import { canonicalName } from '../../expression/syntax/characters.js';
import { Homotopy, type Problem } from '../../systems/system.js';
import type { Printer } from '../output/printer.js';
import type { Flags } from '../shared/request.js';
import { readAssignments } from './values.js';

const folded = (name: string): string => canonicalName(name).toLowerCase();

/** Names what `--set` gives but nothing uses, and refuses it where it is plainly a slip for a name that is left free. */
export function checkConstantsUsed(problem: Problem, flags: Flags, printer: Printer): void {
  const { text } = problem.family;
  if (!text || flags.set === undefined) return;
  const typed = readAssignments('--set', flags.set);
  const inEvents = [...(flags.event ?? []), ...(flags.stopAt ?? [])].join(' ').match(/[\p{L}_][\p{L}\p{N}_]*/gu);
  const unused = text.unusedParameters.filter((name) => typed.has(name) && !inEvents?.includes(name));
  for (const name of unused) {
    const free = problem instanceof Homotopy ? [...problem.variables, problem.parameter] : problem.variables;
    const meant = free.find((other) => folded(other) === folded(name));
    if (meant === undefined) continue;
    throw new Error(`--set gives ${name}, which nothing uses, but the equations have ${meant}. Case matters in names.`);
  }
  if (unused.length > 0)
    printer.terminal.note(`warning: --set gives ${listNames(unused)}, which the equations do not use.`);
}
