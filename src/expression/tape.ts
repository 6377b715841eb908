import { evaluate } from './evaluate.js';
import { countInto, type List } from './lists.js';
import { isBinary, Op } from './operations.js';

/** Equations in postfix order, in flat arrays, so that no pass over them needs recursion or an object for each node. */
export class Tape {
  ops: Uint8Array = new Uint8Array(64);
  /** A constant's value, or the index of a name, an unknown or a parameter. */
  values: Float64Array = new Float64Array(64);
  length: number = 0;
  /** Row i owns the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: number[] = [0];
  /** The equation that each row is, or the equations of a row that is a family. Empty if row i is equation i. */
  readonly places: (number | List)[] = [];
  /** For each leaf of a family that differs between members, their values. */
  readonly lists: Map<number, List> = new Map();
  /** The terms of a long sum have places too, after all equations. Those from `first` to `end` add to that of `row`. */
  readonly terms: { readonly first: number; readonly end: number; readonly row: number }[] = [];

  get equations(): number {
    return this.terms[0]?.first ?? this.placeCount;
  }

  get placeCount(): number {
    const count = (sum: number, places: number | List): number =>
      sum + (typeof places === 'number' ? 1 : places.length);
    return this.places.length > 0 ? this.places.reduce(count, 0) : this.rows;
  }

  /** For each place, the equation that it is or that it adds to. */
  owners(): Int32Array {
    const owners = countInto(new Int32Array(this.placeCount), 0);
    for (const { first, end, row } of this.terms) owners.fill(this.placesOf(row) as number, first, end);
    return owners;
  }

  placesOf(row: number): number | List {
    return this.places.length > 0 ? this.places[row] : row;
  }

  get rows(): number {
    return this.rowStart.length - 1;
  }

  push(op: number, value: number): void {
    if (this.length === this.ops.length) this.grow();
    this.ops[this.length] = op;
    this.values[this.length++] = value;
  }

  /** Applies an operation to the last operands, at once if they are constants. False if that gives no finite value. */
  apply(op: number): boolean {
    const { ops, values } = this;
    const last = this.length - 1;
    const first = isBinary(op) ? last - 1 : last;
    if (ops[last] === Op.Constant && ops[first] === Op.Constant) {
      values[first] = evaluate(op, values[first], values[last]);
      this.length = first + 1;
      return Number.isFinite(values[first]);
    }
    if (op === Op.Subtract && ops[last] === Op.Constant) {
      // a − c is exactly a + (−c), and equations that differ in the sign of c then have one shape.
      values[last] = -values[last];
      this.push(Op.Add, 0);
    } else this.push(op, 0);
    return true;
  }

  endRow(): void {
    this.rowStart.push(this.length);
  }

  private grow(): void {
    const { ops, values } = this;
    this.ops = new Uint8Array(2 * ops.length);
    this.values = new Float64Array(2 * ops.length);
    this.ops.set(ops);
    this.values.set(values);
  }
}
