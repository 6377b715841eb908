import type { Polynomial } from '../../expression/types.js';
import type { FiniteEnd } from '../tracking/outcome.js';
import type { Endpoint } from './classification.js';
import { PointSet } from './point-set.js';
import { CONJUGATE } from './tuning.js';

export function hasRealCoefficients(equations: readonly Polynomial[]): boolean {
  return equations.every((terms): boolean => terms.every(({ im }): boolean => im === 0));
}

/** Whether the imaginary parts are within `margin` times the error. */
export function isReal({ x, error }: FiniteEnd, margin: number = 1): boolean {
  for (let j = 0; j < error.length; j++) if (!(Math.abs(x[2 * j + 1]) <= margin * error[j])) return false;
  return true;
}

/**
 * The conjugate of a root of real equations is a root of the same multiplicity. So a complex root with no partner is
 * either real, with a larger error than was thought, or is `unpaired` and shows that something is amiss.
 */
export function pairConjugates(roots: readonly Endpoint[]): { confirmed: Endpoint[]; unpaired: Endpoint[] } {
  const confirmed: Endpoint[] = [];
  const complex: Endpoint[] = [];
  const unpaired: Endpoint[] = [];
  for (const root of roots) (isReal(root.end) ? confirmed : complex).push(root);
  const paired = new Uint8Array(complex.length);
  const set = new PointSet(complex.length, true);
  for (let index = 0; index < complex.length; index++) set.set(index, complex[index].end, CONJUGATE);
  set.forOverlaps((a, b): void => {
    if (complex[a].paths.length === complex[b].paths.length) paired[a] = paired[b] = 1;
  });
  for (let index = 0; index < complex.length; index++) {
    const root = complex[index];
    const { paths, end } = root;
    if (paired[index]) confirmed.push(root);
    else if (!isReal(end, CONJUGATE.margin)) unpaired.push(root);
    else {
      const error = end.error.map((bound, j): number => bound + Math.abs(end.x[2 * j + 1]));
      confirmed.push({ paths, end: { ...end, error } });
    }
  }
  return { confirmed, unpaired };
}
