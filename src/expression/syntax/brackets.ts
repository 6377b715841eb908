import type { Form } from '../assembly/source.js';
import { Op } from '../operations.js';
import type { Tape } from '../tape.js';
import { canonicalName, Token } from './characters.js';
import { type BuiltIn, builtIn, builtIns } from './functions.js';
import { DECIMAL_COMMA, nearest } from './hints.js';
import { Binding, type OperatorStack } from './operator-stack.js';
import type { Scanner } from './scanner.js';
import type { SymbolTable } from './symbols.js';

const CLOSING: Readonly<Record<string, string>> = { '(': ')）', '（': ')）', '[': ']', '{': '}' };
const COMMA_IN_NUMBER: RegExp = /\d,\d/y;
const FORMALS: RegExp = /\([\p{L}\d_, ]*\) *=/uy;
const SUM_USAGE: string = 'Write a sum as sum(u[k] for k in 1..n). For a product, write sum*(…).';
const OPENING: RegExp = /[([{（]/y;

interface Bracket {
  readonly offset: number;
  /** The built-in function that is being called, if any, and its name as written. */
  readonly callee: BuiltIn | undefined;
  readonly name: string;
  readonly form: Form | undefined;
  /** Whether comparisons may stand here. */
  inCondition: boolean;
  /** Where on the tape the present argument starts. */
  partStart: number;
  argumentCount: number;
  /** Where a comma stands between two digits, or −1. */
  commaInNumber: number;
}

/** The brackets that are open: plain ones, and those of calls, indices, conditions and sums. */
export class Brackets {
  readonly open: Bracket[] = [];
  readonly forms: Form[] = [];
  /** The text's own functions. */
  functions: ReadonlySet<string> = new Set();
  /** Where each function was first called whose name the text might also use for something else. */
  private readonly calls: Map<string, number> = new Map();

  constructor(
    private readonly scanner: Scanner,
    private readonly symbols: SymbolTable,
    private readonly tape: Tape,
    private readonly operators: OperatorStack,
  ) {}

  get innermost(): Bracket | undefined {
    return this.open.at(-1);
  }

  openPlain(): void {
    this.push(undefined, '', undefined, this.innermost?.inCondition ?? false);
  }

  /** Opens the bracket at the current token, which follows a name. */
  openAfter(name: string, offset: number): void {
    const { scanner } = this;
    const canonical = canonicalName(name);
    const lower = canonical.toLowerCase();
    const own = this.functions.has(canonical);
    const callee = own ? undefined : builtIns().get(lower);
    if (scanner.token === '[' && scanner.start === scanner.previousEnd && !builtIn(canonical)) {
      if (name.endsWith(']')) scanner.fail('Write all indices in one bracket, as in u[i, j], or * for a product.');
      this.openForm('element', `${name}[]`, offset);
    } else if (own || callee) {
      if (!callee?.reserved && !this.calls.has(name)) this.calls.set(name, offset);
      if (own) this.openForm('call', `${name}()`, offset);
      else this.push(callee, name, undefined, false);
    } else if (lower === 'if' || lower === 'sum') this.openForm(lower, `${name}()`, offset);
    else {
      const known = [...builtIns().keys(), ...this.functions];
      const similar = name.length > 2 && !this.symbols.find(name) ? nearest(name, known) : undefined;
      const fix = similar ? `Did you mean "${similar}"? For` : 'For';
      const define = scanner.matches(FORMALS, scanner.start) ? ' To define it, write := in place of =.' : '';
      scanner.fail(`"${name}" is not a known function. ${fix} a product, write ${name}*(…).${define}`, offset);
    }
  }

  /** Ends an argument at the comma that is the current token. */
  separate(): void {
    const { scanner } = this;
    const bracket = this.innermost;
    const inNumber = scanner.previousKind === Token.Number && scanner.matches(COMMA_IN_NUMBER, scanner.start - 1);
    if (!bracket?.callee && !bracket?.form) {
      scanner.fail(inNumber ? DECIMAL_COMMA : 'Unexpected comma. Separate equations with ; or a new line.');
      return;
    }
    if (bracket.form?.kind === 'sum') scanner.fail(SUM_USAGE, bracket.form.offset);
    if (inNumber) bracket.commaInNumber = scanner.start;
    this.endPart(bracket);
    if (bracket.callee?.arity === 'many' && bracket.argumentCount > 1) {
      this.operators.apply(bracket.callee.ops[0], bracket.offset);
    }
    bracket.argumentCount++;
  }

  endPart(bracket: Bracket): void {
    this.operators.reduce(Binding.Equals);
    bracket.form?.parts.push({ start: bracket.partStart, end: this.tape.length });
    bracket.partStart = this.tape.length;
    bracket.inCondition = false;
  }

  close(): void {
    const { scanner } = this;
    const bracket = this.open.pop() ?? scanner.fail('This bracket closes nothing. Remove it, or open one before.');
    const opening = scanner.text[bracket.offset];
    if (!CLOSING[opening].includes(scanner.token))
      scanner.fail(`Expected "${CLOSING[opening][0]}" to close "${opening}".`);
    if (!bracket.form?.ranges.length) this.endPart(bracket);
    this.operators.pop();
    if (bracket.callee) this.closeCall(bracket, bracket.callee);
    else if (bracket.form) this.closeForm(bracket.form);
  }

  failUnclosed(): never {
    const { offset } = this.innermost as Bracket;
    const closing = CLOSING[this.scanner.text[offset]][0];
    return this.scanner.fail(`This bracket is not closed. Add the missing "${closing}".`, offset);
  }

  /** Refuses gamma(x + 1) where the text has a gamma of its own, once all its names are known. */
  checkCalls(): void {
    for (const [name, offset] of this.calls) {
      const own = this.functions.has(canonicalName(name));
      if (own ? !this.symbols.isInUse(name) : !this.symbols.find(name)) continue;
      const fix = own ? 'Rename one.' : `For a product, write ${name}*(…); for the function, change its letter case.`;
      this.scanner.fail(`"${name}" is the name of a quantity here, and so is not a function. ${fix}`, offset);
    }
  }

  private push(callee: BuiltIn | undefined, name: string, form: Form | undefined, inCondition: boolean): void {
    const [offset, partStart] = [this.scanner.start, this.tape.length];
    this.operators.push(Op.Constant, Binding.Bracket);
    this.open.push({ offset, callee, name, form, inCondition, partStart, argumentCount: 1, commaInNumber: -1 });
  }

  private openForm(kind: Form['kind'], spelling: string, offset: number): void {
    const name = this.symbols.use(spelling, offset);
    name.op = Op.Form;
    const form = { kind, name, offset, parts: [], ranges: [], end: 0 };
    this.tape.push(Op.Form, this.forms.push(form) - 1);
    this.push(undefined, '', form, kind === 'if');
  }

  private closeForm(form: Form): void {
    const { scanner, tape } = this;
    const { kind, parts, ranges, offset } = form;
    if (kind === 'if' && parts.length !== 3) scanner.fail('Write a conditional as if(x > 0, a, b).', offset);
    if (kind === 'sum' && ranges.length === 0) {
      scanner.fail(SUM_USAGE, offset);
    }
    if (kind === 'element' && scanner.matches(OPENING, scanner.end)) {
      scanner.fail('Write all indices in one bracket, as in u[i, j], or * for a product.', scanner.end);
    }
    tape.push(Op.FormEnd, 0);
    form.end = tape.length;
  }

  private closeCall({ name, offset, argumentCount, commaInNumber }: Bracket, callee: BuiltIn): void {
    const { scanner } = this;
    const least = callee.arity === 1 ? 1 : 2;
    if (argumentCount > least && commaInNumber >= 0) {
      const otherwise = callee.arity === 'many' ? ' If it separates arguments, put a space after it.' : '';
      scanner.fail(DECIMAL_COMMA + otherwise, commaInNumber);
    }
    const start = offset - name.length;
    if (argumentCount < least || (argumentCount > least && callee.arity !== 'many')) {
      const wanted = { 1: 'one argument', 2: 'two arguments', many: 'two or more arguments' }[callee.arity];
      const fix = callee.ops[0] === Op.Log ? ' For another base b, write log(x)/log(b).' : '';
      scanner.fail(`"${name}" takes ${wanted}, not ${argumentCount}.${fix}`, start);
    }
    for (const op of callee.ops) this.operators.apply(op, start);
  }
}
