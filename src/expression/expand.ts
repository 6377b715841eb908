import { Expander } from './expander.js';
import { copyFraction, type Fraction, FractionExpander, fractionOf } from './fractions.js';
import { LIMITS } from './limits.js';
import { isBinary, isLeaf, Op } from './operations.js';
import type { Tape } from './tape.js';
import { constantOf, copySum, isShort, singleTerm, type TermSum } from './term-sum.js';
import type { ClearedEquations, Factor, Polynomial } from './types.js';

/** A row of the tape, and a member of it. */
type Part = readonly [row: number, member: number];

/** For each equation, the parts that add up to it: one, and the terms of its long sums. */
function locateEquations(tape: Tape): Part[][] {
  const owners = tape.owners();
  const located = Array.from({ length: tape.equations }, (): Part[] => []);
  for (let row = 0; row < tape.rows; row++) {
    const places = tape.placesOf(row);
    for (const [member, place] of (typeof places === 'number' ? [places] : places).entries()) {
      located[owners[place]].push([row, member]);
    }
  }
  return located;
}

/** An operation may use up its operands, so a value that is needed again is copied. */
function evaluateRow<Value>(
  { ops, values, rowStart, lists }: Tape,
  [row, member]: Part,
  leaf: (op: number, value: number) => Value,
  apply: (op: number, a: Value, b: Value) => Value,
  copy: (value: Value) => Value,
): Value {
  const kept = new Map<number, Value | undefined>();
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++) if (ops[k] === Op.Reuse) kept.set(k - values[k], undefined);
  const stack: Value[] = [];
  let top = -1;
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
    const op = ops[k];
    if (op === Op.Reuse) stack[++top] = copy(kept.get(k - values[k]) as Value);
    else if (isLeaf(op)) stack[++top] = leaf(op, lists.get(k)?.[member] ?? values[k]);
    else {
      const last = stack[top];
      if (isBinary(op)) top--;
      stack[top] = apply(op, stack[top], last);
    }
    if (kept.has(k)) kept.set(k, copy(stack[top]));
  }
  return stack[0];
}

/** Whether the operation divides by something that is not a constant. */
function makesFraction(op: number, a: TermSum, b: TermSum): boolean {
  if (op === Op.Divide || op === Op.Reciprocal) return !constantOf(b);
  return op === Op.Power && !constantOf(a) && (constantOf(b)?.re ?? 0) < 0;
}

/**
 * Expands each equation of a tape into terms. Parameters that are not `symbolic` take their values from `p`. Unless it
 * `clears` denominators, it refuses them.
 */
export function expand(
  tape: Tape,
  variables: readonly string[],
  parameters: readonly string[],
  p: Float64Array,
  symbolic: readonly string[],
  clears: boolean,
): ClearedEquations {
  const stranger = symbolic.find((name, k) => !parameters.includes(name) || symbolic.indexOf(name) !== k);
  if (stranger !== undefined)
    throw new TypeError(`"${stranger}" is not a parameter of these equations, or is repeated.`);
  const names = [...variables, ...symbolic];
  const places = parameters.map((name) => symbolic.indexOf(name));
  const expander = new Expander(names, tape.length);
  let hasLongNumbers = false;
  const number = (value: number): TermSum => {
    hasLongNumbers ||= !isShort(value);
    return singleTerm(value, 0);
  };
  const leaf = (op: number, value: number): TermSum => {
    if (op === Op.Constant) return number(value);
    if (op === Op.Imaginary) return singleTerm(0, 1);
    if (op === Op.Unknown) return singleTerm(1, 0, [value, 1]);
    if (op === Op.Time) expander.refuse('it depends on the path parameter');
    return places[value] < 0 ? number(p[value]) : singleTerm(1, 0, [variables.length + places[value], 1]);
  };

  const fractions = new FractionExpander(expander);
  // A polynomial is multiplied out as it is read, which is quicker. An equation is read again if that meets a fraction,
  // or for its factors if it ends as a product.
  let isProduct = false;
  const applyOrGiveUp = (op: number, a: TermSum | undefined, b: TermSum | undefined): TermSum | undefined => {
    if (!a || !b || (clears && makesFraction(op, a, b))) return undefined;
    if (op !== Op.Add && op !== Op.Subtract) isProduct ||= op === Op.Multiply || op === Op.Power;
    else if (a.size > 0 && b.size > 0) isProduct = false;
    return expander.apply(op, a, b);
  };
  const total = <Value>(
    parts: readonly Part[],
    leafOf: (op: number, value: number) => Value,
    apply: (op: number, a: Value, b: Value) => Value,
    copy: (value: Value) => Value,
  ): Value => parts.map((part) => evaluateRow(tape, part, leafOf, apply, copy)).reduce((a, b) => apply(Op.Add, a, b));
  const asFraction = (parts: readonly Part[]): Fraction =>
    total<Fraction>(
      parts,
      (op, value) => fractionOf(leaf(op, value)),
      (op, a, b) => fractions.apply(op, a, b),
      copyFraction,
    );

  let terms = 0;
  const toPolynomial = (sum: TermSum): Polynomial => {
    terms += sum.size;
    if (terms * names.length > LIMITS.exponents) expander.overLimit('for terms times unknowns', LIMITS.exponents);
    return Array.from(sum.values(), ({ re, im, powers }) => {
      if (!Number.isFinite(re) || !Number.isFinite(im))
        expander.refuse('one of its coefficients is not a finite number');
      const exponents = new Array<number>(names.length).fill(0);
      for (let k = 0; k < powers.length; k += 2) {
        if (powers[k + 1] > LIMITS.degree) expander.overLimit('for a degree', LIMITS.degree);
        exponents[powers[k]] = powers[k + 1];
      }
      // Adding 0 turns −0 into 0.
      return { re: re + 0, im: im + 0, exponents };
    });
  };
  const factors: Factor[][] = [];
  const equations = locateEquations(tape).map((parts, equation) => {
    expander.row = equation;
    isProduct = false;
    const sum = total(parts, leaf, applyOrGiveUp, (part) => part && copySum(part));
    const fraction = !sum || (clears && isProduct) ? asFraction(parts) : undefined;
    const whole = toPolynomial(sum ?? fractions.numerator(copyFraction(fraction as Fraction)));
    const written =
      fraction && fractions.factorsOf(fraction).map(([part, power]) => ({ terms: toPolynomial(part), power }));
    factors.push(written ?? [{ terms: whole, power: 1 }]);
    return whole;
  });
  const hasProducts = factors.some((row) => row.length > 1 || row[0]?.power > 1);
  const denominators = Array.from(fractions.divisors, toPolynomial);
  return {
    equations,
    denominators,
    isAsWritten: !expander.hasCombinedTerms,
    wasRounded: expander.hasCombinedTerms && hasLongNumbers,
    ...(hasProducts && { factors }),
  };
}
