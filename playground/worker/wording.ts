import { hasFailed } from '../../src/compare/outcome.js';
import type { Warning } from '../../src/core/warning.js';
import { CORRECTOR_LABELS } from '../state/correctors.js';
import type { Remark } from '../state/messages.js';

const AS_RATES: string = "write the equations as rates, as in x' = -x";

/** The library's advice, and the page's. Advice that no control of the page can follow is left out. */
const TERMS: readonly (readonly [RegExp, string])[] = [
  [/ Pass this result as the start to go on\./g, ''],
  [/Use by: 'arclength'/g, 'Set Follow to “One curve, round folds”'],
  [/Raise maxSteps\./g, 'That is the most that the playground keeps. Narrow the range, or take larger steps.'],
  [/Raise maxBranches\./g, 'Narrow the range from Lowest to Highest.'],
  [/Raise maxIterations, or try/g, 'Try'],
  [/; or raise maxIterations/g, ''],
  [/Check any Jacobian that you gave and that the tolerance is within reach, or try/g, 'Try'],
  [/, and any derivatives that you gave/g, ''],
  [/Widen bounds/g, 'Move Lowest or Highest'],
  [/with to or bounds, or follow another path/g, 'by narrowing the range'],
  [/with bounds or an event/g, 'by narrowing the range'],
  [/Find a start inside with solve/g, 'Give a Start inside it'],
  [/ Use an event with stop instead\./g, ''],
  [/give variables in the order of the equations/g, AS_RATES],
  [/only solveAll takes complex coefficients/g, 'the playground takes only real equations'],
  [/cannot be a parameter or be defined/g, 'cannot be a constant or the parameter, or be defined'],
  [/a name that is not a parameter/g, 'a name that is neither a constant nor the parameter'],
  [/Give sparsity, or use/g, 'Use'],
  [/list it in "variables" or "parameters"/g, 'add it to Constants'],
  [/List the unknowns in "variables", with or without (\S+)\./g, 'Give $1 another name.'],
  [/, or list "[^"]*" in "variables" if it is an unknown of its own/g, ', or choose another name'],
  [/For an unknown, list it in "variables"/g, 'An unknown needs another name'],
  [/List it in "variables"/g, 'Use it in an equation'],
  [/(?:list it |give it )?in "parameters"/g, 'add it to Constants'],
  [/"parameters"/g, 'Constants'],
  [/"parameter"/g, 'Parameter'],
];

/** A corrector's name as a call, or as the subject of a sentence. */
const CORRECTOR: RegExp = /\b(\w+)(?:\(\)|(?= converges too slowly))/g;

/** A message of the library, with its advice given in the names of the page's controls. */
export function inPageTerms(message: string): string {
  const named = message.replace(CORRECTOR, (found, name) => CORRECTOR_LABELS.get(name) ?? found);
  return TERMS.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), named);
}

export function outcomeOf(result: { ok: boolean; status: string; message: string }, prefix: string = ''): Remark {
  return { tone: hasFailed(result) ? 'failure' : 'success', text: prefix + inPageTerms(result.message) };
}

/** Each distinct warning. */
export function warningRemarks(warnings: readonly Pick<Warning, 'message'>[]): Remark[] {
  const messages = new Set(warnings.map(({ message }) => inPageTerms(message)));
  return [...messages].map((message) => ({ tone: 'warning', text: `Warning: ${message}` }));
}
