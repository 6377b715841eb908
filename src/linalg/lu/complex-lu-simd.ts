import {
  ABSOLUTE,
  ADD,
  ANY_TRUE,
  add,
  appendNumber,
  type Code,
  DIVIDE,
  encodeModule,
  exportName,
  GREATER,
  get,
  INTEGER,
  INTEGER_CONSTANT,
  LOAD,
  LOAD_INTO_BOTH_LANES,
  LOCAL_SET,
  MAXIMUM,
  MINIMUM,
  MULTIPLY,
  multiply,
  PAIR_BYTES,
  type Procedure,
  pair,
  SELECT,
  STORE,
  SUBTRACT,
  set,
  swapLanes,
  timesI,
} from '../kernels/wasm-encoding.js';
import { type ComplexLuMemory, PLAINLY_A_PIVOT } from './complex-lu.js';

/** The functions of `complex-lu.ts`, unrolled for one size, with the same rounding. */
export interface SimdComplexLu extends ComplexLuMemory {
  /** Returns 0 if any pivot is in doubt, and leaves the verdict to the scalar code. */
  readonly factorize: () => number;
  readonly substitute: () => void;
}

/** The code grows as size³, and beyond this it outgrows the instruction cache. */
const MAX_SIZE: number = 16;

const modules: Map<number, WebAssembly.Module> = new Map();

/** Undefined for a large matrix, and where the runtime lacks or forbids WebAssembly. */
export function simdComplexLu(size: number): SimdComplexLu | undefined {
  if (size > MAX_SIZE) return undefined;
  const code = new LuCode(size);
  try {
    const module =
      modules.get(size) ?? new WebAssembly.Module(encodeModule([code.factorize(), code.substitute()], code.side(size)));
    modules.set(size, module);
    const { exports } = new WebAssembly.Instance(module);
    const { buffer } = exports[exportName(2)] as WebAssembly.Memory;
    const view = (address: number, count: number): Float64Array => new Float64Array(buffer, address, 2 * count);
    return {
      values: view(code.value(0, 0), size * size),
      factors: view(code.factor(0, 0), size * size),
      tags: view(code.tag(0), size),
      side: view(code.side(0), size),
      factorize: exports[exportName(0)] as () => number,
      substitute: exports[exportName(1)] as () => void,
    };
  } catch {
    return undefined;
  }
}

// Locals. The first two are the integer parameters of `factorize`, which serve as the addresses of the pivot's row and tag.
const PIVOT_ROW: number = 0;
const PIVOT_TAG: number = 1;
const SPARE: number = 2;
const HELD: number = 3;
const BEST: number = 4;
const WEAKEST: number = 5;
const REAL: number = 6;
const IMAGINARY: number = 7;
const FIRST_OF_ROW: number = 8;
const ORIGIN: Code = [INTEGER_CONSTANT, 0];

/** Writes the instructions, and knows the address of each number. */
class LuCode {
  private code: number[] = [];
  private readonly timesI: Code = timesI(SPARE);

  constructor(private readonly size: number) {}

  readonly value = (i: number, j: number): number => (i * this.size + j) * PAIR_BYTES;
  readonly factor = (i: number, j: number): number => this.value(this.size + i, j);
  readonly tag = (i: number): number => this.factor(this.size, i);
  readonly side = (i: number): number => this.tag(this.size + i);

  factorize(): Procedure {
    const { size } = this;
    this.code = [...set(WEAKEST, pair(1, 1))];
    for (let i = 0; i < size; i++) this.copyRow(i);
    for (let step = 0; step < size; step++) {
      this.bringUpPivot(step);
      this.invertPivot(step);
      this.eliminate(step);
    }
    // A NaN survives every minimum, and fails the comparison.
    this.emit(get(WEAKEST), pair(PLAINLY_A_PIVOT, PLAINLY_A_PIVOT), GREATER, ANY_TRUE);
    return { parameters: [INTEGER, INTEGER], results: [INTEGER], locals: FIRST_OF_ROW + 2 * size, code: this.code };
  }

  substitute(): Procedure {
    const { size } = this;
    this.code = [];
    for (let i = 0; i < size; i++) {
      this.load(this.side(i));
      for (let j = 0; j < i; j++) this.product(this.factor(i, j), j).emit(SUBTRACT);
      this.keep(i);
    }
    for (let i = size - 1; i >= 0; i--) {
      this.emit(get(FIRST_OF_ROW + 2 * i));
      for (let j = size - 1; j > i; j--) this.product(this.factor(i, j), j).emit(SUBTRACT);
      this.keep(i).product(this.factor(i, i), i).keep(i);
      this.emit(ORIGIN, get(FIRST_OF_ROW + 2 * i)).store(this.side(i));
    }
    return { parameters: [], results: [], locals: FIRST_OF_ROW + 2 * size, code: this.code };
  }

