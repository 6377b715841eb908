import { norm } from '../../linalg/vector.js';
import type { Proposal } from '../corrector.js';
import type { LineSearch, SearchIterate } from '../line-search.js';

/** The golden section, which an exact search takes where a parabola is of no use. */
const GOLDEN: number = (3 - Math.sqrt(5)) / 2;
const MAX_REFINEMENTS: number = 60;

/** The vertex of the parabola through three points. */
function vertex(a: number, fa: number, b: number, fb: number, c: number, fc: number): number {
  const left = (b - a) * (fb - fc);
  const right = (b - c) * (fb - fa);
  return b - ((b - a) * left - (b - c) * right) / (2 * (left - right));
}

/** The first local minimum of ‖F‖ that doubling from α brackets, refined by parabolas. */
export function minimiseAlong(search: LineSearch, at: SearchIterate, alpha: number): Proposal {
  let best = search.firstFall(at, alpha);
  if (best === 0) return 'stationary';
  let atBest = (norm(at.nextResidual) / at.norm) ** 2;
  let low = 0;
  let atLow = 1;
  let high = 2 * best;
  let atHigh = search.valueAt(at, high);
  while (atHigh < atBest) {
    low = best;
    atLow = atBest;
    best = high;
    atBest = atHigh;
    high *= 2;
    atHigh = search.valueAt(at, high);
  }
  // Values place a minimum only to the square root of their relative error, which grows as the step shrinks beside x.
  const resolution = 2 * Math.sqrt(Number.EPSILON * Math.max(1, norm(at.x) / (best * norm(search.direction))));
  for (let round = 0, width = Infinity; round < MAX_REFINEMENTS; round++) {
    let trial = vertex(low, atLow, best, atBest, high, atHigh);
    if (Math.abs(trial - best) <= resolution * best || high - low <= resolution * best) break;
    // Parabolas alone can creep in from one side, so the bracket must halve in every three rounds.
    const creeping = round % 3 === 2 && high - low > width / 2;
    if (round % 3 === 0) width = high - low;
    if (creeping || !(trial > low && trial < high)) {
      trial = best + GOLDEN * ((high - best > best - low ? high : low) - best);
    }
    let value = search.valueAt(at, trial);
    if (value < atBest) [best, atBest, trial, value] = [trial, value, best, atBest];
    if (trial < best) [low, atLow] = [trial, value];
    else [high, atHigh] = [trial, value];
  }
  search.valueAt(at, best);
  return 'evaluated';
}
