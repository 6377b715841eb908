import { modulusAt } from '../../linalg/complex-vector.js';
import type { PathScaling } from '../tracking/path-scaling.js';
import type { Sample } from './sample.js';
import { SAME_ORDER, VALUATION_MARGIN } from './tuning.js';

/**
 * Where a path must leave the sample's power law, because some term would outgrow the one that now leads its equation.
 * There the path turns, perhaps to a root of quite another size. Gives log₂ of each unknown's size at the first such
 * place, or undefined if the law can last all the way to t = 0.
 */
export function nextTurn({ evaluator, logSizes }: PathScaling, sample: Sample): number[] | undefined {
  const { supports, termStart } = evaluator;
  const { valuation, valuationError } = sample;
  const logT = Math.log2(sample.t);
  const logX = Float64Array.from(sample.units, (unit, j): number => unit + Math.log2(modulusAt(sample.y, j)));
  const logMonomials = evaluator.sumOverExponents(logX);
  const orders = evaluator.sumOverExponents(logX.map((_, j): number => valuation[2 * j]));
  /** How far log₂ t falls before the turn. */
  let fall = Infinity;
  for (let i = 0; i < supports.length; i++) {
    let leader = termStart[i];
    let leaderPower = 0;
    let top = -Infinity;
    for (let p = 0; p < logSizes.length; p++) {
      for (let k = termStart[i]; k < termStart[i + 1]; k++) {
        const size = logSizes[p][k] + p * logT + logMonomials[k];
        if (!(size > top)) continue;
        leader = k;
        leaderPower = p;
        top = size;
      }
    }
    for (let k = termStart[i]; k < termStart[i + 1]; k++) {
      let power = 0;
      while (power < logSizes.length && logSizes[power][k] === -Infinity) power++;
      const gain = leaderPower + orders[leader] - power - orders[k];
      if (power === logSizes.length || logMonomials[k] === -Infinity || !(gain > SAME_ORDER)) continue;
      const above = supports[i][k - termStart[i]];
      const below = supports[i][leader - termStart[i]];
      let error = 0;
      for (let j = 0; j < above.length; j++) error += Math.abs(above[j] - below[j]) * valuationError[j];
      if (gain > SAME_ORDER + VALUATION_MARGIN * error)
        fall = Math.min(fall, (top - logSizes[power][k] - power * logT - logMonomials[k]) / gain);
    }
  }
  if (fall === Infinity) return undefined;
  return Array.from(logX, (size, j): number =>
    Number.isFinite(size) ? Math.round(size - fall * valuation[2 * j]) + 0 : 0,
  );
}
