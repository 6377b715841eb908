import { isLeaf, isStep, Op } from '../operations.js';
import type { Graph } from './graph.js';

const STEEP: readonly number[] = [Op.Sqrt, Op.Cbrt, Op.Power, Op.Asin, Op.Acos, Op.Acosh];
/** Operations that are finite for finite operands of any ordinary size. */
const TAME: readonly number[] = [
  Op.Add,
  Op.Subtract,
  Op.Multiply,
  Op.Negate,
  Op.Abs,
  Op.Sin,
  Op.Cos,
  Op.Tanh,
  Op.Atan,
  Op.When,
];
/** Operations that an infinite operand leaves infinite or NaN. */
const UNBOUNDED: readonly number[] = [Op.Add, Op.Subtract, Op.Multiply, Op.Negate, Op.Abs, Op.Sin, Op.Cos, Op.Log];

/** Whether finite equations may hold an infinite value or slope. Polynomials, x/(K + x) and u + exp(u) cannot. */
export function mayBeSingular(graph: Graph, data: readonly Float64Array[]): boolean {
  const { ops, left, right } = graph;
  const infinite = new Uint8Array(graph.size);
  for (let node = 0; node < graph.size; node++) {
    const [op, a, b] = [ops[node], left[node], right[node]];
    if (op === Op.Constant) infinite[node] = Number(!Number.isFinite(graph.constantAt(node)));
    else if (op === Op.Datum) infinite[node] = Number(!data[~a].every(Number.isFinite));
    else if (!isLeaf(op)) {
      const whole = op === Op.IntegerPower && graph.constantAt(b) > 0;
      const absorbs = op === Op.Divide ? infinite[b] : !whole && !UNBOUNDED.includes(op) && infinite[a] | infinite[b];
      if (absorbs || STEEP.includes(op)) return true;
      const tame = whole || isStep(op) || TAME.includes(op) || (op === Op.Divide && Math.abs(graph.constantAt(b)) > 0);
      infinite[node] = tame ? infinite[a] | infinite[b] : 1;
    }
  }
  return false;
}
