import type { SparsePattern } from '../../linalg/pattern.js';
import { Block } from '../graph/block.js';
import {
  jacobianOutputs,
  type Output,
  parameterDerivativeOutputs,
  residualOutputs,
  timeDerivativeOutputs,
} from '../graph/outputs.js';
import { jacobianPattern } from '../graph/pattern.js';
import { groupByShape, type Shape, shapeOfRows } from '../graph/shapes.js';
import { FEWEST_IN_LOOP } from '../limits.js';
import type { Tape } from '../tape.js';
import type { CompiledEquations, CompiledHessian } from '../types.js';
import { compileHessian } from './hessian.js';
import { kernelOf, rangeKernelOf } from './kernel.js';
import { flopsOf, type Kernel, type Program, type RangeKernel, schedule } from './program.js';
import { hasNaN, Repairer, withRepair } from './repair.js';
import { summed } from './summed.js';

/** Each loop is a function for the engine to optimise, so only the largest groups get one. */
const MOST_LOOPS: number = 128;
/** Tape entries after which a block of mixed equations is closed, to bound the size of its graph. */
const MIXED_BLOCK_LENGTH: number = 250_000;

/** A block for each family and each common shape, and as few as may be for all the other equations. */
function partition(tape: Tape, shapes: readonly Shape[]): Block[] {
  const common = shapes
    .filter(({ rows }) => rows.length >= FEWEST_IN_LOOP)
    .sort((a, b) => b.rows.length - a.rows.length);
  const families = shapes.filter(({ rows, places }) => places.length > rows.length);
  const looped = new Set(families.concat(common.slice(0, MOST_LOOPS)));
  const blocks = [...looped].map((shape) => new Block(tape, [shape]));
  const others = shapes.flatMap((shape) => (looped.has(shape) ? [] : shape.rows)).sort((a, b) => a - b);
  let mixed: Shape[] = [];
  let length = 0;
  for (const row of others) {
    mixed.push(shapeOfRows(tape, [row]));
    length += tape.rowStart[row + 1] - tape.rowStart[row];
    if (length < MIXED_BLOCK_LENGTH && row !== others.at(-1)) continue;
    blocks.push(new Block(tape, mixed));
    mixed = [];
    length = 0;
  }
  return blocks;
}

/** Evaluates single rows, each through a kernel for its shape that is made when first needed. */
function rowEvaluator(tape: Tape, shapes: readonly Shape[], pattern: SparsePattern): CompiledEquations['rows'] {
  const shapeOf = new Int32Array(pattern.rows);
  const memberOf = new Int32Array(pattern.rows);
  shapes.forEach(({ places }, shape) => {
    for (let member = 0; member < places.length; member++) {
      shapeOf[places[member]] = shape;
      memberOf[places[member]] = member;
    }
  });
  const kernels: (RangeKernel | undefined)[] = shapes.map(() => undefined);
  const build = (shape: number): RangeKernel => {
    const block = new Block(tape, [shapes[shape]]);
    const slopes = jacobianOutputs(block, pattern);
    const plain = rangeKernelOf(schedule(block, residualOutputs(block).concat(slopes)));
    const repairer = block.mayBeSingular ? new Repairer(block, slopes) : undefined;
    const repaired: RangeKernel = (x, t, p, out, values, w, member, end) => {
      plain(x, t, p, out, values, w, member, end);
      const row = shapes[shape].places[member];
      if (!hasNaN(values, pattern.rowStart[row], pattern.rowStart[row + 1])) return;
      repairer?.repair({ x, t, p, w }, member, () => true, values);
    };
    const kernel = repairer ? repaired : plain;
    kernels[shape] = kernel;
    return kernel;
  };
  return (x, t, p, rows, count, out, values): void => {
    for (let k = 0; k < count; k++) {
      const shape = shapeOf[rows[k]];
      const member = memberOf[rows[k]];
      (kernels[shape] ?? build(shape))(x, t, p, out, values, p, member, member + 1);
    }
  };
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return (): Value => {
    value ??= make();
    return value;
  };
}

/** Turns a tape of real equations into functions. Each is differentiated and compiled when it is first called. */
export function compileTape(tape: Tape, unknowns: number, parameters: number): CompiledEquations {
  const pattern = jacobianPattern(tape, unknowns);
  const shapes = groupByShape(tape, unknowns, parameters);
  const blocks = once(() => partition(tape, shapes));
  const programs = (outputsOf: (block: Block) => Output[]): Program[] =>
    blocks().map((block) => schedule(block, outputsOf(block)));
  const residualPrograms = once(() => programs(residualOutputs));
  const slopesOf = (block: Block): Output[] => jacobianOutputs(block, pattern);
  const jacobianPrograms = once(() => programs(slopesOf));
  const columnKernel = (outputsOf: (block: Block) => Output[]): Kernel =>
    withRepair(kernelOf(programs(outputsOf)), pattern.rows, blocks(), outputsOf);
  const flops = (all: readonly Program[]): number => all.reduce((sum, program) => sum + flopsOf(program), 0);
  const residualFlops = once(() => flops(residualPrograms()));
  // Writing an entry counts, so that a linear system's Jacobian is not free.
  const jacobianFlops = once(() => Math.max(flops(jacobianPrograms()), pattern.columnIndex.length));
  let residual: Kernel | undefined;
  let jacobian: Kernel | undefined;
  let dt: Kernel | undefined;
  let dp: Kernel | undefined;
  let someRows: CompiledEquations['rows'] | undefined;
  const code: CompiledEquations = {
    pattern,
    get residualFlops(): number {
      return residualFlops();
    },
    get jacobianFlops(): number {
      return jacobianFlops();
    },
    residual(x, t, p, out): void {
      residual ??= kernelOf(residualPrograms());
      residual(x, t, p, out);
    },
    jacobian(x, t, p, values): void {
      jacobian ??= withRepair(kernelOf(jacobianPrograms()), pattern.columnIndex.length, blocks(), slopesOf);
      jacobian(x, t, p, values);
    },
    dt(x, t, p, out): void {
      dt ??= columnKernel(timeDerivativeOutputs);
      dt(x, t, p, out);
    },
    dp(x, t, p, direction, out): void {
      dp ??= columnKernel(parameterDerivativeOutputs);
      dp(x, t, p, out, direction);
    },
    rows(x, t, p, rows, count, out, values): void {
      someRows ??= rowEvaluator(tape, shapes, pattern);
      someRows(x, t, p, rows, count, out, values);
    },
    hessian: once((): CompiledHessian => compileHessian(blocks(), unknowns)),
  };
  return tape.terms.length > 0 ? summed(code, tape) : code;
}
