import { translateOde } from '../../src/expression/ode/translate.js';
import { parseOde } from '../../src/index.js';
import { BLANK_INPUTS, constantAt, type Inputs, movingIn, PAGE_LIMITS } from '../state/inputs.js';
import { inField } from './faults.js';

/** An .ode file as inputs: its rates in our syntax, a slider for each parameter that they use, and the first as the axis. */
export function inputsOfOde(file: string): Inputs {
  const { system, start } = inField('equations', () => parseOde(file));
  const equations = translateOde(file).statements.join('\n');
  const constants = Object.entries(system.parameters)
    .filter(([name]) => !system.text?.unusedParameters.includes(name))
    .map(([name, value]) => constantAt(name, value));
  if (constants.length === 0)
    throw new RangeError('Its equations have no parameter to move. Declare one, as in par a=1.');
  if (constants.length > PAGE_LIMITS.constants || equations.length > PAGE_LIMITS.characters) {
    throw new RangeError('It is too large for the playground. The command and the library can read it.');
  }
  return {
    ...BLANK_INPUTS,
    ...movingIn(constants[0]),
    mode: 'diagram',
    equations,
    constants,
    start: system.variables.map((name, j) => `${name} = ${start[j]}`).join(', '),
  };
}
