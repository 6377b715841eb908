import type { Polynomial } from '../../expression/types.js';
import type { FiniteEnd } from '../tracking/outcome.js';
import type { Endpoint } from './classification.js';
import { clusters, type Located } from './clusters.js';
import { CONJUGATE } from './tuning.js';

export function hasRealCoefficients(equations: readonly Polynomial[]): boolean {
  return equations.every((terms): boolean => terms.every(({ im }): boolean => im === 0));
}

/** Whether the imaginary parts are within `margin` times the error. */
export function isReal({ x, error }: FiniteEnd, margin: number = 1): boolean {
  return error.every((bound, j): boolean => Math.abs(x[2 * j + 1]) <= margin * bound);
}

/**
 * The conjugate of a root of real equations is a root of the same multiplicity. So a complex root with no partner is
 * either real, with a larger error than was thought, or is `unpaired` and shows that something is amiss.
 */
export function pairConjugates(roots: readonly Endpoint[]): { confirmed: Endpoint[]; unpaired: Endpoint[] } {
  const confirmed = roots.filter(({ end }): boolean => isReal(end));
  const unpaired: Endpoint[] = [];
  const complex = roots.filter(({ end }): boolean => !isReal(end));
  // The roots, and then their conjugates.
  const points = [...complex.map(({ end }): Located => end), ...complex.map(({ end }): Located => conjugateOf(end))];
  const paired = new Set<Endpoint>();
  for (const group of clusters(points, () => CONJUGATE)) {
    for (const index of group) {
      if (index >= complex.length) break;
      const root = complex[index];
      const isPartner = (other: Endpoint): boolean => other !== root && other.paths.length === root.paths.length;
      if (group.some((k): boolean => k >= complex.length && isPartner(complex[k - complex.length]))) paired.add(root);
    }
  }
  for (const root of complex) {
    const { paths, end } = root;
    if (paired.has(root)) confirmed.push(root);
    else if (!isReal(end, CONJUGATE.margin)) unpaired.push(root);
    else {
      const error = end.error.map((bound, j): number => bound + Math.abs(end.x[2 * j + 1]));
      confirmed.push({ paths, end: { ...end, error } });
    }
  }
  return { confirmed, unpaired };
}

function conjugateOf({ x, error }: FiniteEnd): Located {
  const conjugate = x.slice();
  for (let k = 1; k < x.length; k += 2) conjugate[k] = -x[k];
  return { x: conjugate, error };
}
