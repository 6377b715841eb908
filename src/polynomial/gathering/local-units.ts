import type { Polynomial } from '../../expression/types.js';
import { logMonomial, logSize, rescale } from '../algebra/scaling.js';

/** log₂ of the size of each unknown of an interleaved point, and 0 where it has none. */
export function unitsOf(x: readonly number[]): number[] {
  return Array.from({ length: x.length / 2 }, (_, j): number => {
    const unit = Math.round(Math.log2(Math.hypot(x[2 * j], x[2 * j + 1])));
    return Number.isFinite(unit) ? unit : 0;
  });
}

/**
 * Units in which every unknown has its full say in the rank: its own size, or 1 if it is zero, raised until one of its
 * terms is the largest of its equation. An unknown that is small only by cancellation would otherwise seem absent.
 */
export function localUnits(equations: readonly Polynomial[], x: readonly number[]): number[] {
  return raise(equations, unitsOf(x));
}

/** The same, but an unknown that is zero is first lowered until its lowest power leads every equation. */
export function unitsForLowestPowers(equations: readonly Polynomial[], x: readonly number[]): number[] {
  const units = unitsOf(x);
  units.forEach((_, j): void => {
    if (x[2 * j] !== 0 || x[2 * j + 1] !== 0) return;
    const reaches = equations.map((terms): number => reachOfLowestPower(rescale(terms, units), j));
    units[j] += Math.round(Math.min(0, ...reaches));
  });
  return raise(equations, units);
}

function raise(equations: readonly Polynomial[], units: number[]): number[] {
  const sizes = equations.map((terms): number[] =>
    terms.map((term): number => logSize(term) + logMonomial(term, units)),
  );
  units.forEach((_, j): void => {
    let room = Infinity;
    equations.forEach((terms, i): void => {
      const top = Math.round(sizes[i].reduce((a, b): number => Math.max(a, b), -Infinity));
      terms.forEach(({ exponents }, k): void => {
        if (exponents[j] > 0) room = Math.min(room, (top - sizes[i][k]) / exponents[j]);
      });
    });
    if (!(room >= 1 && room < Infinity)) return;
    units[j] += Math.floor(room);
    equations.forEach((terms, i): void => {
      for (let k = 0; k < terms.length; k++) sizes[i][k] += Math.floor(room) * terms[k].exponents[j];
    });
  });
  return units;
}

/** log₂ of the size of unknown j up to which a term with its lowest power is the largest. */
function reachOfLowestPower(terms: Polynomial, j: number): number {
  const lowest = terms.reduce((least, { exponents }): number => Math.min(least, exponents[j]), Infinity);
  const lead = terms.reduce(
    (most, term): number => (term.exponents[j] === lowest ? Math.max(most, logSize(term)) : most),
    -Infinity,
  );
  return terms.reduce((reach, term): number => {
    const higher = term.exponents[j] - lowest;
    return higher > 0 ? Math.min(reach, (lead - logSize(term)) / higher) : reach;
  }, Infinity);
}
