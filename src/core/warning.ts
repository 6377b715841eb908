import { counted, listNames } from './phrases.js';

/** Something about a result that its status does not say, and that may make it another answer than was meant. */
export interface Warning {
  /** `docs/statuses.md` says what each means. Later releases may add kinds. */
  readonly kind:
    | 'start-moved'
    | 'not-isolated'
    | 'conserved'
    | 'path-thinned'
    | 'stability-uncertain'
    | 'possible-cluster';
  readonly message: string;
}

/** The warning for more unknowns than equations. */
export function underdetermined(equations: number, names: readonly string[]): Warning {
  const shape = `${names.length} unknowns (${listNames(names)}) but only ${counted(equations, 'equation')}`;
  return { kind: 'not-isolated', message: `There are ${shape}, so this is one solution of many. Is a name misspelt?` };
}
