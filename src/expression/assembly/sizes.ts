import { isWhole } from '../lists.js';
import { Op } from '../operations.js';
import { ParseError } from '../parse-error.js';
import type { Cells } from './cells.js';
import { type Column, collapse, entryOf, gather, type Node, numericValue } from './nodes.js';

/** An index such as L/h may miss a whole number by this much, through rounding. */
const ROUNDING: number = 1e-9;

/** Works out indices and the ends of ranges, and notes the parameters that they rest on. */
export class Sizes {
  /** The parameters that shape the equations. They count as plain numbers from then on. */
  readonly parameters: Set<number> = new Set();
  readonly values: ArrayLike<number>;
  private readonly text: string;
  private readonly cells: Cells;

  constructor(text: string, cells: Cells, values: ArrayLike<number>) {
    this.text = text;
    this.cells = cells;
    this.values = values;
  }

  wholeValue(node: Node, offset: number): Column {
    const value = collapse(numericValue(node, (leaf) => this.leafValue(leaf, offset)));
    const whole = (entry: number): number => {
      if (Math.abs(entry - Math.round(entry)) <= ROUNDING) return Math.round(entry);
      throw new ParseError(
        `An index or the end of a range must be a whole number, but is ${entry}.`,
        this.text,
        offset,
      );
    };
    if (typeof value === 'number') return whole(value);
    return isWhole(value) ? value : value.map(whole);
  }

  private leafValue({ op, value }: Node, offset: number): Column {
    if (op === Op.Parameter) {
      for (const index of typeof value === 'number' ? [value] : value) this.parameters.add(index);
      return gather(this.values, value);
    }
    const name = op === Op.Name ? `"${this.cells.nameOf(entryOf(value, 0))}"` : 'the path parameter';
    const fix = 'Give it a range, as in "for i in 1..9", or a value, as in "n := 9". For a product, write * before [.';
    throw new ParseError(`An index or a range needs a fixed value, and ${name} has none. ${fix}`, this.text, offset);
  }
}
