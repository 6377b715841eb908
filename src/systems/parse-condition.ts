import { wrongArgument } from '../core/arguments.js';
import { parseEquations } from '../expression/syntax/parse-equations.js';
import type { NameOptions, ParsedEquations } from '../expression/types.js';
import type { ConditionCompiler } from './system.js';

/** A job asks for the same conditions once for each of its paths, so this many are kept. */
const MAX_KEPT: number = 64;

/** What stands before `:=` in a definition of a quantity, a family or a function. */
const DEFINED: RegExp = /(?:^|;)[ \t]*([\p{L}_][\p{L}\p{N}_]*)[^:=;\n]*:=/gmu;
/** Among rates, the condition is given as that of an unknown which nothing reads. */
const RATE: string = '_event';

/** The text that conditions belong to. */
interface Context {
  readonly source: string | readonly string[];
  readonly rates: boolean;
}

/** Compiles equations in a homotopy's names, for events. They may use the definitions of its `context`. */
export function conditionCompiler(context?: Context): ConditionCompiler {
  const kept = new Map<string, ParsedEquations>();
  return (equation, { variables, parameter, equationCount }, { names, values }) => {
    const key = JSON.stringify([equation, parameter, names]);
    const options = { variables, pathParameter: parameter, parameters: names, values };
    let text = kept.get(key);
    if (!text) {
      const after = context && usesDefinition(equation, context) ? readAfter(context, equation, options) : undefined;
      text = after ?? parseEquations([equation], options);
      if (text.equationCount !== (after ? equationCount + 1 : 1))
        throw wrongArgument('An event', 'one equation', equation);
      if (kept.size >= MAX_KEPT) kept.clear();
      kept.set(key, text);
    }
    const code = text.compile();
    const out = new Float64Array(text.equationCount);
    return (x, t) => {
      code.residual(x, t, values, out);
      return out[out.length - 1];
    };
  };
}

function usesDefinition(equation: string, { source }: Context): boolean {
  const lines = [source].flat().filter((part) => part.includes(':='));
  const words = new Set(equation.match(/[\p{L}_][\p{L}\p{N}_]*/gu));
  return lines.some((part) => [...part.matchAll(DEFINED)].some(([, name]) => words.has(name)));
}

/** The whole text again, with the equation as its last row. */
function readAfter({ source, rates }: Context, equation: string, options: NameOptions): ParsedEquations {
  if (!rates) return parseEquations([source, equation].flat(), options);
  const difference = equation.replace(/(?<![<>=!])=(?!=)/, ') - (');
  const variables = [...(options.variables ?? []), RATE];
  return parseEquations([source, `${RATE}' = (${difference})`].flat(), { ...options, variables });
}
