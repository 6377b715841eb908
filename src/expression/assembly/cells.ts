import { formatLimit, LIMITS } from '../limits.js';
import type { List } from '../lists.js';
import { Op } from '../operations.js';
import { ParseError } from '../parse-error.js';
import { ElementTable } from './element-table.js';
import type { Column } from './nodes.js';
import { type NameEntry, type Source, stemOf } from './source.js';

/** What a cell is, if it is not the number of its definition, which counts from 1. */
export const Meaning = { Free: 0, Parameter: -1, DefinedTwice: -2 } as const;

/** A prime above the usual number of definitions. */
const CLASS_MULTIPLIER: number = 65_599;
const LITERAL_ELEMENT: RegExp = /^([^[]+)\[([-\d,]+)\]$/;

/** Turns places into cells, giving new ones from `count` on to the slots that are empty. Returns the new count. */
function claim(slots: Int32Array, places: Int32Array, count: number): number {
  let next = count;
  for (let m = 0; m < places.length; m++) {
    const known = slots[places[m]];
    next += known === 0 ? 1 : 0;
    const slot = known === 0 ? next : known;
    slots[places[m]] = slot;
    places[m] = slot - 1;
  }
  return next;
}

function widened(list: Int32Array, length: number): Int32Array {
  const wider = new Int32Array(length);
  wider.set(list);
  return wider;
}

/** A number for all that can have a value: first the text's names, and then the other elements of its arrays. */
export class Cells {
  count: number;
  meaning: Int32Array;
  /** For a cell that a family defines, which member does. */
  member: Int32Array;
  readonly arrays: Map<NameEntry, ElementTable> = new Map();
  private readonly source: Source;
  /** The arrays of names such as u[3]. */
  private readonly owners: Map<number, ElementTable> = new Map();

  constructor(source: Source) {
    const { entries } = source.symbols;
    this.source = source;
    this.count = entries.length;
    this.meaning = Int32Array.from(entries, ({ op }) => (op === Op.Parameter ? Meaning.Parameter : Meaning.Free));
    this.member = new Int32Array(this.count);
    for (const { kind, name, parts, offset } of source.forms) {
      if (kind !== 'element') continue;
      if (!this.arrays.has(name)) this.arrays.set(name, new ElementTable(stemOf(name), parts.length));
      this.checkDimensions(this.arrays.get(name) as ElementTable, parts.length, offset);
    }
    if (this.arrays.size > 0) for (const entry of entries) this.adopt(entry);
  }

  /** The meaning of cells, if they have the same. */
  sharedMeaning(cells: Column): number | undefined {
    const { meaning } = this;
    if (typeof cells === 'number') return meaning[cells];
    const first = meaning[cells[0]];
    for (let m = 1; m < cells.length; m++) if (meaning[cells[m]] !== first) return undefined;
    return first;
  }

  /** Refines classes by the meanings of cells. Should two classes fall together, they part at a later try. */
  classify(cells: List, classes: Int32Array = new Int32Array(cells.length)): Int32Array {
    const { meaning } = this;
    for (let m = 0; m < cells.length; m++) classes[m] = Math.imul(classes[m], CLASS_MULTIPLIER) + meaning[cells[m]];
    return classes;
  }

  /** The names of distinct cells. It takes a pass over all arrays. */
  namesOf(cells: ArrayLike<number>): string[] {
    const { entries } = this.source.symbols;
    const names = new Array<string>(cells.length);
    const places = new Int32Array(this.count);
    for (let k = 0; k < cells.length; k++) {
      if (cells[k] < entries.length) names[k] = entries[cells[k]].spelling;
      else places[cells[k]] = k + 1;
    }
    for (const array of this.arrays.values()) {
      array.forEach((cell, prefix, last) => {
        if (places[cell] > 0) names[places[cell] - 1] = `${prefix}${last}]`;
      });
    }
    return names;
  }

  nameOf(cell: number): string {
    return this.source.symbols.entries[cell]?.spelling ?? this.namesOf([cell])[0];
  }

  /** The array that has the same name as a cell, if the text computes an index for it. */
  namesakeOf(cell: number): ElementTable | undefined {
    const { symbols } = this.source;
    return cell < symbols.entries.length
      ? this.arrays.get(symbols.find(`${this.nameOf(cell)}[]`) as NameEntry)
      : undefined;
  }

  /** The array that one of the text's names belongs to, or stands for. */
  arrayOf(cell: number): ElementTable | undefined {
    return this.owners.get(cell) ?? this.arrays.get(this.source.symbols.entries[cell]);
  }

  /** The cells of an array at whole indices. */
  elements(name: NameEntry, indices: readonly Column[], offset: number): number | Int32Array {
    const table = this.arrays.get(name) as ElementTable;
    const list = indices.find((index) => typeof index !== 'number');
    const known = list ? 0 : table.slots[table.placeOf(indices as number[])];
    if (known > 0) return known - 1;
    if (list?.length === 0) return new Int32Array(0);
    const cells = this.placesIn(table, indices, list?.length ?? 1, offset);
    const count = claim(table.slots, cells, this.count);
    this.count = count;
    if (count > LIMITS.elements) {
      this.fail(`The arrays have more elements than the limit of ${formatLimit(LIMITS.elements)}.`, offset);
    }
    if (count > this.meaning.length) {
      this.meaning = widened(this.meaning, 2 * count);
      this.member = widened(this.member, 2 * count);
    }
    return list ? cells : cells[0];
  }

  private placesIn(table: ElementTable, indices: readonly Column[], count: number, offset: number): Int32Array {
    return (
      table.placesOf(indices, count) ??
      this.fail(
        `The indices of ${table.name} span more places than the limit of ${formatLimit(LIMITS.arraySpan)}.`,
        offset,
      )
    );
  }

  /** Makes a name such as u[3] the element that u[i] reaches. */
  private adopt({ id, spelling, offset }: NameEntry): void {
    const [, stem, written] = LITERAL_ELEMENT.exec(spelling) ?? [];
    const table = stem === undefined ? undefined : this.arrays.get(this.source.symbols.find(`${stem}[]`) as NameEntry);
    if (!table) return;
    const indices = written.split(',').map(Number);
    this.checkDimensions(table, indices.length, offset);
    const [place] = this.placesIn(table, indices, 1, offset);
    if (table.slots[place] > 0) {
      this.fail(
        `"${spelling}" and "${this.nameOf(table.slots[place] - 1)}" are one element. Spell them alike.`,
        offset,
      );
    }
    table.slots[place] = id + 1;
    this.owners.set(id, table);
  }

  private checkDimensions({ name, dimensions }: ElementTable, count: number, offset: number): void {
    if (count > LIMITS.indices) this.fail(`There are more indices than the limit of ${LIMITS.indices}.`, offset);
    if (count === dimensions) return;
    this.fail(`The number of indices of ${name} is ${count} in one place and ${dimensions} in another.`, offset);
  }

  private fail(reason: string, offset: number): never {
    throw new ParseError(reason, this.source.text, offset);
  }
}
