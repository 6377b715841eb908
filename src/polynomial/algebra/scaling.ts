import type { Polynomial, Term } from '../../expression/types.js';
import { zeroCost } from '../../linalg/cost.js';
import { ComplexJacobian } from '../../linalg/jacobian/complex-jacobian.js';

/** Equations in balanced units: unknown j of the user's system is 2^units[j] times unknown j of these. */
export interface ScaledSystem {
  readonly variables: readonly string[];
  readonly units: readonly number[];
  readonly equations: readonly Polynomial[];
  /** What the equations were multiplied by to clear fractions, in the same units. */
  readonly denominators?: readonly Polynomial[];
  /** Whether multiplying out may have rounded a coefficient without its showing. */
  readonly wasRounded?: boolean;
}

/** The relative error of one rounding, and so the uncertainty of every coefficient. */
export const ROUNDOFF: number = Number.EPSILON / 2;

/** Leaves unscaled the directions that the coefficients do not fix, as in a homogeneous system. */
const RIDGE: number = 1e-6;

const LEAST_EXPONENT: number = -1074;
const LEAST_NORMAL_EXPONENT: number = -1022;
const GREATEST_EXPONENT: number = 1023;
let powers: Float64Array | undefined;

/** 2^exponent for a whole exponent, held within the range of doubles. Scaling by it is exact. */
export function powerOfTwo(exponent: number): number {
  if (powers === undefined) {
    powers = new Float64Array(GREATEST_EXPONENT - LEAST_EXPONENT + 1);
    for (let k = 0, power = Number.MIN_VALUE; k < powers.length; k++, power *= 2) powers[k] = power;
  }
  return powers[Math.max(LEAST_EXPONENT, Math.min(GREATEST_EXPONENT, exponent)) - LEAST_EXPONENT];
}

/** value·2^exponent, which overflows or underflows just when the product does, whatever the factor. */
export function timesPowerOfTwo(value: number, exponent: number): number {
  if (Math.abs(exponent) <= GREATEST_EXPONENT) return value * powerOfTwo(exponent);
  const third = Math.trunc(exponent / 3);
  return value * powerOfTwo(third) * powerOfTwo(third) * powerOfTwo(exponent - 2 * third);
}

/** Whether no unknown of the interleaved point x overflows, or underflows to zero, on being multiplied by 2^units. */
export function isInRange(x: readonly number[], units: readonly number[]): boolean {
  for (let j = 0; j < units.length; j++) {
    const size = Math.max(Math.abs(x[2 * j]), Math.abs(x[2 * j + 1]));
    const scaled = timesPowerOfTwo(size, units[j]);
    if (!(size === 0 || (scaled > 0 && scaled < Infinity))) return false;
  }
  return true;
}

/** Whether `rescale` has kept every digit of every coefficient, as it does unless one underflows. */
export function isIntact(terms: Polynomial): boolean {
  return terms.every((term): boolean => logSize(term) >= LEAST_NORMAL_EXPONENT);
}

export function logSize({ re, im }: Term): number {
  return Math.log2(im === 0 ? Math.abs(re) : Math.hypot(re, im));
}

/** log₂ of a term's monomial at x = 2^units. */
export function logMonomial({ exponents }: Term, units: readonly number[]): number {
  let sum = 0;
  for (let j = 0; j < units.length; j++) sum += units[j] * exponents[j];
  return sum;
}

/**
 * Units 2^uⱼ for the variables that bring the coefficients of each equation closest together, by least squares on their
 * logarithms (Meintjes and Morgan, 1987).
 */
export function balancingUnits(equations: readonly Polynomial[], variables: number): number[] {
  // The paths need the complex LU anyway, and the real one would take a first call longer than the rest of the plan.
  const normal = new ComplexJacobian(variables, zeroCost());
  const right = new Float64Array(2 * variables);
  for (let j = 0; j < variables; j++) normal.values[2 * j * (variables + 1)] = RIDGE;
  for (const terms of equations) addNormalEquations(terms, variables, normal.values, right);
  normal.changed();
  const units = new Float64Array(2 * variables);
  if (!normal.solve(right, units)) units.fill(0);
  // Adding zero turns −0, which JSON would lose, into 0.
  return Array.from({ length: variables }, (_, j): number => Math.round(units[2 * j]) + 0);
}

/** Adds one equation's part to the real parts of a matrix and its right side. */
function addNormalEquations(terms: Polynomial, variables: number, matrix: Float64Array, right: Float64Array): void {
  const sizes = terms.map(logSize);
  const present: number[] = [];
  const means: number[] = [];
  for (let j = 0; j < variables; j++) {
    const mean = terms.reduce((sum, { exponents }): number => sum + exponents[j] / terms.length, 0);
    if (mean === 0) continue;
    present.push(j);
    means.push(mean);
  }
  terms.forEach(({ exponents }, k): void => {
    for (let a = 0; a < present.length; a++) {
      const j = present[a];
      right[2 * j] -= (exponents[j] - means[a]) * sizes[k];
      for (let b = 0; exponents[j] !== 0 && b < present.length; b++)
        matrix[2 * (j * variables + present[b])] += exponents[j] * (exponents[present[b]] - means[b]);
    }
  });
}

/** The polynomial in the given units, with its largest coefficient near 1. Exponents beyond the units are left alone. */
export function rescale(terms: Polynomial, units: readonly number[]): Polynomial {
  const shifts = terms.map((term): number => logMonomial(term, units));
  const top = Math.round(terms.reduce((most, term, k): number => Math.max(most, logSize(term) + shifts[k]), -Infinity));
  return terms.map(({ re, im, exponents }, k): Term => {
    const shift = shifts[k] - top;
    return { re: timesPowerOfTwo(re, shift), im: timesPowerOfTwo(im, shift), exponents };
  });
}
