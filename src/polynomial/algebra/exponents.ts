import type { Polynomial } from '../../expression/types.js';

/** The exponent of each variable. */
export type Exponents = readonly number[];

/** For each equation, its monomials. Terms are numbered through all the equations in turn. */
export type Supports = readonly (readonly Exponents[])[];

export function degreeOf(exponents: Exponents): number {
  let sum = 0;
  for (let j = 0; j < exponents.length; j++) sum += exponents[j];
  return sum;
}

export function totalDegree(terms: Polynomial): number {
  return terms.reduce((degree, { exponents }): number => Math.max(degree, degreeOf(exponents)), 0);
}

export function withExponent(exponents: Exponents, variable: number, exponent: number): Exponents {
  const changed = exponents.slice();
  changed[variable] = exponent;
  return changed;
}
