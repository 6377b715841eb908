import { counted } from '../../core/phrases.js';
import { formatLimit, LIMITS } from '../limits.js';
import type { List } from '../lists.js';
import { isBinary, isLeaf, Op } from '../operations.js';
import { ParseError } from '../parse-error.js';
import { type Cells, Meaning } from './cells.js';
import { FEWEST_TERMS_IN_LOOP, holdsSum, type LongSum } from './long-sums.js';
import { forEachPick, type Members, type Scope, Split, scopeOf } from './members.js';
import { Memo } from './memo.js';
import { type Column, collapse, combine, constant, entryOf, lookUp, Node, operation } from './nodes.js';
import type { Sizes } from './sizes.js';
import { type Form, type NameEntry, type Source, type Span, stemOf } from './source.js';
import { run, type Task } from './task.js';

/** An operation on a list costs about as much as one step for so many members. */
const MEMBERS_PER_STEP: number = 10;
/** Names that are shown of a circle of definitions. */
const SHOWN_OF_CIRCLE: number = 6;

/** The definition of a quantity, or of a family of them. */
export interface Definition {
  readonly body: Span;
  readonly members: Members;
}

export interface FunctionDefinition {
  readonly body: Span;
  readonly formals: readonly number[];
}

/** Turns expressions as written into nodes, for all members of a group at once. */
export class Unfolder {
  readonly definitions: Definition[] = [];
  readonly functions: Map<NameEntry, FunctionDefinition> = new Map();
  readonly memo: Memo = new Memo();
  /** The bodies of the definitions that have been used. */
  readonly unfolded: Set<Span> = new Set();
  private readonly source: Source;
  private readonly cells: Cells;
  private readonly sizes: Sizes;
  /** What is being worked out, the outermost first: cells, functions, and definitions of many cells at once. */
  private readonly open: Set<number | NameEntry | Definition> = new Set();
  /** Where members name cells of different meanings. The work goes on, so that one pass finds all edges of a grid. */
  private parting: Int32Array | undefined;
  private longSums: LongSum[] | undefined;
  private offset: number = 0;
  private steps: number = 0;
  private operations: number = 0;
  private openCalls: number = 0;
  /** Calls since the outermost one began, or since the last term of a sum or the last quantity did. */
  private innerCalls: number = 0;

  constructor(source: Source, cells: Cells, sizes: Sizes) {
    this.source = source;
    this.cells = cells;
    this.sizes = sizes;
  }

