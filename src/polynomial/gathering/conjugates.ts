import type { Polynomial } from '../../expression/types.js';
import type { FiniteEnd } from '../tracking/outcome.js';
import type { Endpoint } from './classification.js';
import { clusters, type ErrorBox } from './clusters.js';
import { CONJUGATE_MARGIN } from './tuning.js';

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
  const images = [1, -1].flatMap((sign) => complex.map((root) => ({ root, sign })));
  const paired = new Set<Endpoint>();
  for (const group of clusters(images, ({ root, sign }): ErrorBox => boxOfImage(root.end, sign))) {
    for (const { root, sign } of group) {
      const isPartner = (other: (typeof group)[number]): boolean =>
        other.sign !== sign && other.root !== root && other.root.paths.length === root.paths.length;
      if (group.some(isPartner)) paired.add(root);
    }
  }
  for (const root of complex) {
    const { paths, end } = root;
    if (paired.has(root)) confirmed.push(root);
    else if (!isReal(end, CONJUGATE_MARGIN)) unpaired.push(root);
    else {
      const error = end.error.map((bound, j): number => bound + Math.abs(end.x[2 * j + 1]));
      confirmed.push({ paths, end: { ...end, error } });
    }
  }
  return { confirmed, unpaired };
}

function boxOfImage({ x, error }: FiniteEnd, sign: number): ErrorBox {
  return {
    x: x.map((part, k): number => (k % 2 === 0 ? part : sign * part)),
    radius: error.map((bound): number => CONJUGATE_MARGIN * bound),
  };
}
