import { formatLimit, LIMITS } from '../limits.js';
import { Op } from '../operations.js';
import type { Tape } from '../tape.js';
import type { Scanner } from './scanner.js';

/** How tightly each operator binds. A sign binds less tightly than a power, so that −2^2 is −4. */
export const Binding = {
  Bracket: 0,
  Equals: 1,
  Or: 2,
  And: 3,
  Compare: 4,
  Sum: 5,
  Product: 6,
  Sign: 7,
  Power: 8,
  Root: 9,
} as const;

/** The operators and brackets that still wait for an operand. They are in arrays, so that depth costs no calls. */
export class OperatorStack {
  readonly ops: number[] = [];
  readonly bindings: number[] = [];
  /** Whether e has been raised to a power that is not a number, which marks it as Euler's number. */
  hasExponential: boolean = false;
  private readonly offsets: number[] = [];
  /** Where each waiting ^ that follows an e stands. */
  private readonly powersOfE: number[] = [];
  private readonly scanner: Scanner;
  private readonly tape: Tape;

  constructor(scanner: Scanner, tape: Tape) {
    this.scanner = scanner;
    this.tape = tape;
  }

  /** Adds an operator that stands at the current token. */
  push(op: number, binding: number): void {
    const { scanner } = this;
    if (this.ops.length >= LIMITS.nesting) {
      scanner.fail(`Brackets and operators are nested deeper than the limit of ${formatLimit(LIMITS.nesting)}.`);
    }
    if (op === Op.Power && scanner.previousToken === 'e') this.powersOfE.push(scanner.start);
    this.ops.push(op);
    this.bindings.push(binding);
    this.offsets.push(scanner.start);
  }

  pop(): void {
    this.ops.pop();
    this.bindings.pop();
    this.offsets.pop();
  }

  /** Applies the waiting operators that bind at least this tightly. */
  reduce(binding: number): void {
    const { ops, bindings, offsets, tape } = this;
    for (let top = ops.length - 1; top >= 0 && bindings[top] >= binding; top--) {
      if (ops[top] === Op.Power && this.powersOfE.at(-1) === offsets[top]) {
        this.powersOfE.pop();
        if (tape.ops[tape.length - 1] !== Op.Constant) this.hasExponential = true;
      }
      this.apply(ops[top], offsets[top]);
      this.pop();
    }
  }

  /** Writes an operation on the tape, and refuses a constant that is not finite. */
  apply(op: number, offset: number): void {
    if (this.tape.apply(op)) return;
    if (!Number.isNaN(this.tape.values[this.tape.length - 1])) {
      this.scanner.fail('This constant is infinite: it divides by zero, overflows or lies at a pole.', offset);
    }
    const root = op === Op.Power || op === Op.Sqrt;
    const fix = root ? ' Write cbrt(x) for a real cube root, and i for the imaginary unit.' : '';
    this.scanner.fail(`This constant has no real value.${fix}`, offset);
  }
}
