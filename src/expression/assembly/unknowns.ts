import type { List } from '../lists.js';
import { Op } from '../operations.js';
import { ParseError } from '../parse-error.js';
import type { Assembly } from './assembler.js';
import type { Bound } from './bounds.js';
import type { ElementTable } from './element-table.js';
import { forEachPick } from './members.js';
import { type Column, entryOf, lookUp } from './nodes.js';
import type { Source } from './source.js';

const NONE: number = -1;

/** The cells of names and arrays, as they appear in the text. */
function appearances({ tape, forms }: Source): number[] {
  const cells = new Set<number>();
  for (let k = 0; k < tape.length; k++) {
    if (tape.ops[k] === Op.Name) cells.add(tape.values[k]);
    else if (tape.ops[k] === Op.Form) cells.add(forms[tape.values[k]].name.id);
  }
  return [...cells];
}

function append(list: number[], cells: Int32Array, wanted: (cell: number) => boolean): void {
  for (let k = 0; k < cells.length; k++) if (wanted(cells[k])) list.push(cells[k]);
}

function numbered(indexOf: Int32Array, cells: readonly number[]): Int32Array {
  for (let j = 0; j < cells.length; j++) indexOf[cells[j]] = j;
  return indexOf;
}

/** The first cell from `start` on that an equation holds and that is no unknown, or −1. */
function nextStray(usedAt: Int32Array, indexOf: Int32Array, start: number): number {
  for (let cell = start; cell < usedAt.length; cell++) if (indexOf[cell] === NONE && usedAt[cell] >= 0) return cell;
  return NONE;
}

/** The cells of the unknowns: as listed, or else by their rates, or else as they appear. An array goes by its indices. */
function listUnknowns(source: Source, { cells, usedAt, rates }: Assembly): readonly number[] {
  const { entries, closed } = source.symbols;
  if (rates.length > 0 && !closed) return rates;
  const hasRate = new Set(rates);
  const held = (cell: number): boolean => (rates.length > 0 ? hasRate.has(cell) : usedAt[cell] >= 0);
  const wanted = (cell: number): boolean => held(cell) && (cell >= entries.length || entries[cell].op === Op.Name);
  const unknowns: number[] = [];
  const listed = new Set<ElementTable>();
  for (const cell of closed ? entries.filter(({ op }) => op === Op.Unknown).map(({ id }) => id) : appearances(source)) {
    const array = closed ? cells.namesakeOf(cell) : cells.arrayOf(cell);
    if (!array || (closed && held(cell))) {
      if (closed || wanted(cell)) unknowns.push(cell);
    } else if (!listed.has(array)) {
      listed.add(array);
      append(unknowns, array.cells(), wanted);
    }
  }
  return unknowns;
}

/** Numbers the unknowns, once every other name has its meaning, and writes them on the assembly's tape. */
export function placeUnknowns(
  source: Source,
  assembly: Assembly,
): { variableCount: number; names(): string[]; bounds: Bound[] } {
  const { cells, tape, usedAt, rates } = assembly;
  const { entries, closed } = source.symbols;
  const fail = (cell: number, fault: string, offset: number): never => {
    throw new ParseError(`"${cells.nameOf(cell)}" ${fault}`, source.text, Math.max(0, offset));
  };
  const unknowns = listUnknowns(source, assembly);
  const indexOf = numbered(new Int32Array(cells.count).fill(NONE), unknowns);
  const isConstant = (cell: number): boolean => [Op.Constant, Op.Imaginary].some((op) => op === entries[cell]?.op);
  for (let cell = nextStray(usedAt, indexOf, 0); cell !== NONE; cell = nextStray(usedAt, indexOf, cell + 1)) {
    if (isConstant(cell)) continue;
    const fault =
      rates.length > 0 ? 'has no rate and no value. Give it a rate' : 'has no value. List it in "variables"';
    fail(cell, `${fault}, define it with :=, or add it to "parameters".`, usedAt[cell]);
  }
  for (const { id } of closed || rates.length > 0 ? [] : entries) {
    if (indexOf[id] !== NONE && cells.namesakeOf(id)) fail(id, 'is an array, and needs an index here.', usedAt[id]);
  }
  const indicesOf = (list: Column): Column => lookUp(indexOf, list);

  if (rates.length > 0 && closed) {
    for (const cell of rates)
      if (indexOf[cell] === NONE) fail(cell, 'has a rate, but is not in "variables".', usedAt[cell]);
    const hasRate = new Set(rates);
    for (const cell of unknowns)
      if (!hasRate.has(cell)) fail(cell, 'is in "variables", but has no rate.', usedAt[cell]);
    tape.places.forEach((places, row) => {
      if (entryOf(places, 0) >= rates.length) return;
      tape.places[row] = indicesOf(typeof places === 'number' ? rates[places] : places.map((place) => rates[place]));
    });
  }
  for (let k = 0; k < tape.length; k++) {
    if (tape.ops[k] !== Op.Name) continue;
    const cell = tape.values[k];
    const list = tape.lists.get(k);
    if (list) tape.lists.set(k, indicesOf(list) as List);
    tape.ops[k] = indexOf[cell] === NONE ? entries[cell].op : Op.Unknown;
    tape.values[k] = indexOf[cell] === NONE ? entries[cell].value : indexOf[cell];
  }

  const bounds = assembly.bounds.map((bound): Bound => {
    const first = entryOf(bound.targets, 0);
    // The name of an array stands for all its unknowns.
    const whole = indexOf[first] === NONE && typeof bound.value.value === 'number';
    const array = whole ? cells.namesakeOf(first) : undefined;
    const targets = array?.cells().filter((cell) => indexOf[cell] !== NONE) ?? bound.targets;
    forEachPick(targets, (cell) => {
      if (indexOf[cell] === NONE) fail(cell, 'has a bound, but no equation holds it.', bound.offset);
    });
    return { ...bound, targets: indicesOf(targets) };
  });
  return { variableCount: unknowns.length, names: () => cells.namesOf(unknowns), bounds };
}
