import { positionOf, type SparsePattern } from '../../linalg/pattern.js';
import { Op } from '../operations.js';
import type { Block } from './block.js';
import { Depends } from './graph.js';

/** A node, and where its value goes. */
export interface Output {
  readonly store: number;
  readonly node: number;
  readonly address: number;
}

export function residualOutputs(block: Block): Output[] {
  return block.templates.map(({ root, row }) => ({ store: Op.SetOut, node: root, address: row }));
}

export function jacobianOutputs(block: Block, pattern: SparsePattern): Output[] {
  const { graph } = block;
  const outputs: Output[] = [];
  for (const { root, row, unknowns } of block.templates) {
    const gradient = block.differentiator.gradient(root, Depends.Unknown);
    for (const leaf of unknowns) {
      const column = graph.left[leaf];
      const address = block.address((m) => positionOf(pattern, block.indexAt(row, m), block.indexAt(column, m)));
      outputs.push({ store: Op.SetValue, node: gradient.get(leaf) ?? graph.constant(0), address });
    }
  }
  return outputs;
}

export function timeDerivativeOutputs(block: Block): Output[] {
  return block.templates.map(({ root, row }) => {
    const [node = block.graph.constant(0)] = block.differentiator.gradient(root, Depends.Time).values();
    return { store: Op.SetOut, node, address: row };
  });
}

/** (∂F/∂p)·w. A parameter that does not move adds nothing, even where its derivative is not finite. */
export function parameterDerivativeOutputs(block: Block): Output[] {
  const { graph } = block;
  return block.templates.map(({ root, row }) => {
    let node = graph.constant(0);
    for (const [leaf, slope] of block.differentiator.gradient(root, Depends.Parameter)) {
      node = graph.apply(Op.Add, node, graph.guardedProduct(graph.load(Op.Weight, graph.left[leaf]), slope));
    }
    return { store: Op.SetOut, node, address: row };
  });
}
