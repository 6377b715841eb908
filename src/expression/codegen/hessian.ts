import { patternFromRows } from '../../linalg/pattern.js';
import type { Block } from '../graph/block.js';
import { Depends } from '../graph/graph.js';
import type { Output } from '../graph/outputs.js';
import { formatLimit, LIMITS } from '../limits.js';
import { Op } from '../operations.js';
import type { CompiledHessian } from '../types.js';
import { kernelOf } from './kernel.js';
import { schedule } from './program.js';
import { withRepair } from './repair.js';

/** A second derivative, and the addresses of its two unknowns. */
interface Entry {
  readonly node: number;
  readonly limit: Output['limit'];
  readonly first: number;
  readonly second: number;
  /** One if all members add into the same place, and otherwise their number. */
  readonly places: number;
}

/** One triangle of the Hessian of Σ wᵢFᵢ over a block, by differentiating each entry of the gradient again. */
function secondDerivatives({ graph, differentiator, templates, members }: Block): Entry[] {
  let sum = graph.constant(-0);
  for (const { root, row } of templates) {
    sum = graph.apply(Op.Add, graph.apply(Op.Multiply, graph.load(Op.Weight, row), root), sum);
  }
  const entries: Entry[] = [];
  let total = 0;
  for (const [leaf, slope] of differentiator.gradient(sum, Depends.Unknown)) {
    for (const [other, node] of differentiator.gradient(slope, Depends.Unknown)) {
      if (other > leaf) continue;
      const first = graph.left[leaf];
      const second = graph.left[other];
      const places = first < 0 || second < 0 ? members : 1;
      entries.push({ node, first, second, places, limit: (point) => point.derivative(sum, [leaf, other]) });
      total += places;
    }
    if (total > LIMITS.operations) {
      throw new RangeError(
        `The second derivatives have more entries than the limit of ${formatLimit(LIMITS.operations)}.`,
      );
    }
  }
  return entries;
}

export function compileHessian(blocks: readonly Block[], unknowns: number): CompiledHessian {
  const entries = blocks.map(secondDerivatives);
  const columns: number[][] = Array.from({ length: unknowns }, () => []);
  blocks.forEach((block, b) => {
    for (const { first, second, places } of entries[b]) {
      for (let member = 0; member < places; member++) {
        columns[block.indexAt(first, member)].push(block.indexAt(second, member));
        if (first !== second) columns[block.indexAt(second, member)].push(block.indexAt(first, member));
      }
    }
  });
  const pattern = patternFromRows(columns, unknowns);
  const outputsOf = (block: Block, b: number): Output[] => {
    const outputs: Output[] = [];
    const add = ({ node, limit }: Entry, row: number, column: number): void => {
      const address = block.positionIn(pattern, row, column);
      outputs.push({ store: Op.AddValue, node, address, limit });
    };
    for (const entry of entries[b]) {
      add(entry, entry.first, entry.second);
      if (entry.first !== entry.second) add(entry, entry.second, entry.first);
    }
    return outputs;
  };
  const plain = kernelOf(blocks.map((block, b) => schedule(block, outputsOf(block, b))));
  const kernel = withRepair(plain, pattern.columnIndex.length, blocks, outputsOf);
  return {
    pattern,
    evaluate(x: Float64Array, t: number, p: Float64Array, weights: Float64Array, values: Float64Array): void {
      values.fill(0, 0, pattern.columnIndex.length);
      kernel(x, t, p, values, weights);
    },
  };
}
