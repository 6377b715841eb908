import { counted, listNames } from '../../src/core/phrases.js';
import { formatLimit } from '../../src/expression/limits.js';
import type { ParsedEquations } from '../../src/expression/types.js';
import { type Homotopy, parseHomotopy } from '../../src/index.js';
import { FEW_UNKNOWNS } from '../../src/report/options.js';
import { type Inputs, PAGE_LIMITS } from '../state/inputs.js';
import type { Outline } from '../state/messages.js';
import { FieldError, inField } from './faults.js';

export const NORM: string = '‖x‖';
/** How many unknowns the menu offers to draw, and how many names are offered a slider. */
const MOST_QUANTITIES: number = 200;
const MOST_CANDIDATES: number = 8;

export function textOf(H: Homotopy): ParsedEquations {
  return H.family.text as ParsedEquations;
}

/** Reads the equations. While only the values of constants change, nothing is parsed or compiled again. */
export class EquationReader {
  private last: { readonly key: string; readonly H: Homotopy } | undefined;

  read({ equations, constants, start, ...inputs }: Inputs): Homotopy {
    if (equations.length > PAGE_LIMITS.characters) {
      throw new FieldError(
        'equations',
        `The playground takes at most ${formatLimit(PAGE_LIMITS.characters)} characters.`,
      );
    }
    const parameter = inputs.parameter.trim();
    if (parameter === '') throw new FieldError('parameter', 'Give the name that moves along the horizontal axis.');
    const fixed = constants.filter(({ name }) => name !== parameter);
    const parameters = Object.fromEntries(fixed.map(({ name, value }) => [name, value]));
    const key = JSON.stringify([equations, parameter, Object.keys(parameters)]);
    const known = this.last?.key === key ? this.last.H : undefined;
    // Each is tried alone first, so that a bad name is blamed on the field that holds it.
    if (!known) inField('parameter', () => parseHomotopy('x_ = 0', { parameter }));
    const H = inField(
      'constants',
      () => known?.withParameters(parameters) ?? parseHomotopy(equations, { parameter, parameters }),
    );
    this.last = { key, H };
    checkShape(H, start);
    return H;
  }
}

function checkShape({ variableCount, equationCount, variables }: Homotopy, start: string): void {
  if (Math.max(variableCount, equationCount) > PAGE_LIMITS.unknowns) {
    const most = formatLimit(PAGE_LIMITS.unknowns);
    throw new FieldError('equations', `The playground takes at most ${most} equations and unknowns.`);
  }
  if (variableCount <= equationCount) return;
  const started = new Set<string>(start.match(/[^\s,;=]+(?=\s*=)/g));
  const candidates = variables.filter((name) => !started.has(name) && !name.includes('[')).slice(0, MOST_CANDIDATES);
  const advice = 'Name the one that moves under Parameter, and give the fixed ones a slider.';
  throw new FieldError('equations', `There are more unknowns (${listNames(variables)}) than equations. ${advice}`, {
    candidates,
  });
}

export function outlineOf(H: Homotopy, { quantity, second }: Inputs): Outline {
  const { variables } = H;
  const text = textOf(H);
  const sizes = text.sizes.map((k) => text.parameters[k]);
  const free = text.parameters.filter((name) => !sizes.includes(name) && !text.unusedParameters.includes(name));
  const quantities = [...variables.slice(0, MOST_QUANTITIES), NORM];
  const usual = variables.length > FEW_UNKNOWNS ? NORM : variables[0];
  const hint = text.rates ? '' : "\nTo see stability, write rates, as in x' = -x.";
  return {
    summary: `${counted(variables.length, 'unknown')}: ${listNames(variables)}${hint}`,
    unused: text.unusedParameters.filter((name) => !sizes.includes(name)),
    sizes,
    free,
    quantities,
    quantity: quantities.includes(quantity) ? quantity : usual,
    second: free.includes(second) ? second : (free[0] ?? ''),
  };
}
