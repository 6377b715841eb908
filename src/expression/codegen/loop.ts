import { isShifted } from '../lists.js';
import { isLeaf, isStore, Op } from '../operations.js';
import type { Kernel, Program } from './program.js';
import { statements, Tables } from './statements.js';

/** With runs shorter than this on average, looking indices up is faster than starting a loop for each run. */
const SHORTEST_MEAN_RUN: number = 4;

/** A list of indices as another list plus a constant. */
interface Shifted {
  readonly base: number;
  readonly offset: number;
}

/** Finds the few lists from which all that the program uses differ by a constant, as a stencil's do from its centre. */
function findBases({ ops, left, right, indices }: Program): { bases: Int32Array[]; shifted: Map<number, Shifted> } {
  const bases: Int32Array[] = [];
  const shifted = new Map<number, Shifted>();
  ops.forEach((op, k) => {
    const address = isStore(op) ? right[k] : isLeaf(op) && op !== Op.Datum ? left[k] : 0;
    if (address >= 0 || shifted.has(~address)) return;
    const list = indices[~address];
    let base = bases.findIndex((other) => isShifted(other, list, list[0] - other[0]));
    if (base < 0) base = bases.push(list) - 1;
    shifted.set(~address, { base, offset: list[0] - bases[base][0] });
  });
  return { bases, shifted };
}

/** The step between neighbours that most of the list takes, if there is one (Boyer and Moore's majority vote). */
function commonStride(list: Int32Array): number {
  let stride = 0;
  let votes = 0;
  for (let m = 1; m < list.length; m++) {
    const step = list[m] - list[m - 1];
    if (votes === 0) stride = step;
    votes += step === stride ? 1 : -1;
  }
  return stride;
}

/** The members at which some list breaks its stride, between 0 and the number of members. */
function runBounds(bases: readonly Int32Array[], strides: readonly number[], members: number): number[] {
  const bounds = [0];
  for (let m = 1; m < members; m++) {
    let b = 0;
    while (b < bases.length && bases[b][m] - bases[b][m - 1] === strides[b]) b++;
    if (b < bases.length) bounds.push(m);
  }
  bounds.push(members);
  return bounds;
}

/**
 * A program as one function: straight-line code for a single member, and otherwise a loop. Where indices advance evenly
 * over runs of members, as along the lines of a grid, the loop computes them in place of looking them up.
 */
export function generateLoop(program: Program): Kernel {
  const { members, constants, bodyStart, ops, data } = program;
  const tables = new Tables();
  const { bases, shifted } = findBases(program);
  const spelling = {
    values: 'out',
    tables,
    datum: (list: number): string => `${tables.nameOf(data[list])}[m]`,
    index(list: number): string {
      const { base, offset } = shifted.get(list) as Shifted;
      return offset === 0 ? `i${base}` : `i${base}+(${offset})|0`;
    },
  };
  const shared = statements(program, constants.length, bodyStart, spelling);
  let body = statements(program, bodyStart, ops.length, spelling);
  if (members > 1) {
    const strides = bases.map(commonStride);
    const bounds = runBounds(bases, strides, members);
    const runs = bounds.length - 1;
    const lookUp = bases.map((list, b) => `let i${b}=${tables.nameOf(list)}[m];`).join('');
    if (runs * SHORTEST_MEAN_RUN > members) body = `for(let m=0;m<${members};m++){${lookUp}\n${body}}`;
    else {
      const advance = strides.map((stride, b) => `i${b}=i${b}+(${stride})|0;`).join('');
      const ends = tables.nameOf(Int32Array.from(bounds));
      body = `for(let run=1,m=0;run<=${runs};run++){${lookUp}
for(const end=${ends}[run];m<end;m=m+1|0){\n${body}${advance}}}`;
    }
  }
  return tables.evaluate<Kernel>(`(function(x,t,p,out,w){\n${shared}${body}})`);
}
