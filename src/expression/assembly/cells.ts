import { formatLimit, LIMITS } from '../limits.js';
import { Op } from '../operations.js';
import { ParseError } from '../parse-error.js';
import { ElementTable } from './element-table.js';
import { type Column, entryOf } from './nodes.js';
import { type NameEntry, type Source, stemOf } from './source.js';

/** What a cell is, if it is not the number of its definition. */
export const Meaning = { Free: -1, Parameter: -2, DefinedTwice: -3 } as const;

const LITERAL_ELEMENT: RegExp = /^([^[]+)\[([-\d,]+)\]$/;

/** A number for all that can have a value: first the text's names, and then the other elements of its arrays. */
export class Cells {
  readonly meaning: number[];
  /** For a cell that a family defines, which member does. */
  readonly member: number[];
  private readonly source: Source;
  private readonly arrays: Map<NameEntry, ElementTable> = new Map();
  private readonly owners: (ElementTable | undefined)[];
  private readonly keys: number[];

  constructor(source: Source) {
    const { entries } = source.symbols;
    this.source = source;
    this.meaning = entries.map(({ op }) => (op === Op.Parameter ? Meaning.Parameter : Meaning.Free));
    this.member = entries.map(() => 0);
    this.owners = entries.map(() => undefined);
    this.keys = entries.map(() => 0);
    for (const { kind, name, parts, offset } of source.forms) {
      if (kind !== 'element') continue;
      if (!this.arrays.has(name)) this.arrays.set(name, new ElementTable(stemOf(name), parts.length));
      this.checkDimensions(this.arrays.get(name) as ElementTable, parts.length, offset);
    }
    if (this.arrays.size > 0) for (const entry of entries) this.adopt(entry);
  }

  get count(): number {
    return this.meaning.length;
  }

  nameOf(cell: number): string {
    return this.source.symbols.entries[cell]?.spelling ?? (this.owners[cell] as ElementTable).nameOf(this.keys[cell]);
  }

  /** The array of this name, if the text computes an index for it. */
  arrayNamed(name: string): ElementTable | undefined {
    return this.arrays.get(this.source.symbols.find(`${name}[]`) as NameEntry);
  }

  /** The array that a cell belongs to, or stands for. */
  arrayOf(cell: number): ElementTable | undefined {
    return this.owners[cell] ?? this.arrays.get(this.source.symbols.entries[cell]);
  }

  /** The cells of an array at whole indices. */
  elements(name: NameEntry, indices: readonly Column[], offset: number): Column {
    const table = this.arrays.get(name) as ElementTable;
    const list = indices.find((index) => typeof index !== 'number');
    const cellAt = (member: number): number => {
      const key = this.keyOf(table, indices, member, offset);
      const cell = table.cellOf(key, this.count);
      if (cell === this.count) this.add(table, key, offset);
      return cell;
    };
    if (!list) return cellAt(0);
    const cells = new Int32Array(list.length);
    for (let m = 0; m < cells.length; m++) cells[m] = cellAt(m);
    return cells;
  }

  private keyOf(table: ElementTable, indices: readonly Column[], member: number, offset: number): number {
    let key = 0;
    for (let k = 0; k < indices.length; k++) {
      const index = entryOf(indices[k], member);
      if (Math.abs(index) >= table.reach) {
        this.fail(
          `An index of ${table.name} is ${index}, beyond the limit of ${formatLimit(table.reach - 1)}.`,
          offset,
        );
      }
      key = table.extend(key, index);
    }
    return key;
  }

  private add(table: ElementTable, key: number, offset: number): void {
    if (this.count >= LIMITS.elements) {
      this.fail(`The arrays have more elements than the limit of ${formatLimit(LIMITS.elements)}.`, offset);
    }
    this.meaning.push(Meaning.Free);
    this.member.push(0);
    this.owners.push(table);
    this.keys.push(key);
  }

  /** Makes a name such as u[3] the element that u[i] reaches. */
  private adopt({ id, spelling, offset }: NameEntry): void {
    const [, stem, written] = LITERAL_ELEMENT.exec(spelling) ?? [];
    const table = stem === undefined ? undefined : this.arrayNamed(stem);
    if (!table) return;
    const indices = written.split(',').map(Number);
    this.checkDimensions(table, indices.length, offset);
    const key = this.keyOf(table, indices, 0, offset);
    const other = table.cellOf(key, id);
    if (other !== id) this.fail(`"${spelling}" and "${this.nameOf(other)}" are one element. Spell them alike.`, offset);
    this.owners[id] = table;
  }

  private checkDimensions({ name, dimensions }: ElementTable, count: number, offset: number): void {
    if (count === dimensions) return;
    this.fail(`The number of indices of ${name} is ${count} in one place and ${dimensions} in another.`, offset);
  }

  private fail(reason: string, offset: number): never {
    throw new ParseError(reason, this.source.text, offset);
  }
}
