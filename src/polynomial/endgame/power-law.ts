import { modulusAt } from '../../linalg/complex-vector.js';
import type { Exponents, Supports } from '../algebra/exponents.js';
import type { Sample } from './sample.js';
import { SAME_ORDER, VALUATION_MARGIN } from './tuning.js';

/**
 * Whether the path can keep to the sample's power law all the way to t = 0. It cannot if that would make some term
 * outgrow the one that now leads its equation: there the path will turn, and perhaps to a large root.
 * `logSizes[p][k]` is log₂ of the modulus of term k's coefficient of tᵖ.
 */
export function powerLawLasts(supports: Supports, logSizes: readonly Float64Array[], sample: Sample): boolean {
  const logT = Math.log2(sample.t);
  const logX = Array.from(sample.units, (unit, j): number => unit + Math.log2(modulusAt(sample.y, j)));
  let first = 0;
  for (const support of supports) {
    let [leader, leaderPower, top] = [support[0], 0, -Infinity];
    for (let k = 0; k < support.length; k++) {
      const monomial = logOfMonomial(support[k], logX);
      for (let p = 0; p < logSizes.length; p++) {
        const size = logSizes[p][first + k] + p * logT + monomial;
        if (!(size > top)) continue;
        leader = support[k];
        leaderPower = p;
        top = size;
      }
    }
    for (let k = 0; k < support.length; k++) {
      let power = 0;
      while (power < logSizes.length && logSizes[power][first + k] === -Infinity) power++;
      if (power === logSizes.length || logOfMonomial(support[k], logX) === -Infinity) continue;
      if (power + greatestOrderOfRatio(support[k], leader, sample) < leaderPower - SAME_ORDER) return false;
    }
    first += support.length;
  }
  return true;
}

function logOfMonomial(monomial: Exponents, logX: readonly number[]): number {
  let sum = 0;
  for (let j = 0; j < monomial.length; j++) if (monomial[j] > 0) sum += monomial[j] * logX[j];
  return sum;
}

/** The highest power of t that the ratio of two monomials may be following. */
function greatestOrderOfRatio(above: Exponents, below: Exponents, { valuation, valuationError }: Sample): number {
  let order = 0;
  for (let j = 0; j < above.length; j++) {
    const exponent = above[j] - below[j];
    order += exponent * valuation[2 * j] + VALUATION_MARGIN * Math.abs(exponent) * valuationError[j];
  }
  return order;
}
