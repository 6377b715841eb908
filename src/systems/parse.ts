import { checkOptions, wrongArgument } from '../core/arguments.js';
import { parseEquations } from '../expression/syntax/parse-equations.js';
import type { NameOptions, ParsedEquations } from '../expression/types.js';
import { Box } from './domain.js';
import type { Model, ModelHessian } from './model.js';
import { ParameterSet, type ParameterValues } from './parameters.js';
import { conditionCompiler } from './parse-condition.js';
import { type Family, Homotopy, System } from './system.js';

/** Options of {@link parseSystem}. */
export interface ParseOptions {
  /** The unknowns, in the order of x. By default, in the order of their rates, or else of first appearance. */
  readonly variables?: readonly string[];
  /** Named constants. `withParameters` changes them without compiling again. */
  readonly parameters?: ParameterValues;
}

/** Options of {@link parseHomotopy}. */
export interface ParseHomotopyOptions extends ParseOptions {
  /** The name that moves along the path. Default `'t'`. */
  readonly parameter?: string;
}

/**
 * Reads equations from one string (lines or `;`) or a list of strings, with exact sparse derivatives.
 * @example
 * const F = parseSystem(['x^2 + y^2 = r^2', 'y = exp(-x)'], { parameters: { r: 2 } });
 */
export function parseSystem(text: string | readonly string[], options: ParseOptions = {}): System {
  checkOptions('parseSystem', options, ['variables', 'parameters']);
  const parameters = new ParameterSet(options.parameters);
  return new System(textFamily(text, { variables: options.variables }, parameters), parameters);
}

/**
 * Reads equations in the unknowns and one moving parameter.
 * @example
 * const H = parseHomotopy('x^3 - x = p', { parameter: 'p' });
 */
export function parseHomotopy(text: string | readonly string[], options: ParseHomotopyOptions = {}): Homotopy {
  checkOptions('parseHomotopy', options, ['variables', 'parameters', 'parameter']);
  const { variables, parameter = 't' } = options;
  if (typeof parameter !== 'string') throw wrongArgument('parameter', 'a name', parameter);
  const parameters = new ParameterSet(options.parameters);
  return new Homotopy(textFamily(text, { variables, pathParameter: parameter }, parameters), parameters, parameter);
}

function textFamily(source: string | readonly string[], options: NameOptions, { names, values }: ParameterSet): Family {
  const text = parseEquations(source, { ...options, parameters: names, values });
  return {
    variableCount: text.variableCount,
    equationCount: text.equationCount,
    get names(): readonly string[] {
      return text.variables;
    },
    orderAccidental: options.variables === undefined && !text.rates && (text.arrays || !isSeries(text.variables)),
    text,
    source,
    resized: (parameters): Family | undefined =>
      text.sizes.some((k) => parameters.values[k] !== values[k]) ? textFamily(source, options, parameters) : undefined,
    condition: conditionCompiler({ source, rates: text.rates }),
    domain(parameters): Box | undefined {
      if (!text.bounds) return undefined;
      const box = new Box(text.variableCount);
      text.bounds(parameters.values, box);
      return box;
    },
    bind: (parameters: ParameterSet): Model => textModel(text, parameters.values),
  };
}

/** Whether names run on as x, y, z or u1, u2, u3 do, so that their order is surely the one that is meant. */
function isSeries(names: readonly string[]): boolean {
  const following = (name: string): string =>
    name.length === 1
      ? String.fromCharCode(name.charCodeAt(0) + 1)
      : name.replace(/\d+$/, (digits) => String(Number(digits) + 1));
  return names.every((name, j) => j === 0 || name === following(names[j - 1]));
}

function textModel(text: ParsedEquations, p: Float64Array): Model {
  const code = text.compile();
  return {
    variables: text.variableCount,
    equations: text.equationCount,
    pattern: code.pattern,
    residualFlops: code.residualFlops,
    jacobianFlops: code.jacobianFlops,
    residual(x, t, out): void {
      // A homotopy in a parameter changes p in place.
      text.checkSizes(p);
      code.residual(x, t, p, out);
    },
    jacobian: (x, t, values) => code.jacobian(x, t, p, values),
    dt: (x, t, out) => code.dt(x, t, p, out),
    dp: (x, t, direction, out) => code.dp(x, t, p, direction, out),
    rows: (x, t, rows, count, out, values) => code.rows(x, t, p, rows, count, out, values),
    hessian(): ModelHessian {
      const second = code.hessian();
      return {
        pattern: second.pattern,
        evaluate: (x, t, weights, values) => second.evaluate(x, t, p, weights, values),
      };
    },
  };
}
