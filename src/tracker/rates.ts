import type { Model } from '../systems/model.js';
import type { Homotopy } from '../systems/system.js';

/** Stability keeps a few copies of the Jacobian, of 32 MB each for a dense one of this order. */
const MAX_DENSE_STABILITY: number = 2000;

/** Checks that the equations can be taken as rates of change, as `option` does. `shape` says how many there are. */
export function checkRates(
  option: string,
  shape: string,
  { variables, equations, pattern }: Model,
  source: Homotopy | undefined,
): void {
  if (equations !== variables) throw new RangeError(`${option} needs a square Jacobian, but ${shape}.`);
  if (source?.family.orderAccidental) {
    throw new TypeError(
      `${option} takes equation i as the rate of change of unknown i, so it needs the order of the unknowns. Give variables when parsing, in the order of the equations, or write those as rates, as in x' = -x.`,
    );
  }
  if (!pattern && variables > MAX_DENSE_STABILITY) {
    throw new RangeError(
      `${option} is limited to ${MAX_DENSE_STABILITY} unknowns for a dense Jacobian, and ${shape}. Give sparsity, which has no limit.`,
    );
  }
}
