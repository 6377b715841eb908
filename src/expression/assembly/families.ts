import { formatLimit, LIMITS } from '../limits.js';
import { countInto, shiftInto } from '../lists.js';
import { Op } from '../operations.js';
import { ParseError } from '../parse-error.js';
import { Tape } from '../tape.js';
import { type LongSum, MOST_EQUATIONS_WITH_LOOPS, type Piece, piecesOf } from './long-sums.js';
import { forEachGroup, forEachPick, type Members, type Scope, SINGLE, scopeOf } from './members.js';
import { type Column, constant, entryOf, type Node, operation, writeRow } from './nodes.js';
import type { Sizes } from './sizes.js';
import type { Range, Span } from './source.js';
import type { Unfolder } from './unfolder.js';

/** Lists the members of families, and writes their equations on a tape. */
export class FamilyWriter {
  readonly tape: Tape = new Tape();
  /** The leaves that are names, of all that has been written. */
  readonly names: Set<Node> = new Set();
  private nextEquation: number = 0;
  private nextTerm: number = 0;
  private loopTries: number = 0;

  constructor(
    private readonly unfolder: Unfolder,
    private readonly sizes: Sizes,
  ) {}

  /** The whole number that an expression comes to, for each member. */
  wholeNumbers(span: Span, members: Members, offset: number): Float64Array {
    const numbers = new Float64Array(members.count);
    forEachGroup(members, (scope, picks) => {
      const value = this.sizes.wholeValue(this.unfolder.unfold(span, scope, offset), offset);
      forEachPick(picks, (member, place) => {
        numbers[member] = entryOf(value, place);
      });
    });
    return numbers;
  }

  /** The last index runs fastest, and its range may depend on those before it. */
  membersOf(ranges: readonly Range[], scope?: Scope): Members {
    return ranges.reduce(
      (outer: Members, { index, first, last, offset }): Members => {
        const [from, to] = [first, last].map((span) => this.wholeNumbers(span, outer, offset));
        const count = from.reduce((sum, start, m) => sum + Math.max(0, to[m] - start + 1), 0);
        if (count > LIMITS.elements) {
          this.unfolder.fail(`This family has more members than the limit of ${formatLimit(LIMITS.elements)}.`, offset);
        }
        const indices = [...outer.indices, index];
        this.unfolder.spend(count * indices.length);
        const values = indices.map(() => new Float64Array(count));
        const own = values[outer.indices.length];
        for (let m = 0, next = 0; m < outer.count; m++) {
          const length = Math.max(0, to[m] - from[m] + 1);
          for (const [k, list] of outer.values.entries()) values[k].fill(list[m], next, next + length);
          countInto(own.subarray(next, next + length), from[m]);
          next += length;
        }
        return { count, indices, values, scope };
      },
      { ...SINGLE, scope },
    );
  }

  /** Writes all of a text's equations, each given by its expression and its members. */
  writeAll(equations: readonly { body: Span; members: Members; offset: number }[]): void {
    for (const { members, offset } of equations) {
      this.nextTerm += members.count;
      if (this.nextTerm > LIMITS.equations) {
        this.unfolder.fail(`There are more equations than the limit of ${formatLimit(LIMITS.equations)}.`, offset);
      }
    }
    for (const { body, members, offset } of equations) {
      const first = this.nextEquation;
      this.nextEquation += members.count;
      if (members.count === 1) this.writeSingle(body, scopeOf(members, 0), offset);
      else forEachGroup(members, (scope, picks) => this.write(this.unfolder.unfold(body, scope, offset), first, picks));
    }
  }

  private write(root: Node, first: number, picks: Column): void {
    const { tape } = this;
    const start = tape.length;
    writeRow(tape, root, (leaf) => this.names.add(leaf));
    tape.places.push(typeof picks === 'number' ? first + picks : shiftInto(new Int32Array(picks.length), picks, first));
    this.unfolder.spend(tape.length - start);
  }

  /** If the equation is linear in its long sums, their terms are families of their own. */
  private writeSingle(body: Span, scope: Scope | undefined, offset: number): void {
    const { unfolder, tape, nextTerm: first } = this;
    const sums: LongSum[] = [];
    let root: Node | undefined;
    try {
      root = unfolder.unfold(body, scope, offset, this.loopTries < MOST_EQUATIONS_WITH_LOOPS ? sums : undefined);
    } catch (error) {
      // It may have needed the value of a long sum, as an index does.
      if (sums.length === 0 || !(error instanceof ParseError)) throw error;
    }
    if (!root || sums.length > 0) {
      this.loopTries++;
      unfolder.memo.clear();
      const pieces = root && piecesOf(root);
      const rests = pieces?.map((piece) => this.restOf(piece, sums, offset));
      root = rests?.reduce((sum, rest) => operation(Op.Add, sum, rest)) ?? unfolder.unfold(body, scope, offset);
    }
    if (this.nextTerm > first) tape.terms.push({ first, end: this.nextTerm, row: tape.rows });
    this.write(root, this.nextEquation - 1, 0);
  }

  /** Writes the terms of a piece that is a long sum. Returns what is left for the equation's own row. */
  private restOf([node, factor]: Piece, sums: readonly LongSum[], offset: number): Node {
    if (!node.holdsSum) return operation(Op.Multiply, factor, node);
    const { form, scope } = sums[node.value as number];
    let numbers = 0;
    forEachGroup(this.membersOf(form.ranges, scope), (inner, picks) => {
      const term = this.unfolder.unfold(form.parts[0], inner, offset);
      if (term.op === Op.Constant) {
        forEachPick(picks, (_, place) => {
          numbers += entryOf(term.value, place);
        });
        return;
      }
      const count = typeof picks === 'number' ? 1 : picks.length;
      this.write(
        operation(Op.Multiply, factor, term),
        this.nextTerm,
        count === 1 ? 0 : countInto(new Int32Array(count), 0),
      );
      this.nextTerm += count;
    });
    return operation(Op.Multiply, factor, constant(numbers));
  }
}
