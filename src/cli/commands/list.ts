import { CONTROLLERS, CORRECTORS, type MethodEntry, PREDICTORS } from '../../batch/methods.js';
import { textTable } from '../../compare/table.js';
import { oneOf } from '../../core/arguments.js';
import { problems } from '../../problems/index.js';
import type { Answer } from '../output/answer.js';
import type { Request } from '../shared/request.js';

/** A list as data, and as text. */
type Listing = readonly [readonly object[], string];

function settings(options: object): string[] {
  return Object.entries(options).map(([key, value]) => `${key}=${value}`);
}

function methodListing(kind: string, table: readonly MethodEntry<unknown>[]): Listing {
  const rows = table.flatMap(({ name, alias = '', summary, options }) => [
    [name, alias, summary],
    ...settings(options).map((setting) => ['', '', `  ${setting}`]),
  ]);
  const data = table.map(({ name, alias, summary, options }) => ({ name, alias, summary, options }));
  return [data, textTable([kind, 'short', 'what it is, and its options'], rows, 3)];
}

function problemListing(): Listing {
  const rows = problems.map(({ id, kind, summary, defaults }) => [id, kind, settings(defaults).join(','), summary]);
  return [problems, textTable(['problem', 'kind', 'options', 'what it is'], rows, 4)];
}

export function listCommand({ operand }: Request): Answer {
  const all: Record<string, Listing> = {
    problems: problemListing(),
    correctors: methodListing('corrector', CORRECTORS),
    predictors: methodListing('predictor', PREDICTORS),
    controllers: methodListing('controller', CONTROLLERS),
  };
  const chosen = operand === undefined ? Object.keys(all) : [oneOf('What to list', operand, Object.keys(all))];
  return {
    verdict: 'success',
    result: Object.fromEntries(chosen.map((name) => [name, all[name][0]])),
    text: () => [...chosen.map((name) => all[name][1]), 'Options follow the name: NAME:OPTION=VALUE,OPTION=VALUE'],
  };
}
