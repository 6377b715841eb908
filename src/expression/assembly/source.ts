import type { Tape } from '../tape.js';

/** A name that is declared or that appears in the text. That of an array ends in `[]`, and that of a function in `()`. */
export interface NameEntry {
  readonly id: number;
  /** As declared, or as first written. */
  readonly spelling: string;
  /** The leaf that it stands for; `Op.Name` until that is settled, and `Op.Form` if it is no leaf. */
  op: number;
  /** The index of the unknown or parameter, or the constant's value. */
  value: number;
  /** Where it first appears. */
  offset: number;
  uses: number;
}

/** The entries of a tape that hold one expression. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** `i in 1..n` */
export interface Range {
  readonly index: NameEntry;
  readonly first: Span;
  readonly last: Span;
  readonly offset: number;
}

/** `u[i + 1]`, a call of the text's own function, `if(…)` or `sum(…)`. Its parts follow its `Op.Form` on the tape. */
export interface Form {
  readonly kind: 'element' | 'call' | 'if' | 'sum';
  readonly name: NameEntry;
  readonly offset: number;
  /** The indices, the arguments, or the term of a sum. */
  readonly parts: Span[];
  ranges: readonly Range[];
  /** The place after its `Op.FormEnd`. */
  end: number;
}

/** A statement other than a single equation. */
export interface Statement {
  readonly kind: 'equation' | 'rate' | 'definition' | 'bounds';
  /** The equation; the name and its rate or value; or the sides of the inequalities. */
  readonly sides: readonly Span[];
  /** The comparisons between the sides of bounds. */
  readonly signs: readonly number[];
  readonly ranges: readonly Range[];
  readonly offset: number;
}

/** A text as it is written, with a row of the tape for each statement. */
export interface Source {
  readonly text: string;
  readonly tape: Tape;
  readonly symbols: {
    readonly entries: readonly NameEntry[];
    /** Whether the unknowns were listed, so that no other name can be one. */
    readonly closed: boolean;
    find(name: string): NameEntry | undefined;
  };
  readonly forms: readonly Form[];
  /** By row. A row that has none is an equation. */
  readonly statements: ReadonlyMap<number, Statement>;
  /** Where each row starts in the text. */
  readonly offsets: readonly number[];
}

/** The name of an array or a function, as the text has it. */
export function stemOf({ spelling }: NameEntry): string {
  return spelling.slice(0, -2);
}
