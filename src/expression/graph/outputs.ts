import type { SparsePattern } from '../../linalg/pattern.js';
import { Op } from '../operations.js';
import type { Block } from './block.js';
import { Depends } from './graph.js';
import type { SingularPoint } from './singular-point.js';

/** A node, and where its value goes. */
export interface Output {
  readonly store: number;
  readonly node: number;
  readonly address: number;
  /** For a derivative, its value at a point where that of `node` is NaN. */
  readonly limit?: (point: SingularPoint) => number;
}

export function residualOutputs(block: Block): Output[] {
  return block.templates.map(({ root, row }) => ({ store: Op.SetOut, node: root, address: row }));
}

function hasShortRow(block: Block, row: number, length: number, { rowStart }: SparsePattern): boolean {
  for (let member = 0; member < block.members; member++) {
    const i = block.indexAt(row, member);
    if (rowStart[i + 1] - rowStart[i] < length) return true;
  }
  return false;
}

export function jacobianOutputs(block: Block, pattern: SparsePattern): Output[] {
  const { graph } = block;
  const outputs: Output[] = [];
  const zeros: Output[] = [];
  for (const { root, row, unknowns } of block.templates) {
    // In some member of a family, u[i] and u[j] may be one unknown. Their slopes then add up.
    const overlaps = hasShortRow(block, row, unknowns.length, pattern);
    const store = overlaps ? Op.AddValue : Op.SetValue;
    const gradient = block.differentiator.gradient(root, Depends.Unknown);
    for (const leaf of unknowns) {
      const column = graph.left[leaf];
      const address = block.positionIn(pattern, row, column);
      const node = gradient.get(leaf) ?? graph.constant(0);
      if (overlaps) zeros.push({ store: Op.SetValue, node: graph.constant(0), address });
      outputs.push({ store, node, address, limit: (point) => point.derivative(root, [leaf]) });
    }
  }
  return zeros.concat(outputs);
}

export function timeDerivativeOutputs(block: Block): Output[] {
  return block.templates.map(({ root, row }) => {
    const [entry] = block.differentiator.gradient(root, Depends.Time);
    if (!entry) return { store: Op.SetOut, node: block.graph.constant(0), address: row };
    return { store: Op.SetOut, node: entry[1], address: row, limit: (point) => point.derivative(root, [entry[0]]) };
  });
}

/** (∂F/∂p)·w. A parameter that does not move adds nothing, even where its derivative is not finite. */
export function parameterDerivativeOutputs(block: Block): Output[] {
  const { graph } = block;
  return block.templates.map(({ root, row }) => {
    const gradient = [...block.differentiator.gradient(root, Depends.Parameter)];
    const weightOf = (leaf: number): number => graph.load(Op.Weight, graph.left[leaf]);
    const node = gradient.reduce(
      (sum, [leaf, slope]) => graph.apply(Op.Add, sum, graph.guardedProduct(weightOf(leaf), slope)),
      graph.constant(0),
    );
    const limit = (point: SingularPoint): number =>
      gradient.reduce((sum, [leaf]) => {
        const weight = point.value(weightOf(leaf));
        return weight === 0 ? sum : sum + weight * point.derivative(root, [leaf]);
      }, 0);
    return { store: Op.SetOut, node, address: row, limit };
  });
}
