import { checkOptions, oneOf, wholeNumber } from '../core/arguments.js';
import { ANDREI_DENSE_PROBLEMS } from './andrei-dense.js';
import { ANDREI_EXAMPLES } from './andrei-examples.js';
import { HEART_PROBLEMS } from './andrei-heart.js';
import { ANDREI_SPARSE_PROBLEMS } from './andrei-sparse.js';
import { BOOTH_PROBLEMS } from './booth.js';
import { HAO_PROBLEMS } from './hao.js';
import { JIANG_PROBLEMS } from './jiang.js';
import type { HomotopyProblem, ProblemEntry, ProblemOptions, Recipe, SystemProblem } from './types.js';

const RECIPES: readonly Recipe[] = [
  ...HAO_PROBLEMS,
  ...BOOTH_PROBLEMS,
  ...JIANG_PROBLEMS,
  ...ANDREI_EXAMPLES,
  ...ANDREI_SPARSE_PROBLEMS,
  ...ANDREI_DENSE_PROBLEMS,
  ...HEART_PROBLEMS,
];

/** Every named problem, as plain data. `problem` builds one from its id. */
export const problems: readonly ProblemEntry[] = Object.freeze(
  RECIPES.map(({ id, kind, summary, source, defaults }) =>
    Object.freeze({ id, kind, summary, source, defaults: Object.freeze(defaults) }),
  ),
);

/** What `problem` returns for an id. If the id is not known until run time, look at the result's `kind`. */
export type ProblemOf<Id extends string> = Id extends 'hao-cyclic'
  ? HomotopyProblem
  : string extends Id
    ? SystemProblem | HomotopyProblem
    : SystemProblem;

/**
 * Builds a named test problem, with its starts and known roots.
 * @example
 * const { system, start } = problem('jiang-broyden', { n: 1000 });
 * solve(system, start, { corrector: gradientDescent() });
 */
export function problem<Id extends string>(id: Id, options: ProblemOptions = {}): ProblemOf<Id> {
  const ids = RECIPES.map((recipe) => recipe.id);
  const { defaults, create } = RECIPES[ids.indexOf(oneOf('The problem', id, ids))];
  checkOptions(id, options, Object.keys(defaults));
  if (options.n !== undefined) wholeNumber('n', options.n, 1);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return create({ ...defaults, ...Object.fromEntries(given) } as Required<ProblemOptions>) as ProblemOf<Id>;
}
