import { Op } from '../operations.js';
import { TWO_OVER_ROOT_PI } from '../special/error-function.js';
import type { Graph } from './graph.js';

/** The derivative of a node in one operand: `factor`, or with `divide` its reciprocal. */
export interface Slope {
  readonly factor: number;
  readonly divide?: boolean;
}

/** The derivative of a function of one operand. */
export function unarySlope(graph: Graph, node: number): Slope {
  const a = graph.left[node];
  const one = graph.constant(1);
  const times = (u: number, v: number): number => graph.apply(Op.Multiply, u, v);
  const over = (factor: number): Slope => ({ factor, divide: true });
  // (1 − a)(1 + a) keeps the digits near ±1 that 1 − a² loses.
  const oneMinusSquare = (): number => times(graph.apply(Op.Subtract, one, a), graph.apply(Op.Add, one, a));
  const bell = (height: number, rate: number): number =>
    times(graph.constant(height), graph.apply(Op.Exp, times(graph.constant(-rate), times(a, a))));
  switch (graph.ops[node]) {
    case Op.Negate:
      return { factor: graph.constant(-1) };
    case Op.Reciprocal:
      return { factor: graph.apply(Op.Negate, times(node, node)) };
    case Op.Exp:
      return { factor: node };
    case Op.Expm1:
      return { factor: graph.apply(Op.Exp, a) };
    case Op.Log:
      return over(a);
    case Op.Log1p:
      return over(graph.apply(Op.Add, one, a));
    case Op.Log2:
      return over(times(a, graph.constant(Math.LN2)));
    case Op.Log10:
      return over(times(a, graph.constant(Math.LN10)));
    case Op.Sqrt:
      return over(times(graph.constant(2), node));
    case Op.Cbrt:
      return over(times(graph.constant(3), times(node, node)));
    case Op.Sin:
      return { factor: graph.apply(Op.Cos, a) };
    case Op.Cos:
      return { factor: graph.apply(Op.Negate, graph.apply(Op.Sin, a)) };
    case Op.Tan:
      return { factor: graph.apply(Op.Add, one, times(node, node)) };
    case Op.Asin:
      return over(graph.apply(Op.Sqrt, oneMinusSquare()));
    case Op.Acos:
      return over(graph.apply(Op.Negate, graph.apply(Op.Sqrt, oneMinusSquare())));
    case Op.Atan:
      return over(graph.apply(Op.Add, one, times(a, a)));
    case Op.Sinh:
      return { factor: graph.apply(Op.Cosh, a) };
    case Op.Cosh:
      return { factor: graph.apply(Op.Sinh, a) };
    case Op.Tanh:
      // 1 − tanh² would round to zero from |a| = 19.
      return { factor: graph.apply(Op.Power, graph.apply(Op.Cosh, a), graph.constant(-2)) };
    case Op.Asinh:
      return over(graph.apply(Op.Hypot, one, a));
    case Op.Acosh:
      return over(
        times(
          graph.apply(Op.Sqrt, graph.apply(Op.Subtract, a, one)),
          graph.apply(Op.Sqrt, graph.apply(Op.Add, a, one)),
        ),
      );
    case Op.Atanh:
      return over(oneMinusSquare());
    case Op.Abs:
      return { factor: graph.apply(Op.Sign, a) };
    case Op.Erf:
      return { factor: bell(TWO_OVER_ROOT_PI, 1) };
    case Op.Erfc:
      return { factor: bell(-TWO_OVER_ROOT_PI, 1) };
    case Op.Normcdf:
      return { factor: bell(1 / Math.sqrt(2 * Math.PI), 0.5) };
    case Op.Gamma:
      return { factor: times(node, graph.apply(Op.Digamma, a)) };
    case Op.Lgamma:
      return { factor: graph.apply(Op.Digamma, a) };
    case Op.Digamma:
      return { factor: graph.apply(Op.Trigamma, a) };
    default:
      throw new RangeError(`Operation ${graph.ops[node]} has no derivative.`);
  }
}

/** The derivative of a function of two operands, in the first or the second. */
export function binarySlope(graph: Graph, node: number, first: boolean): Slope {
  const a = graph.left[node];
  const b = graph.right[node];
  switch (graph.ops[node]) {
    case Op.Add:
    case Op.Guard:
      return { factor: graph.constant(1) };
    case Op.Subtract:
      return { factor: graph.constant(first ? 1 : -1) };
    case Op.Multiply:
      return { factor: first ? b : a };
    case Op.Divide:
      return first ? { factor: b, divide: true } : { factor: graph.apply(Op.Negate, graph.apply(Op.Divide, node, b)) };
    case Op.IntegerPower:
    case Op.Power:
      // The guards give the limits at a = 0: a⁰ does not change with a, nor 0ᵇ with b.
      if (!first) return { factor: graph.guardedProduct(node, graph.apply(Op.Log, a)) };
      return { factor: graph.guardedProduct(b, graph.apply(Op.Power, a, graph.apply(Op.Add, b, graph.constant(-1)))) };
    case Op.Atan2: {
      // Dividing by the radius twice avoids a² + b², which overflows and underflows early.
      const radius = graph.apply(Op.Hypot, a, b);
      const cosine = graph.apply(Op.Divide, first ? b : graph.apply(Op.Negate, a), radius);
      return { factor: graph.apply(Op.Divide, cosine, radius) };
    }
    case Op.Hypot:
      // At the origin it takes the slope 0, as abs does.
      return { factor: graph.apply(Op.Guard, node, graph.apply(Op.Divide, first ? a : b, node)) };
    case Op.When:
      return { factor: first ? graph.constant(0) : graph.apply(Op.Unequal, a, graph.constant(0)) };
    case Op.Mod: {
      if (first) return { factor: graph.constant(1) };
      // Minus the whole quotient. Rounding a/b down could be one off from the remainder.
      const quotient = graph.apply(Op.Divide, graph.apply(Op.Subtract, node, a), b);
      return { factor: graph.apply(Op.Floor, graph.apply(Op.Add, quotient, graph.constant(0.5))) };
    }
    default: {
      // min and max follow their first argument at a tie.
      const chosen = graph.ops[node] === Op.Max ? graph.apply(Op.AtLeast, a, b) : graph.apply(Op.AtLeast, b, a);
      return { factor: first ? chosen : graph.apply(Op.Subtract, graph.constant(1), chosen) };
    }
  }
}
