import { brief, listNames } from '../../core/phrases.js';
import type { Warning } from '../../core/warning.js';
import { addScaled, dot } from '../../linalg/vector.js';
import { tidied } from './law.js';

/** A longer sum is cut short. */
const MAX_TERMS: number = 8;

/** Names the totals that are held at their values at x. */
export function conservedWarning(
  laws: readonly Float64Array[],
  x: Float64Array,
  names: readonly string[],
  onPath: boolean = true,
): Warning {
  const sums = asAmounts(laws).map((weights) => `${sumOf(weights, names)} = ${brief(dot(weights, x), 10)}`);
  const held = laws.length > 1 ? 'These totals are held at their values' : 'This total is held at its value';
  return {
    kind: 'conserved',
    message: `The equations conserve ${listNames(sums)}. ${held} at the start${onPath ? ', and stability is judged among states that have the same' : ''}.`,
  };
}

/** An equivalent set of laws with as few minus signs as simple exchanges give, and a least weight of 1. */
function asAmounts(laws: readonly Float64Array[]): Float64Array[] {
  const minuses = (weights: Float64Array): number => weights.filter((weight) => weight < 0).length;
  const sums = [...laws];
  for (let k = 0; k < sums.length; k++) {
    for (const other of sums.filter((_, i) => i !== k)) {
      const j = sums[k].findIndex((weight, i) => weight < 0 && other[i] > 0);
      if (j < 0) continue;
      const merged = other.slice();
      addScaled(sums[k], -sums[k][j] / other[j], other, merged);
      merged[j] = 0;
      if (minuses(merged) < minuses(sums[k])) sums[k] = merged;
    }
  }
  return sums.map((weights) => {
    const least = weights.reduce((smallest, weight) => Math.min(smallest, Math.abs(weight) || Infinity), Infinity);
    const unit = least * Math.sign(weights.find((weight) => weight !== 0) as number);
    return tidied(
      weights.map((weight) => weight / unit),
      1e-9,
    );
  });
}

function sumOf(weights: Float64Array, names: readonly string[]): string {
  const used = [...weights.keys()].filter((j) => weights[j] !== 0);
  const terms = used.slice(0, MAX_TERMS).map((j, k) => {
    const size = Math.abs(weights[j]);
    return `${k === 0 ? '' : weights[j] < 0 ? ' - ' : ' + '}${size === 1 ? '' : `${brief(size, 6)}*`}${names[j]}`;
  });
  return terms.join('') + (used.length > MAX_TERMS ? ' + …' : '');
}
