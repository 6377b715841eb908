import { checkOptions, isArrayLike, optionalFunction, wholeNumber, wrongArgument } from '../core/arguments.js';
import { patternFromRows, type SparsePattern } from '../linalg/pattern.js';
import { callbackModel } from './callback-model.js';
import type { HomotopyDefinition, SystemDefinition } from './definitions.js';
import type { Model } from './model.js';
import { ParameterSet } from './parameters.js';
import { type Family, Homotopy, System } from './system.js';

const SHAPE_KEYS: readonly string[] = ['variables', 'equations', 'parameters', 'sparsity'];
const SYSTEM_CALLBACKS: readonly string[] = ['f', 'jacobian', 'jvp', 'vjp', 'rows', 'columns'];

/**
 * Equations F(x) = 0 from functions.
 * @example
 * const F = system({ variables: 2, parameters: { a: 1 }, f: (x, p) => [x[0] ** 2 - p.a, x[1] - x[0]] });
 */
export function system(definition: SystemDefinition): System {
  checkCallbacks('system', definition, SYSTEM_CALLBACKS);
  const { f, jacobian, jvp, vjp, rows, columns, ...shape } = definition;
  const family = callbackFamily({
    ...shape,
    f: (x, _t, out, p) => f(x, p, out),
    jacobian: jacobian && ((x, _t, J, p) => jacobian(x, p, J)),
    jvp: jvp && ((x, _t, v, out, p) => jvp(x, p, v, out)),
    vjp: vjp && ((x, _t, w, out, p) => vjp(x, p, w, out)),
    rows: rows && ((x, _t, list, out, J, p) => rows(x, p, list, out, J)),
    columns: columns && ((x, _t, list, J, p) => columns(x, p, list, J)),
  });
  return new System(family, new ParameterSet(definition.parameters));
}

/**
 * Equations H(x, t) = 0 from functions.
 * @example
 * const H = homotopy({ variables: 1, f: (x, t) => [x[0] ** 2 - 2 + t] });
 */
export function homotopy(definition: HomotopyDefinition): Homotopy {
  checkCallbacks('homotopy', definition, [...SYSTEM_CALLBACKS, 'dt']);
  return new Homotopy(callbackFamily({ ...definition }), new ParameterSet(definition.parameters));
}

function checkCallbacks(owner: string, definition: object, callbacks: readonly string[]): void {
  checkOptions(owner, definition, [...SHAPE_KEYS, ...callbacks]);
  const fields = definition as Record<string, unknown>;
  if (typeof fields.f !== 'function') throw wrongArgument('f', 'a function', fields.f);
  for (const name of callbacks) optionalFunction(name, fields[name]);
}

function callbackFamily(definition: HomotopyDefinition): Family {
  const { variables, sparsity } = definition;
  const names = Array.isArray(variables) ? readNames(variables) : undefined;
  const variableCount = names?.length ?? wholeNumber('variables', variables, 1);
  const equationCount = wholeNumber('equations', definition.equations ?? variableCount, 1);
  const pattern = sparsity === undefined ? undefined : readSparsity(sparsity, equationCount, variableCount);
  // The pattern is all that is kept: a million little arrays would outweigh the rest of the run.
  const callbacks = { ...definition, sparsity: undefined };
  return {
    variableCount,
    equationCount,
    names,
    bind: (parameters: ParameterSet): Model =>
      callbackModel(callbacks, variableCount, equationCount, pattern, parameters.named),
  };
}

function readNames(names: readonly unknown[]): string[] {
  if (names.length > 0 && names.every((name) => typeof name === 'string') && new Set(names).size === names.length) {
    return [...names];
  }
  throw wrongArgument('variables', 'a count or a list of distinct names', names);
}

function readSparsity(sparsity: ArrayLike<ArrayLike<number>>, rows: number, columns: number): SparsePattern {
  if (!isArrayLike(sparsity) || sparsity.length !== rows) {
    throw wrongArgument('sparsity', `a list of ${rows} rows, one for each equation`, sparsity);
  }
  for (let i = 0; i < rows; i++) {
    const row = sparsity[i];
    if (!isArrayLike(row)) throw wrongArgument(`sparsity[${i}]`, 'a list of columns', row);
    for (let k = 0; k < row.length; k++) {
      if (Number.isInteger(row[k]) && row[k] >= 0 && row[k] < columns) continue;
      throw wrongArgument(`sparsity[${i}][${k}]`, `a column from 0 to ${columns - 1}`, row[k]);
    }
  }
  return patternFromRows(sparsity, columns);
}
