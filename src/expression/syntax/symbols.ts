import type { NameEntry } from '../assembly/source.js';
import { LIMITS } from '../limits.js';
import { Op } from '../operations.js';
import type { NameOptions } from '../types.js';
import { canonicalName, classify, endOfName, Token, visible } from './characters.js';

function roleOf(op: number): string {
  return op === Op.Unknown ? 'a variable' : op === Op.Parameter ? 'a parameter' : 'the path parameter';
}

function isName(name: string): boolean {
  if (name === '' || name.length > LIMITS.nameLength) return false;
  const startsWell = /^[a-z]/i.test(name) || classify(name.codePointAt(0) ?? 0) === Token.Name;
  return startsWell && endOfName(name, 0, name.length) === name.length;
}

/** The names of a text, in order of declaration and then of first appearance. */
export class SymbolTable {
  readonly entries: NameEntry[] = [];
  /** Whether the unknowns were listed, so that no other name can be one. */
  readonly closed: boolean;
  private readonly byName: Map<string, NameEntry> = new Map();

  constructor({ variables, parameters, pathParameter }: NameOptions) {
    this.closed = variables !== undefined;
    this.declare('variables', variables ?? [], Op.Unknown);
    this.declare('parameters', parameters ?? [], Op.Parameter);
    if (pathParameter !== undefined) this.declare('parameter', [pathParameter], Op.Time);
  }

  find(name: string): NameEntry | undefined {
    return this.byName.get(name) ?? this.byName.get(canonicalName(name));
  }

  /** Whether the name has been declared. Meant for use while the text is read, before other names are settled. */
  isDeclared(name: string): boolean {
    return (this.find(name)?.op ?? Op.Name) !== Op.Name;
  }

  /** Whether the name is declared or appears, other than as an index or an argument. */
  isInUse(name: string): boolean {
    return this.isDeclared(name) || (this.find(name)?.uses ?? 0) > 0;
  }

  /** Records an appearance of the name. */
  use(name: string, offset: number): NameEntry {
    const entry = this.find(name) ?? this.add(visible(name), Op.Name, 0);
    if (entry.uses++ === 0) entry.offset = offset;
    return entry;
  }

  private add(spelling: string, op: number, value: number): NameEntry {
    const entry = { id: this.entries.length, spelling, op, value, offset: 0, uses: 0 };
    this.entries.push(entry);
    this.byName.set(canonicalName(spelling), entry);
    return entry;
  }

  private declare(option: string, names: readonly string[], op: number): void {
    if (!Array.isArray(names)) throw new TypeError(`"${option}" must be an array of names, such as ['x', 'y'].`);
    for (let index = 0; index < names.length; index++) {
      const name: unknown = names[index];
      if (typeof name !== 'string')
        throw new TypeError(`A name in "${option}" is of type ${typeof name}, not a string.`);
      if (!isName(name)) {
        const shown = JSON.stringify(name.slice(0, LIMITS.nameLength));
        throw new TypeError(`${shown} in "${option}" is not a name. Use a letter or _, then letters, digits or _.`);
      }
      const other = this.find(name);
      if (other) {
        const subject =
          other.spelling === name ? `"${name}"` : `"${name}", which is the same name as "${other.spelling}",`;
        const fault = other.op === op ? `twice in "${option}"` : `both as ${roleOf(other.op)} and as ${roleOf(op)}`;
        throw new TypeError(`${subject} is declared ${fault}. Remove or rename one.`);
      }
      this.add(name, op, index);
    }
  }
}
