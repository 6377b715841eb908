import { integerPower, operate } from '../evaluate.js';
import type { Op } from '../operations.js';
import type { Program, RangeKernel } from './program.js';

/** Words in an encoded instruction: the operation and its two operands. */
const WIDTH: number = 3;

/** Runs a program without generating code. It gives the same values as generated code, to the last bit. */
export function interpret(program: Program): RangeKernel {
  const { ops, constants, bodyStart, indices, data } = program;
  const { length } = ops;
  const code = new Int32Array(WIDTH * length);
  for (let k = 0; k < length; k++) {
    code[WIDTH * k] = ops[k];
    code[WIDTH * k + 1] = program.left[k];
    code[WIDTH * k + 2] = program.right[k];
  }
  const registers = new Float64Array(length);
  registers.set(constants);
  const start = constants.length;
  return (x, t, p, out, values, w, from, to): void => {
    const r = registers;
    for (let member = from; member < to; member++) {
      for (let k = member === from ? start : bodyStart, at = WIDTH * k; k < length; k++, at += WIDTH) {
        const op = code[at];
        const a = code[at + 1];
        const b = code[at + 2];
        // Only literal cases make a jump table; `satisfies` ties each to its name.
        switch (op) {
          case 1 satisfies typeof Op.Unknown:
            r[k] = x[a >= 0 ? a : indices[~a][member]];
            break;
          case 2 satisfies typeof Op.Parameter:
            r[k] = p[a >= 0 ? a : indices[~a][member]];
            break;
          case 3 satisfies typeof Op.Time:
            r[k] = t;
            break;
          case 4 satisfies typeof Op.Weight:
            r[k] = w[a >= 0 ? a : indices[~a][member]];
            break;
          case 5 satisfies typeof Op.Datum:
            r[k] = data[~a][member];
            break;
          case 12 satisfies typeof Op.Add:
            r[k] = r[a] + r[b];
            break;
          case 13 satisfies typeof Op.Subtract:
            r[k] = r[a] - r[b];
            break;
          case 14 satisfies typeof Op.Multiply:
            r[k] = r[a] * r[b];
            break;
          case 15 satisfies typeof Op.Divide:
            r[k] = r[a] / r[b];
            break;
          case 16 satisfies typeof Op.IntegerPower:
            r[k] = integerPower(r[a], r[b]);
            break;
          case 32 satisfies typeof Op.Negate:
            r[k] = -r[a];
            break;
          case 66 satisfies typeof Op.SetOut:
            out[b >= 0 ? b : indices[~b][member]] = r[a];
            break;
          case 67 satisfies typeof Op.SetValue:
            values[b >= 0 ? b : indices[~b][member]] = r[a];
            break;
          case 68 satisfies typeof Op.AddValue:
            values[b >= 0 ? b : indices[~b][member]] += r[a];
            break;
          default:
            operate(op, r, a, b, k);
        }
      }
    }
  };
}
