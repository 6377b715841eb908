import type { Machine, Routine } from './routine.js';

/** Runs routines without generating code. It rounds exactly as the WebAssembly form does. */
export function interpret(routines: readonly Routine[], slots: number): Machine {
  const memory = new Float64Array(2 * slots);
  return {
    memory,
    routines: routines.map((routine): (() => void) => {
      const code = Int32Array.from(
        routine.flatMap(({ target, products }): number[] => [
          2 * target,
          products.length,
          ...products.flatMap(([left, right, factor]): number[] => [2 * left, 2 * right, factor]),
        ]),
      );
      return (): void => run(code, memory);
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