  private copyRow(i: number): void {
    this.emit(ORIGIN, pair(1, i), pair(0, 0));
    for (let j = 0; j < this.size; j++) {
      this.emit(ORIGIN).load(this.value(i, j)).store(this.factor(i, j));
      this.load(this.value(i, j)).emit(ABSOLUTE, ADD);
    }
    // (1, i) / (the row's size, 1)
    this.sumLanes()
      .emit(multiply([], pair(1, 0)), add([], pair(0, 1)), DIVIDE)
      .store(this.tag(i));
  }

  private bringUpPivot(step: number): void {
    const address = (value: number): Code => appendNumber([INTEGER_CONSTANT], value, true);
    for (let i = step; i < this.size; i++) {
      this.load(this.factor(i, step)).emit(ABSOLUTE).sumLanes();
      this.load(this.tag(i), LOAD_INTO_BOTH_LANES).emit(MULTIPLY, set(i === step ? BEST : HELD, []));
      for (const [local, place] of [
        [PIVOT_ROW, this.factor(i, 0)],
        [PIVOT_TAG, this.tag(i)],
      ]) {
        this.emit(address(place));
        if (i > step) this.emit(get(local), get(HELD), get(BEST), GREATER, ANY_TRUE, SELECT);
        this.code.push(LOCAL_SET, local);
      }
      if (i > step) this.emit(get(BEST), get(HELD), MAXIMUM, set(BEST, []));
    }
    this.emit(get(WEAKEST), get(BEST), MINIMUM, set(WEAKEST, []));
    const swap = (place: number, base: number, offset: number): void => {
      this.emit(ORIGIN).load(offset, LOAD, get(base)).emit(get(base)).load(place).store(offset).store(place);
    };
    for (let j = 0; j < this.size; j++) swap(this.factor(step, j), PIVOT_ROW, j * PAIR_BYTES);
    swap(this.tag(step), PIVOT_TAG, 0);
  }

  private invertPivot(step: number): void {
    const diagonal = this.factor(step, step);
    this.load(diagonal).emit(ABSOLUTE).sumLanes().emit(set(BEST, []));
    this.load(diagonal).emit(get(BEST), DIVIDE, set(HELD, []));
    this.emit(multiply(get(HELD), pair(1, -1)), multiply(get(HELD), get(HELD))).sumLanes();
    this.emit(get(BEST), MULTIPLY, DIVIDE).keep(step);
    this.emit(ORIGIN, get(FIRST_OF_ROW + 2 * step)).store(diagonal);
  }

  private eliminate(step: number): void {
    const { size } = this;
    for (let j = step + 1; j < size; j++) this.load(this.factor(step, j)).keep(j);
    for (let i = step + 1; i < size; i++) {
      const multiplier = this.factor(i, step);
      this.emit(ORIGIN).product(multiplier, step).store(multiplier);
      this.load(multiplier, LOAD_INTO_BOTH_LANES).emit(set(REAL, []));
      this.load(multiplier + PAIR_BYTES / 2, LOAD_INTO_BOTH_LANES).emit(set(IMAGINARY, []));
      for (let j = step + 1; j < size; j++) {
        this.emit(ORIGIN).load(this.factor(i, j));
        this.emit(
          get(REAL),
          get(FIRST_OF_ROW + 2 * j),
          MULTIPLY,
          get(IMAGINARY),
          get(FIRST_OF_ROW + 2 * j + 1),
          MULTIPLY,
          ADD,
          SUBTRACT,
        );
        this.store(this.factor(i, j));
      }
    }
  }

  /** Takes z off the stack, and keeps z and i·z in the two locals of column j. */
  private keep(j: number): this {
    const local = FIRST_OF_ROW + 2 * j;
    return this.emit(set(local, []), get(local), this.timesI, set(local + 1, []));
  }

  /** The number at `address` times the one kept for column j. */
  private product(address: number, j: number): this {
    this.load(address, LOAD_INTO_BOTH_LANES).emit(get(FIRST_OF_ROW + 2 * j), MULTIPLY);
    return this.load(address + PAIR_BYTES / 2, LOAD_INTO_BOTH_LANES).emit(get(FIRST_OF_ROW + 2 * j + 1), MULTIPLY, ADD);
  }

  private sumLanes(): this {
    return this.emit(swapLanes(SPARE), get(SPARE), ADD);
  }

  private load(offset: number, how: Code = LOAD, base: Code = ORIGIN): this {
    appendNumber(this.emit(base, how).code, offset);
    return this;
  }

  private store(offset: number): this {
    appendNumber(this.emit(STORE).code, offset);
    return this;
  }

  private emit(...pieces: Code[]): this {
    for (let k = 0; k < pieces.length; k++) this.code.push(...pieces[k]);
    return this;
  }
}
