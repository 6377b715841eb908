import { DualSpace, type LocalSystem, type MonomialTree } from './dual-space.js';
import { gapBetween, numericalNullSpace, type PerturbedPair } from './null-space.js';
import { MAX_DUAL_WORK, MAX_ENDLESS_GAP, MAX_GAP } from './tuning.js';

/**
 * The dimension of the Macaulay dual space at a root: its multiplicity if it is isolated, and infinite if it is not
 * (Bates, Hauenstein, Peterson and Sommese, 2009). `perturbed` is the system perturbed by more than its error, and shows which
 * derivatives are zero. Returns Infinity once the dimension passes `bound`, `too-long` where finding it would take too
 * long, and `imprecise` where the error leaves no digit to go on.
 */
export function* dualDimension(
  tree: MonomialTree,
  system: LocalSystem,
  perturbed: LocalSystem,
  bound: number,
): Generator<undefined, number | 'too-long' | 'imprecise'> {
  const space = new DualSpace(tree, system);
  const perturbedSpace = new DualSpace(tree, perturbed);
  for (let work = 0, gap = 0; ; ) {
    work += space.nextWork();
    if (work > MAX_DUAL_WORK) return 'too-long';
    const perturbedRows = perturbedSpace.nextConditions();
    const rows: PerturbedPair[] = [];
    for (const row of space.nextConditions()) rows.push([row, perturbedRows[rows.length]]);
    const found = numericalNullSpace(rows, space.columns);
    if (found.length === 0) return space.dimension;
    for (const pair of found) gap = Math.max(gap, gapBetween(pair));
    if (gap > MAX_GAP) return 'imprecise';
    if (space.dimension + found.length > bound) return gap > MAX_ENDLESS_GAP ? 'imprecise' : Infinity;
    for (const [functional, perturbedFunctional] of found) {
      space.add(functional);
      perturbedSpace.add(perturbedFunctional);
    }
    yield;
  }
}
