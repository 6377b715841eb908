import { Op } from '../operations.js';
import type { Scope } from './members.js';
import { constant, type Node, operation } from './nodes.js';
import type { Form } from './source.js';

/** A shorter sum is written out: that is quick, and spares adding up its terms afterwards. */
export const FEWEST_TERMS_IN_LOOP: number = 1000;
/** Where more equations hold long sums, they are likely to share them, which they can only if those are written out. */
export const MOST_EQUATIONS_WITH_LOOPS: number = 16;
/** An equation of more pieces than this is written out. Shared nodes could otherwise double them at each level. */
const MOST_PIECES: number = 1000;

/** A sum that has not been worked out. A node of `Op.Form` stands in for it. */
export interface LongSum {
  readonly form: Form;
  readonly scope: Scope | undefined;
}

/** A node times a factor that holds no long sum. */
export type Piece = readonly [node: Node, factor: Node];

/** An equation as a sum of pieces, each a long sum or free of them. Undefined unless it is linear in its long sums. */
export function piecesOf(root: Node): Piece[] | undefined {
  const pieces: Piece[] = [];
  const waiting: Piece[] = [[root, constant(1)]];
  for (const [node, factor] of waiting) {
    if (waiting.length > MOST_PIECES) return undefined;
    const { op, left, right = left } = node;
    if (!node.holdsSum || !left || !right) pieces.push([node, factor]);
    else if (op === Op.Add) waiting.push([left, factor], [right, factor]);
    else if (op === Op.Subtract) waiting.push([left, factor], [right, operation(Op.Negate, factor)]);
    else if (op === Op.Negate) waiting.push([left, operation(op, factor)]);
    else if ((op === Op.Multiply || op === Op.Divide) && !right.holdsSum)
      waiting.push([left, operation(op, factor, right)]);
    else if (op === Op.Multiply && !left.holdsSum) waiting.push([right, operation(op, factor, left)]);
    else return undefined;
  }
  return pieces;
}

export function holdsSum(scope: Scope | undefined): boolean {
  for (let at = scope; at; at = at.outer) if (at.node.holdsSum) return true;
  return false;
}