  /** The node of an expression in the statement at `offset`. May throw a `Split`. Long sums go to `longSums`, if given. */
  unfold(span: Span, scope: Scope | undefined, offset: number, longSums?: LongSum[]): Node {
    this.longSums = longSums;
    this.offset = offset;
    this.operations = 0;
    this.openCalls = 0;
    if (this.open.size > 0) this.open.clear();
    this.memo.nextEquation();
    this.parting = undefined;
    try {
      const node = run(this.expression(span, scope));
      if (!this.parting) return node;
    } catch (error) {
      // Past a parting, the work was on stand-ins, and its faults mean nothing.
      if (!this.parting) throw error;
    }
    throw new Split(this.parting);
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps <= LIMITS.unfolding) return;
    this.fail(
      `Working out definitions, families and sums takes over the limit of ${formatLimit(LIMITS.unfolding)} steps.`,
    );
  }

  fail(reason: string, offset: number = this.offset): never {
    throw new ParseError(reason, this.source.text, offset);
  }

  private failTooLong(): never {
    const limit = `${formatLimit(LIMITS.equationLength)} operands and operators`;
    this.fail(`With its definitions and sums worked out, this is over the limit of ${limit}.`);
  }

  private charged(node: Node): Node {
    if (typeof node.value !== 'number') this.spend(node.value.length / MEMBERS_PER_STEP);
    // A tree has as many operands as operators.
    if (node.left && 2 * ++this.operations > LIMITS.equationLength) this.failTooLong();
    return node;
  }

  private *expression({ start, end }: Span, scope: Scope | undefined): Task {
    const { ops, values } = this.source.tape;
    const stack: Node[] = [];
    for (let k = start; k < end; k++) {
      const op = ops[k];
      let found: Node | Task;
      this.spend(1);
      if (!isLeaf(op)) {
        const last = stack.pop() as Node;
        found = this.charged(operation(op, isBinary(op) ? (stack.pop() as Node) : last, last));
      } else if (op === Op.Constant) found = constant(values[k]);
      else if (op === Op.Local) found = this.local(values[k], scope);
      else if (op === Op.Name) found = this.named(values[k], this.source.symbols.entries[values[k]].offset);
      else {
        const form = this.source.forms[values[k]];
        if (form.kind === 'sum') found = this.sum(form, 0, scope);
        else found = form.kind === 'if' ? this.choice(form, scope) : this.applied(form, scope);
        k = form.end - 1;
      }
      stack.push(found instanceof Node ? found : yield found);
    }
    return stack[0];
  }

  private local(name: number, scope: Scope | undefined): Node {
    let at = scope as Scope;
    while (at.name !== name) at = at.outer as Scope;
    return at.node;
  }

  private named(cells: Column, offset: number): Node | Task {
    const { entries } = this.source.symbols;
    const meaning = this.cells.sharedMeaning(cells);
    if (meaning === undefined) {
      this.parting = this.cells.classify(cells as List, this.parting);
      return new Node(Op.Name, cells, offset);
    }
    const first = entryOf(cells, 0);
    if (meaning === Meaning.DefinedTwice) this.fail(`"${this.cells.nameOf(first)}" is defined twice.`, offset);
    if (meaning > 0) {
      const key = this.memo.keyOfCells(cells);
      return this.memo.get(key) ?? this.defined(this.definitions[meaning - 1], cells, key);
    }
    if (meaning === Meaning.Parameter) {
      forEachPick(cells, (cell) => entries[cell].uses++);
      const index = typeof cells === 'number' ? entries[cells].value : cells.map((cell) => entries[cell].value);
      const fixed = typeof index === 'number' && this.sizes.parameters.has(index);
      return fixed ? constant(this.sizes.values[index]) : new Node(Op.Parameter, index, offset);
    }
    const op = first < entries.length ? entries[first].op : Op.Name;
    if (op === Op.Constant) return constant(entries[first].value);
    return op === Op.Time ? new Node(op, 0, offset) : new Node(Op.Name, cells, offset);
  }

  private *defined(definition: Definition, cells: Column, key: number | string): Task {
    // A recurrence is followed member by member.
    if (typeof cells !== 'number' && this.open.has(definition)) throw new Split();
    this.innerCalls = 0;
    const scope = scopeOf(definition.members, collapse(lookUp(this.cells.member, cells)));
    return yield* this.body(typeof cells === 'number' ? cells : definition, definition.body, scope, key);
  }

  private *body(
    owner: number | NameEntry | Definition,
    span: Span,
    scope: Scope | undefined,
    key: number | string,
  ): Task {
    if (this.open.has(owner)) this.failCircular(owner);
    this.open.add(owner);
    this.unfolded.add(span);
    const node = yield this.expression(span, scope);
    this.open.delete(owner);
    this.memo.set(key, node);
    return node;
  }

  private failCircular(owner: number | NameEntry | Definition): never {
    const open = [...this.open];
    const names = open
      .slice(open.indexOf(owner))
      .filter((step) => typeof step === 'number' || 'spelling' in step)
      .slice(0, SHOWN_OF_CIRCLE + 1)
      .map((step) => (typeof step === 'number' ? this.cells.nameOf(step) : stemOf(step)));
    const shown = names.length > SHOWN_OF_CIRCLE ? [...names.slice(0, SHOWN_OF_CIRCLE), '…'] : names;
    const circle = [...shown, names[0]].join(' → ');
    this.fail(`"${names[0]}" is defined by itself: ${circle}. For an unknown, write = in place of :=.`);
  }

  /** An element of an array, or the value of a function. */
  private *applied({ kind, name, parts, offset }: Form, scope: Scope | undefined): Task {
    const values: Node[] = [];
    for (const part of parts) values.push(yield this.expression(part, scope));
    if (kind === 'element') {
      // Finding a list of elements again would cost a pass over the members.
      const key = values.some(({ value }) => typeof value !== 'number') ? this.memo.keyOfCall(name.id, values) : '';
      const known = this.memo.get(key);
      if (known) return known;
      const indices = values.map((node) => this.sizes.wholeValue(node, offset));
      const found = this.named(collapse(this.cells.elements(name, indices, offset)), offset);
      const node = found instanceof Node ? this.charged(found) : yield found;
      if (key) this.memo.set(key, node);
      return node;
    }
    const { formals, body } = this.functions.get(name) as FunctionDefinition;
    if (formals.length !== values.length) {
      this.fail(`"${stemOf(name)}" takes ${counted(formals.length, 'argument')}, not ${values.length}.`, offset);
    }
    const key = this.memo.keyOfCall(name.id, values);
    const inner = formals.reduce<Scope | undefined>(
      (outer, id, k) => ({ name: id, node: values[k], outer }),
      undefined,
    );
    const known = this.memo.get(key);
    if (known) return known;
    if (this.openCalls++ === 0) this.innerCalls = 0;
    if (++this.innerCalls > LIMITS.innerCalls) {
      this.fail(`A function here leads to more calls than the limit of ${formatLimit(LIMITS.innerCalls)}.`);
    }
    const node = yield* this.body(name, body, inner, key);
    this.openCalls--;
    return node;
  }

  /** A condition on indices is settled now, so that the other branch may name what does not exist. */
  private *choice({ parts: [test, yes, no] }: Form, scope: Scope | undefined): Task {
    const condition = yield this.expression(test, scope);
    if (condition.op === Op.Constant) {
      const holds = collapse(combine(Op.Unequal, condition.value, 0));
      if (typeof holds !== 'number') throw new Split(holds);
      return Number.isNaN(holds) ? condition : yield this.expression(holds ? yes : no, scope);
    }
    const first = operation(Op.When, condition, yield this.expression(yes, scope));
    const second = operation(Op.When, operation(Op.Equal, condition, constant(0)), yield this.expression(no, scope));
    return this.charged(operation(Op.Add, first, second));
  }

  private *sum(form: Form, depth: number, scope: Scope | undefined): Task {
    const { index, first, last, offset } = form.ranges[depth];
    const ends: number[] = [];
    for (const span of [first, last]) {
      const end = this.sizes.wholeValue(yield this.expression(span, scope), offset);
      if (typeof end !== 'number') throw new Split(end);
      ends.push(end);
    }
    const count = ends[1] - ends[0] + 1;
    const long = depth === 0 && count > 0 && count ** form.ranges.length >= FEWEST_TERMS_IN_LOOP;
    if (long && this.longSums && !holdsSum(scope))
      return new Node(Op.Form, this.longSums.push({ form, scope }) - 1, offset);
    if (count > LIMITS.equationLength) this.failTooLong();
    let total: Node | undefined;
    for (let k = 0; k < count; k++) {
      this.innerCalls = 0;
      const inner = { name: index.id, node: constant(ends[0] + k), outer: scope };
      const term = yield depth + 1 < form.ranges.length
        ? this.sum(form, depth + 1, inner)
        : this.expression(form.parts[0], inner);
      total = total ? this.charged(operation(Op.Add, total, term)) : term;
    }
    return total ?? constant(0);
  }
}
