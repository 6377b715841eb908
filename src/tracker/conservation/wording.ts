import { brief, listNames } from '../../core/phrases.js';
import type { Warning } from '../../core/warning.js';
import { dot } from '../../linalg/vector.js';
import { asAmounts, type Law } from './law.js';

/** A longer sum is cut short. */
const MAX_TERMS: number = 8;

/** Names the totals that are held at their values at x. */
export function conservedWarning(
  laws: readonly Law[],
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

function sumOf(weights: Float64Array, names: readonly string[]): string {
  const used = [...weights.keys()].filter((j) => weights[j] !== 0);
  const terms = used.slice(0, MAX_TERMS).map((j, k) => {
    const size = Math.abs(weights[j]);
    return `${k === 0 ? '' : weights[j] < 0 ? ' - ' : ' + '}${size === 1 ? '' : `${brief(size, 6)}*`}${names[j]}`;
  });
  return terms.join('') + (used.length > MAX_TERMS ? ' + …' : '');
}
