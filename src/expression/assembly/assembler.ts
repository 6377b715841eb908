import { fillAt } from '../lists.js';
import { Op } from '../operations.js';
import type { Tape } from '../tape.js';
import { type Bound, readBounds } from './bounds.js';
import { Cells, Meaning } from './cells.js';
import { FamilyWriter } from './families.js';
import { forEachGroup, forEachPick, type Members, type Scope } from './members.js';
import { type Column, constant } from './nodes.js';
import { Sizes } from './sizes.js';
import type { Form, Source, Span, Statement } from './source.js';
import { Unfolder } from './unfolder.js';

/** Equations with their definitions, families and sums worked out. Names are still cells. */
export interface Assembly {
  readonly cells: Cells;
  /** Its places number the equations in the order of the text. */
  readonly tape: Tape;
  /** For each cell that an equation holds, a place in the text where it does; −1 for the others. */
  readonly usedAt: Int32Array;
  /** The cell whose rate each equation is; empty if they are not rates. */
  readonly rates: readonly number[];
  readonly bounds: readonly Bound[];
  /** The parameters that an index or a range rests on. */
  readonly sizes: readonly number[];
}

class Assembler {
  private readonly source: Source;
  private readonly cells: Cells;
  private readonly sizes: Sizes;
  private readonly unfolder: Unfolder;
  private readonly writer: FamilyWriter;

  constructor(source: Source, parameterValues: ArrayLike<number>) {
    this.source = source;
    this.cells = new Cells(source);
    this.sizes = new Sizes(source.text, this.cells, parameterValues);
    this.unfolder = new Unfolder(source, this.cells, this.sizes);
    this.writer = new FamilyWriter(this.unfolder, this.sizes);
  }

  assemble(): Assembly {
    const { source, cells, unfolder, writer } = this;
    const statements = source.offsets.map((offset, row): Statement => {
      const sides = [{ start: source.tape.rowStart[row], end: source.tape.rowStart[row + 1] }];
      return source.statements.get(row) ?? { kind: 'equation', sides, signs: [], ranges: [], offset };
    });
    const ofKind = (...kinds: Statement['kind'][]): Statement[] =>
      statements.filter(({ kind }) => kinds.includes(kind));
    // Sizes may be defined anywhere, so what needs no size comes first.
    const definitions = ofKind('definition');
    const indexed = ({ sides, ranges }: Statement): boolean =>
      ranges.length > 0 || this.formOf(sides[0])?.kind === 'element';
    for (const statement of definitions) if (!indexed(statement)) this.define(statement);
    for (const statement of definitions) if (indexed(statement)) this.define(statement);
    const equations = ofKind('equation', 'rate');
    const members = equations.map((statement) => this.writer.membersOf(statement.ranges));
    const rates = this.ratesOf(equations, members);
    // Now that the sizes are known, what is defined by them alone comes out as a number.
    unfolder.memo.clear();
    writer.writeAll(
      equations.map(({ sides, offset }, k) => ({ body: sides[sides.length - 1], members: members[k], offset })),
    );
    const bounds: Bound[] = [];
    for (const statement of ofKind('bounds')) {
      forEachGroup(this.writer.membersOf(statement.ranges), (scope) => {
        const sides = statement.sides.map((side) => unfolder.unfold(side, scope, statement.offset));
        bounds.push(...readBounds(source.text, statement, sides));
      });
    }
    const sizes = [...this.sizes.parameters];
    for (const statement of definitions) if (!indexed(statement)) this.tryOut(statement);
    const usedAt = new Int32Array(cells.count).fill(-1);
    for (const { value, offset } of [...this.writer.names].reverse()) {
      if (typeof value === 'number') usedAt[value] = offset;
      else fillAt(usedAt, value, offset);
    }
    return { cells, tape: writer.tape, usedAt, rates, bounds, sizes };
  }

  private formOf({ start }: Span): Form | undefined {
    const { tape, forms } = this.source;
    return tape.ops[start] === Op.Form ? forms[tape.values[start]] : undefined;
  }

  /** The cells that a rate or a definition is for. */
  private targetsOf({ sides: [target], offset }: Statement, members: Members): Column {
    const form = this.formOf(target);
    if (!form) return this.source.tape.values[target.start];
    return this.cells.elements(
      form.name,
      form.parts.map((part) => this.writer.wholeNumbers(part, members, offset)),
      offset,
    );
  }

  private define(statement: Statement): void {
    const { cells, unfolder, source } = this;
    const { sides, offset } = statement;
    const form = this.formOf(sides[0]);
    if (form?.kind === 'call') {
      if (unfolder.functions.has(form.name)) this.unfolder.fail('This function is defined twice.', offset);
      const formals = form.parts.map(({ start }) => source.tape.values[start]);
      unfolder.functions.set(form.name, { body: sides[1], formals });
      return;
    }
    const members = this.writer.membersOf(statement.ranges);
    const definition = unfolder.definitions.push({ body: sides[1], members });
    forEachPick(this.targetsOf(statement, members), (cell, member) => {
      const entry = source.symbols.entries[cell];
      const taken = cells.meaning[cell] !== Meaning.Free;
      if (entry && entry.op !== Op.Name && entry.op !== Op.Form) {
        this.unfolder.fail(`"${entry.spelling}" is declared in the options, and defined here too. Remove one.`, offset);
      }
      // The edges of a grid meet at corners, which as a rule no equation uses.
      if (taken && !form && !cells.arrayOf(cell)) this.unfolder.fail(`"${entry.spelling}" is defined twice.`, offset);
      if (entry) entry.op = Op.Form;
      cells.meaning[cell] = taken ? Meaning.DefinedTwice : definition;
      cells.member[cell] = member;
    });
  }

  /** Finds the faults of a definition that no equation uses. */
  private tryOut({ sides: [target, body], offset }: Statement): void {
    const formals = this.formOf(target)?.parts.map(({ start }) => this.source.tape.values[start]) ?? [];
    const scope = formals.reduce<Scope | undefined>((outer, name) => ({ name, node: constant(1), outer }), undefined);
    if (!this.unfolder.unfolded.has(body)) this.unfolder.unfold(body, scope, offset);
  }

  private ratesOf(equations: readonly Statement[], members: readonly Members[]): number[] {
    const rates: number[] = [];
    if (!equations.some(({ kind }) => kind === 'rate')) return rates;
    const targets = equations.map((statement, k) => {
      if (statement.kind === 'rate') return this.targetsOf(statement, members[k]);
      const fix = 'Define a quantity with :=, or write every equation without a rate, as 0 = ….';
      return this.unfolder.fail(`This equation is not a rate, but others are. ${fix}`, statement.offset);
    });
    const seen = new Uint8Array(this.cells.count);
    equations.forEach(({ offset }, k) => {
      forEachPick(targets[k], (cell) => {
        const fixed = this.cells.meaning[cell] !== Meaning.Free || this.source.symbols.entries[cell]?.op === Op.Time;
        if (fixed || seen[cell]) {
          const fault = fixed ? 'has a rate, so it cannot be a parameter or be defined' : 'has two rates';
          this.unfolder.fail(`"${this.cells.nameOf(cell)}" ${fault}.`, offset);
        }
        seen[cell] = 1;
        rates.push(cell);
      });
    });
    return rates;
  }
}

export function assemble(source: Source, parameterValues: ArrayLike<number>): Assembly {
  return new Assembler(source, parameterValues).assemble();
}
