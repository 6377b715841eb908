import { canonicalName, classify, Token } from './characters.js';
import type { Scanner } from './scanner.js';
import type { SymbolTable } from './symbols.js';

/** What a text says of its own names. It is needed before the text is read, since statements come in any order. */
export interface Survey {
  readonly functions: Set<string>;
  /** Names that have a definition or a rate. */
  readonly quantities: Set<string>;
  /** For each dx/dt that is a rate, where its first d and its slash stand, and where the next token may start. */
  readonly derivatives: Map<number, number>;
}

/** A name that starts with d, over dt. */
interface Quotient {
  readonly name: string;
  readonly start: number;
  readonly slash: number;
  readonly end: number;
}

const WORTH_A_SURVEY: RegExp = /:=|['′’≔]|[/÷∕⁄／]\s*dt/;

/** Looks through the parts of a text, which the scanner's text holds with a line break between each two. */
export function surveyText(scanner: Scanner, parts: readonly string[], symbols: SymbolTable): Survey {
  const survey: Survey = { functions: new Set(), quantities: new Set(), derivatives: new Map() };
  if (!WORTH_A_SURVEY.test(scanner.text)) return survey;
  const uses = new Map<string, number>();
  const count = (name: string, change: number): unknown => uses.set(name, (uses.get(name) ?? 0) + change);
  const quotients: Quotient[] = [];
  let from = 0;
  for (const part of parts) {
    // The name that the last operand began with, if any, and those before the brackets that are open.
    let operand: { name: string; start: number; call: boolean } | undefined;
    const outer: (typeof operand)[] = [];
    for (scanner.open(from, from + part.length); scanner.kind !== Token.End; scanner.next()) {
      const { kind, start, end } = scanner;
      if (kind === Token.Name) {
        const name = canonicalName(scanner.token);
        const overDt = name === 'dt' && scanner.previousKind === Token.Divide;
        if (overDt && operand && !operand.call && isDifferential(operand.name)) {
          quotients.push({ ...operand, slash: scanner.previousStart, end });
          count(stem(operand.name), -1);
        } else count(stem(name), 1);
        operand = { name, start, call: false };
      } else if (kind === Token.Open) {
        outer.push(
          operand && scanner.previousKind === Token.Name ? { ...operand, call: scanner.token !== '[' } : undefined,
        );
        operand = undefined;
      } else if (kind === Token.Close) operand = outer.pop();
      else if (operand && (kind === Token.Define || kind === Token.Prime)) {
        (operand.call ? survey.functions : survey.quantities).add(operand.name);
      } else if (kind !== Token.Newline && (kind !== Token.Divide || scanner.previousKind === kind))
        operand = undefined;
    }
    from += part.length + 1;
  }
  const isName = (name: string): boolean => (uses.get(stem(name)) ?? 0) > 0 || symbols.isDeclared(name);
  for (const { name, start, slash, end } of quotients) {
    const own = Number(isName(name)) + Number(isName('dt'));
    if (own === 2 || (own === 1 && !isName(name.slice(1)))) continue;
    survey.derivatives.set(start, start + 1).set(slash, end);
    survey.quantities.add(name.slice(1));
  }
  return survey;
}

function stem(name: string): string {
  return name.endsWith(']') ? name.slice(0, name.indexOf('[')) : name;
}

function isDifferential(name: string): boolean {
  return name.length > 1 && name[0] === 'd' && classify(name.codePointAt(1) as number) === Token.Name;
}
