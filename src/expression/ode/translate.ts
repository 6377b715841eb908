import { describe } from '../../core/arguments.js';
import { ParseError } from '../parse-error.js';
import { type Declaration, OdeFile } from './declarations.js';
import { type Context, Fault, Formula, formalName, helperDefinitions } from './formula.js';
import { faultAt } from './lines.js';

/** An .ode file in our own syntax. */
export interface Translation {
  readonly statements: readonly string[];
  readonly parameters: Readonly<Record<string, number>>;
  /** In the order of the rates. */
  readonly start: readonly number[];
  /** An error in the statements, as one in the file. */
  locate(error: ParseError): ParseError;
}

/** `shift` counts along one of these lists, each of which becomes an array. */
const LISTS: Readonly<Record<Declaration['kind'], string>> = {
  variable: 'χ',
  fixed: 'φ',
  parameter: 'κ',
  number: 'κ',
  derived: 'κ',
  function: '',
};

/** Hands each value on to all that use its declaration, directly or not, and have none yet. */
function spread<Value>(values: Map<Declaration, Value>, users: ReadonlyMap<Declaration, Declaration[]>): void {
  for (const [declaration, value] of values) {
    for (const user of users.get(declaration) ?? []) if (!values.has(user)) values.set(user, value);
  }
}

/** The translated formulas. One with a fault is left out, unless a rate needs it, as it may only serve a plot. */
function translateFormulas(file: string, context: Context): Map<Declaration, string> {
  const all = [...context.declarations.values()];
  const formulas = new Map<Declaration, string>();
  const faults = new Map<Declaration, Fault>();
  const users = new Map(all.map((declaration): [Declaration, Declaration[]] => [declaration, []]));
  for (const declaration of all) {
    if (declaration.formula === undefined) continue;
    const formula = new Formula(declaration, context);
    try {
      formulas.set(declaration, formula.translate());
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      if (declaration.kind === 'variable') throw faultAt(file, declaration.line, fault.reason, fault.column);
      faults.set(declaration, fault);
    }
    for (const used of formula.uses) users.get(used)?.push(declaration);
  }
  const moving = new Map(all.flatMap((one) => (one.kind === 'variable' ? [[one, one.name] as const] : [])));
  spread(moving, users);
  for (const [declaration, name] of moving) {
    const reason = `XPPAUT holds a derived parameter fixed, but this one depends on the variable ${name}. Remove the !.`;
    if (declaration.kind === 'derived') faults.set(declaration, new Fault(declaration, reason, 0));
  }
  spread(faults, users);
  for (const [declaration, fault] of faults) {
    if (declaration.kind === 'variable') throw faultAt(file, fault.declaration.line, fault.reason, fault.column);
    formulas.delete(declaration);
  }
  return formulas;
}

function headOf({ kind, name, formals }: Declaration): string {
  if (kind === 'variable') return `${name}' =`;
  return kind === 'function' ? `${name}(${formals.map((_, place) => formalName(place)).join(', ')}) :=` : `${name} :=`;
}

/** Reads XPPAUT's format. Throws a `ParseError` for what is wrong, and for what is not an autonomous ODE. */
export function translateOde(file: string): Translation {
  if (typeof file !== 'string') throw new TypeError(`The .ode file must be a string, but is ${describe(file)}.`);
  const ode = new OdeFile(file);
  const { declarations } = ode;
  const all = [...declarations.values()];
  const variables = all.filter(({ kind }) => kind === 'variable');
  if (variables.length === 0) throw new ParseError("There are no differential equations, such as x'=-x.", file, 0);
  const lengths = new Map<string, number>();
  const elements = new Map<Declaration, number>();
  for (const declaration of all) {
    const place = lengths.get(LISTS[declaration.kind]) ?? 0;
    elements.set(declaration, place);
    lengths.set(LISTS[declaration.kind], place + 1);
  }
  const shiftedLists = new Set<string>();
  const context: Context = {
    declarations,
    builtIn: (name) => (declarations.get(name)?.name === name ? name.toUpperCase() : name),
    shifted(from, by): string {
      shiftedLists.add(LISTS[from.kind]);
      return `${LISTS[from.kind]}[${elements.get(from)} + (${by})]`;
    },
  };
  const formulas = translateFormulas(file, context);
  // Only now, so that a delay is refused as such, and not for the formula that gives its history.
  const starts = ode.readStarts();
  const statements: string[] = [];
  const origins: Declaration[] = [];
  for (const declaration of all) {
    const { kind, name, value } = declaration;
    const formula = kind === 'number' ? String(value) : formulas.get(declaration);
    const own = formula === undefined ? [] : [`${headOf(declaration)} ${formula}`];
    if ((formula || kind === 'parameter') && shiftedLists.has(LISTS[kind])) {
      own.push(`${LISTS[kind]}[${elements.get(declaration)}] := ${name}`);
    }
    for (const statement of own) origins[statements.push(statement) - 1] = declaration;
  }
  const called = (helper: string): boolean => statements.some((statement) => statement.includes(helper.slice(0, 2)));
  return {
    statements: statements.concat(helperDefinitions(context).filter(called)),
    parameters: Object.fromEntries(
      all.flatMap(({ kind, name, value }) => (kind === 'parameter' ? [[name, value]] : [])),
    ),
    start: variables.map((variable) => starts.get(variable) ?? 0),
    locate({ reason, line }: ParseError): ParseError {
      const cause = /^"[χφκ]\[.*no value/.test(reason)
        ? 'A shift here reaches past the names of its kind, or to one that cannot be read.'
        : reason.replace(/ (?:Give it a range|For an unknown, write|Write cbrt).*/, '');
      return faultAt(file, (origins[line - 1] ?? variables[0]).line, cause);
    },
  };
}
