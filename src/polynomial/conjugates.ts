import type { Polynomial } from '../expression/types.js';
import { type Blur, clusters } from './clusters.js';
import type { Meeting } from './findings.js';
import type { FiniteEnd } from './outcome.js';

/** A root and the conjugate of its partner may differ by this many times their errors, which are only estimates. */
const ERROR_MARGIN: number = 30;

export function hasRealCoefficients(equations: readonly Polynomial[]): boolean {
  return equations.every((terms): boolean => terms.every(({ im }): boolean => im === 0));
}

/** Whether the imaginary parts are within `margin` times the error. */
export function isReal({ x, error }: FiniteEnd, margin: number = 1): boolean {
  return error.every((bound, j): boolean => Math.abs(x[2 * j + 1]) <= margin * bound);
}

/**
 * The conjugate of a root of real equations is a root of the same multiplicity. So a complex root with no partner is
 * either real, with a larger error than was thought, or is `lone` and shows that something is amiss.
 */
export function pairConjugates(roots: readonly Meeting[]): { sound: Meeting[]; lone: Meeting[] } {
  const sound = roots.filter(({ end }): boolean => isReal(end));
  const lone: Meeting[] = [];
  const complex = roots.filter(({ end }): boolean => !isReal(end));
  const images = [1, -1].flatMap((sign) => complex.map((root) => ({ root, sign })));
  const paired = new Set<Meeting>();
  for (const group of clusters(images, ({ root, sign }): Blur => blurOfImage(root.end, sign))) {
    for (const { root, sign } of group) {
      const isPartner = (other: (typeof group)[number]): boolean =>
        other.sign !== sign && other.root !== root && other.root.paths.length === root.paths.length;
      if (group.some(isPartner)) paired.add(root);
    }
  }
  for (const root of complex) {
    const { paths, end } = root;
    if (paired.has(root)) sound.push(root);
    else if (!isReal(end, ERROR_MARGIN)) lone.push(root);
    else {
      const error = end.error.map((bound, j): number => bound + Math.abs(end.x[2 * j + 1]));
      sound.push({ paths, end: { ...end, error } });
    }
  }
  return { sound, lone };
}

function blurOfImage({ x, error }: FiniteEnd, sign: number): Blur {
  return {
    x: x.map((part, k): number => (k % 2 === 0 ? part : sign * part)),
    radius: error.map((bound): number => ERROR_MARGIN * bound),
  };
}
