import { isLeaf, isStore } from '../operations.js';
import type { Program, RangeKernel } from './program.js';
import { statements, Tables } from './statements.js';

/** Instructions in one generated function. V8 optimises none with over 60 kB of bytecode, and long ones only slowly. */
export const CHUNK_LENGTH: number = 1000;

/** The registers that instruction k reads. */
function operandsOf({ ops, left, right }: Program, k: number): number[] {
  return isLeaf(ops[k]) ? [] : isStore(ops[k]) ? [left[k]] : [left[k], right[k]];
}

/** A program of any length as a series of short functions, which hand values on through an array. */
export function generateChunks(program: Program): RangeKernel {
  const { ops, constants, bodyStart, indices, data } = program;
  const starts: number[] = [];
  for (let k = constants.length; k < bodyStart; k += CHUNK_LENGTH) starts.push(k);
  const sharedChunks = starts.length;
  for (let k = bodyStart; k < ops.length; k += CHUNK_LENGTH) starts.push(k);

  const handedOn = new Uint8Array(ops.length);
  const inputs = starts.map((start, c) => {
    const needed = new Set<number>();
    for (let k = start; k < (starts[c + 1] ?? ops.length); k++) {
      for (const register of operandsOf(program, k)) {
        if (register < constants.length || register >= start) continue;
        needed.add(register);
        handedOn[register] = 1;
      }
    }
    return needed;
  });

  const registers = new Float64Array(ops.length);
  const chunks = starts.map((start, c) => {
    const tables = new Tables();
    const saved = tables.nameOf(registers);
    const spelling = {
      values: 'values',
      tables,
      index: (list: number): string => `${tables.nameOf(indices[list])}[m]`,
      datum: (list: number): string => `${tables.nameOf(data[list])}[m]`,
    };
    let source = '';
    for (let k = start; k < (starts[c + 1] ?? ops.length); k++) {
      // A value is fetched at its first use and saved at once, which keeps few of them alive together.
      for (const register of operandsOf(program, k)) {
        if (inputs[c].delete(register)) source += `const v${register}=${saved}[${register}];`;
      }
      source += statements(program, k, k + 1, spelling);
      if (handedOn[k]) source += `${saved}[${k}]=v${k};`;
    }
    // A chunk does one member, and so has no use for the end of the range.
    return tables.evaluate<RangeKernel>(`(function(x,t,p,out,values,w,m){\n${source}})`);
  });
  return (x, t, p, out, values, w, from, to): void => {
    for (let member = from; member < to; member++) {
      for (let c = member === from ? 0 : sharedChunks; c < chunks.length; c++)
        chunks[c](x, t, p, out, values, w, member, to);
    }
  };
}
