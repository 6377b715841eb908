import { Op } from '../operations.js';

// As some leaves move by ε, a finite node changes by O(εᵖ), and an infinite one has a reciprocal that is O(εᵖ). The
// exponent p is the node's order: 1 for a leaf that moves, and infinite for a node that does not move at all.

/** The order of exp(−1/ε): above any that matters, and yet the node moves, as its logarithm would show. */
const EXPONENTIAL_ORDER: number = 1000;
const UNKNOWN_ORDER: number = Number.NaN;

function isExtreme(value: number): boolean {
  return value === 0 || Math.abs(value) === Infinity;
}

/** Whether the operation, with these operands and this value, may magnify a small change without bound. */
export function isSingular(op: number, a: number, b: number, value: number): boolean {
  if (op === Op.Min || op === Op.Max || op === Op.When) return false;
  if (!Number.isFinite(a) || !Number.isFinite(b) || !Number.isFinite(value)) return true;
  if (op === Op.Power || op === Op.Sqrt || op === Op.Cbrt) return a === 0;
  if (op === Op.Atan2 || op === Op.Hypot) return a === 0 && b === 0;
  return (op === Op.Asin || op === Op.Acos || op === Op.Acosh) && Math.abs(a) === 1;
}

function powerOrder(a: number, b: number, value: number, p: number, q: number): number {
  if ((a === 1 && p === Infinity) || (b === 0 && q === Infinity)) return Infinity;
  if (isExtreme(a)) return b === 0 ? UNKNOWN_ORDER : p * Math.abs(b);
  if (!Number.isFinite(b)) return exponentialOrder(q);
  return isExtreme(value) ? Infinity : Math.min(p, q);
}

function exponentialOrder(p: number): number {
  return p > 0 ? Math.max(p, EXPONENTIAL_ORDER) : UNKNOWN_ORDER;
}

/** A lower bound on the order of `value` = op(a, b), where a has the order p and b the order q. NaN if none is known. */
export function orderOf(op: number, a: number, b: number, value: number, p: number, q: number): number {
  if (p === Infinity && q === Infinity) return Infinity;
  const least = Math.min(p, q);
  switch (op) {
    case Op.Add:
    case Op.Subtract:
      return Number.isFinite(value) ? least : Math.max(Number.isFinite(a) ? 0 : p, Number.isFinite(b) ? 0 : q);
    case Op.Multiply:
    case Op.Divide:
      if (isExtreme(a)) return isExtreme(b) ? p + q : p;
      return isExtreme(b) ? q : least;
    case Op.IntegerPower:
    case Op.Power:
      return powerOrder(a, b, value, p, q);
    case Op.Sqrt:
    case Op.Cbrt:
      return isExtreme(a) ? p / (op === Op.Sqrt ? 2 : 3) : p;
    case Op.Asin:
    case Op.Acos:
      return Math.abs(a) === 1 ? p / 2 : p;
    case Op.Exp:
    case Op.Expm1:
    case Op.Sinh:
    case Op.Cosh:
    case Op.Tanh:
    case Op.Erf:
    case Op.Erfc:
    case Op.Normcdf:
      if (!Number.isFinite(a)) return exponentialOrder(p);
      // What has overflowed or underflowed stays so nearby.
      return a !== 0 && isExtreme(value) ? Infinity : p;
    case Op.Min:
    case Op.Max:
      return a === b ? least : value === a ? p : q;
    case Op.When:
      return a === 0 ? Infinity : q;
    case Op.Guard:
      return Object.is(value, b) ? q : p === Infinity ? p : UNKNOWN_ORDER;
    case Op.Atan2:
      if (Number.isFinite(a) !== Number.isFinite(b)) return Number.isFinite(a) ? q : p;
      return isSingular(op, a, b, value) ? UNKNOWN_ORDER : least;
    case Op.Hypot:
      return Number.isFinite(value) ? least : Number.isFinite(a) ? q : p;
    case Op.Negate:
    case Op.Reciprocal:
    case Op.Abs:
    case Op.Atan:
      return p;
    default:
      if (op === Op.Acosh && a === 1) return p / 2;
      // A logarithm grows more slowly than any power.
      return Number.isFinite(a) && Number.isFinite(value) ? least : 0;
  }
}
