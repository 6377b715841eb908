import { lostInProduct, lostInSum } from '../algebra/rounding-errors.js';

export const SLOT_BYTES: number = 16;

/**
 * Complex arithmetic on one memory. Places and lengths are in bytes. A table, from `at` up to `end`, is a list of
 * assignments: the target, the number of products, and the two factors of each.
 */
export interface Kernels {
  run(at: number, end: number): void;
  /** Makes each assignment four times, moving its target and its left factors on by these steps. */
  runFourfold(at: number, end: number, targetStep: number, leftStep: number): void;
  /**
   * `run` as if in twice the precision (Ogita, Rump and Oishi, "Accurate sum and dot product", 2005). The rounding
   * error of each slot lies `errors` beyond it.
   */
  runPrecisely(at: number, end: number, errors: number): void;
  /** `run` on the moduli of the products. */
  sumModuli(at: number, end: number): void;
  /** target ← base + source·weight and rates ← baseRates + source·weightRate, where only the weights are single numbers. */
  addTerm(
    bytes: number,
    target: number,
    rates: number,
    base: number,
    baseRates: number,
    source: number,
    weight: number,
    weightRate: number,
  ): void;
  /** Each row of target ← that of source times the factors, real number by real number. Returns 1 if target has changed. */
  scaleColumns(bytes: number, rowBytes: number, target: number, source: number, factors: number): number;
  /**
   * target ← source·e^(−height·s), and its rates of change where s changes at `rate`. Heights are real, and the count
   * is even. The exponential is a Taylor polynomial squared eight times, which is good to 10⁻¹³ of the source.
   */
  damp(bytes: number, target: number, rates: number, source: number, heights: number, s: number, rate: number): void;
}

/** Terms below e^−this are lost in rounding. */
const FULL_DAMPING: number = 40;

/** The kernels in JavaScript, for runtimes that lack or forbid WebAssembly. They round exactly as it does. */
export function interpreter(buffer: ArrayBuffer): Kernels {
  const memory = new Float64Array(buffer);
  const table = new Int32Array(buffer);
  /** Gives each assignment's target as an index of `memory`, and its factors as a range of `table`. */
  const each = (at: number, end: number, assign: (target: number, from: number, to: number) => void): void => {
    for (let k = at >> 2; k < end >> 2; k += 2 * table[k + 1] + 2)
      assign(table[k] >> 3, k + 2, k + 2 * table[k + 1] + 2);
  };
  const sum = (target: number, from: number, to: number, shift: number = 0): void => {
    let [reRe, reIm, imRe, imIm] = [0, 0, 0, 0];
    for (let k = from; k < to; k += 2) {
      const left = (table[k] + shift) >> 3;
      const right = table[k + 1] >> 3;
      reRe += memory[left] * memory[right];
      reIm += memory[left] * memory[right + 1];
      imRe += memory[left + 1] * memory[right];
      imIm += memory[left + 1] * memory[right + 1];
    }
    memory[target] = reRe - imIm;
    memory[target + 1] = reIm + imRe;
  };
  const addMultiple = (bytes: number, target: number, base: number, source: number, weight: number): void => {
    const [to, start, from, at] = [target >> 3, base >> 3, source >> 3, weight >> 3];
    for (let k = 0; k < bytes >> 3; k += 2) {
      memory[to + k] = memory[start + k] + (memory[from + k] * memory[at] - memory[from + k + 1] * memory[at + 1]);
      memory[to + k + 1] =
        memory[start + k + 1] + (memory[from + k] * memory[at + 1] + memory[from + k + 1] * memory[at]);
    }
  };
  return {
    run: (at, end): void => each(at, end, sum),
    runFourfold(at, end, targetStep, leftStep): void {
      each(at, end, (target, from, to): void => {
        for (let copy = 0; copy < 4; copy++) sum(target + copy * (targetStep >> 3), from, to, copy * leftStep);
      });
    },
    runPrecisely(at, end, errors): void {
      each(at, end, (target, from, to): void => {
        const part = (left: number, right: number): Sum =>
          preciseSum(memory, errors >> 3, table, from, to, left, right);
        const [imIm, imImError] = part(1, 1);
        storeTotal(memory, errors >> 3, target, part(0, 0), [-imIm, -imImError]);
        storeTotal(memory, errors >> 3, target + 1, part(0, 1), part(1, 0));
      });
    },
    sumModuli(at, end): void {
      each(at, end, (target, from, to): void => {
        let total = 0;
        for (let k = from; k < to; k += 2) {
          sum(target, k, k + 2);
          total += Math.sqrt(memory[target] * memory[target] + memory[target + 1] * memory[target + 1]);
        }
        memory[target] = total;
      });
    },
    addTerm(bytes, target, rates, base, baseRates, source, weight, weightRate): void {
      addMultiple(bytes, target, base, source, weight);
      addMultiple(bytes, rates, baseRates, source, weightRate);
    },
    scaleColumns(bytes, rowBytes, target, source, factors): number {
      let changed = 0;
      for (let k = 0; k < bytes >> 3; k++) {
        const product = memory[(source >> 3) + k] * memory[(factors >> 3) + (k % (rowBytes >> 3))];
        if (product !== memory[(target >> 3) + k]) changed = 1;
        memory[(target >> 3) + k] = product;
      }
      return changed;
    },
    damp(bytes, target, rates, source, heights, s, rate): void {
      for (let k = 0; k < bytes >> 3; k++) {
        const height = memory[(heights >> 3) + (k >> 1)];
        const y = height * (-s / 256);
        let power = y > -FULL_DAMPING / 256 ? 1 + y * (1 + y * (0.5 + y * (1 / 6 + y * (1 / 24 + y * (1 / 120))))) : 0;
        for (let squarings = 0; squarings < 8; squarings++) power *= power;
        memory[(target >> 3) + k] = power * memory[(source >> 3) + k];
        memory[(rates >> 3) + k] = height * -rate * power * memory[(source >> 3) + k];
      }
    },
  };
}

type Sum = readonly [value: number, error: number];

/** Σ of one part of each left factor times one part of its right factor. */
function preciseSum(
  memory: Float64Array,
  errors: number,
  table: Int32Array,
  from: number,
  to: number,
  leftPart: number,
  rightPart: number,
): Sum {
  let [sum, error] = [0, 0];
  for (let k = from; k < to; k += 2) {
    const left = (table[k] >> 3) + leftPart;
    const right = (table[k + 1] >> 3) + rightPart;
    const [a, b] = [memory[left], memory[right]];
    const product = a * b;
    const inherited = a * memory[errors + right] + memory[errors + left] * b;
    error += lostInSum(sum, product) + (lostInProduct(a, b) + inherited);
    sum += product;
  }
  return [sum, error];
}

function storeTotal(memory: Float64Array, errors: number, target: number, a: Sum, b: Sum): void {
  const sum = a[0] + b[0];
  const error = lostInSum(a[0], b[0]) + (a[1] + b[1]);
  memory[target] = sum + error;
  memory[errors + target] = error - (memory[target] - sum);
}
