import { describe, finiteNumber, isArrayLike, wrongArgument } from '../core/arguments.js';

/** Values of named parameters. */
export type ParameterValues = Readonly<Record<string, number>>;

/** Parameter values in the two forms that models read: by position for compiled text, by name for callbacks. */
export class ParameterSet {
  readonly names: readonly string[];
  readonly values: Float64Array;
  readonly named: Record<string, number>;
  /** Counts changes by `assign`, for models that keep something computed from the values. */
  revision: number = 0;

  constructor(given: ParameterValues = {}) {
    checkRecord('parameters', given);
    this.names = Object.keys(given);
    this.values = Float64Array.from(this.names, (name) => finiteNumber(`Parameter ${name}`, given[name]));
    this.named = { ...given };
  }

  /** A copy with some values changed. `argument` names the changes in an error. */
  changed(argument: string, changes: Readonly<Partial<Record<string, number>>>): ParameterSet {
    checkRecord(argument, changes);
    for (const name of Object.keys(changes)) {
      if (this.names.includes(name)) continue;
      const known = this.names.join(', ') || 'none';
      throw new TypeError(
        `${argument} names ${describe(name)}, which is not a parameter. The parameters are: ${known}.`,
      );
    }
    return new ParameterSet({ ...this.named, ...(changes as ParameterValues) });
  }

  /** Changes all values in place, for the models that are bound to this set. */
  assign(values: Float64Array): void {
    for (let k = 0; k < values.length; k++) {
      if (values[k] === this.values[k]) continue;
      this.set(k, values[k]);
      this.revision++;
    }
  }

  set(index: number, value: number): void {
    this.values[index] = value;
    this.named[this.names[index]] = value;
  }
}

function checkRecord(argument: string, value: unknown): void {
  if (typeof value !== 'object' || value === null || isArrayLike(value)) {
    throw wrongArgument(argument, 'an object of names and values, such as { a: 1 }', value);
  }
}
