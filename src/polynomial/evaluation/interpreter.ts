import { type Machine, type Routine, SPLITTER } from './routine.js';

/** Runs routines without generating code. It rounds exactly as the WebAssembly form does. */
export function interpret(routines: readonly Routine[], slots: number): Machine {
  const memory = new Float64Array(4 * slots);
  return {
    memory,
    routines: routines.map(({ assignments, precise }): (() => void) => {
      const code = Int32Array.from(
        assignments.flatMap(({ target, products }): number[] => [
          2 * target,
          products.length,
          ...products.flatMap(([left, right, factor]): number[] => [2 * left, 2 * right, factor]),
        ]),
      );
      return (): void => (precise ? runPrecisely : run)(code, memory);
    }),
  };
}

function run(code: Int32Array, memory: Float64Array): void {
  for (let at = 0; at < code.length; ) {
    const target = code[at++];
    let reRe = 0;
    let reIm = 0;
    let imRe = 0;
    let imIm = 0;
    for (let count = code[at++]; count > 0; count--, at += 3) {
      const left = code[at];
      const re = memory[code[at + 1]] * code[at + 2];
      const im = memory[code[at + 1] + 1] * code[at + 2];
      reRe += memory[left] * re;
      reIm += memory[left] * im;
      imRe += memory[left + 1] * re;
      imIm += memory[left + 1] * im;
    }
    memory[target] = reRe - imIm;
    memory[target + 1] = reIm + imRe;
  }
}

function runPrecisely(code: Int32Array, memory: Float64Array): void {
  const errors = memory.length / 2;
  for (let at = 0; at < code.length; ) {
    const target = code[at++];
    memory[target] = memory[target + 1] = memory[errors + target] = memory[errors + target + 1] = 0;
    for (let count = code[at++]; count > 0; count--, at += 3) {
      const left = code[at];
      const right = code[at + 1];
      addProduct(memory, target, left, right, 1);
      addProduct(memory, target + 1, left, right + 1, 1);
      addProduct(memory, target, left + 1, right + 1, -1);
      addProduct(memory, target + 1, left + 1, right, 1);
    }
    for (let part = target; part < target + 2; part++) {
      const total = memory[part] + memory[errors + part];
      memory[errors + part] -= total - memory[part];
      memory[part] = total;
    }
  }
}

/** Adds sign·memory[left]·memory[right] to memory[target], and all that rounding loses to the error beyond it. */
function addProduct(memory: Float64Array, target: number, left: number, right: number, sign: number): void {
  const errors = memory.length / 2;
  const sum = memory[target];
  const a = memory[left];
  const b = sign * memory[right];
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  const product = a * b;
  const total = sum + product;
  const lostInProduct = aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
  const lostInSum = sum - (total - (total - sum)) + (product - (total - sum));
  const inherited = a * (sign * memory[errors + right]) + memory[errors + left] * b;
  memory[errors + target] += lostInSum + lostInProduct + inherited;
  memory[target] = total;
}

function highHalf(value: number): number {
  const spread = SPLITTER * value;
  return spread - (spread - value);
}
