import type { Work } from '../../core/work.js';
import type { PathPoint } from '../path-point.js';
import type { Stretch } from './locator.js';
import { blurOf, spectrumAt } from './stability.js';

/** How many steps away a zero may lie that was too faint to count when the path passed it. */
const MAX_REACH: number = 10;
const SECANT_STEPS: number = 6;
/** A frequency that has changed by more than this share belongs to another pair. */
const SAME_PAIR: number = 0.2;

/** Where the k-th real part, which counts as positive at one end of the stretch only, is 0. */
export function* locateHopf(stretch: Stretch, k: number): Work<PathPoint | undefined> {
  const { a, b } = stretch;
  const { evaluator } = stretch.frame;
  const realPart = (point: PathPoint): number => spectrumAt(evaluator, point).re[k];
  const frequency = (point: PathPoint): number => Math.abs(spectrumAt(evaluator, point).im[k]);
  const beyond =
    (blurs: number) =>
    (point: PathPoint): number =>
      realPart(point) - blurs * blurOf(evaluator, spectrumAt(evaluator, point))[k];
  const [stable, unstable] = beyond(1)(a) > 0 ? [b, a] : [a, b];
  if (beyond(-1)(stable) < 0) return yield* stretch.zero(realPart);

  // One end is on the axis, as far as can be told. The pair may rest there, as before flutter, where every point is a
  // zero. So the search starts where it leaves, and follows its slope back: a sudden departure leads nowhere else.
  let best = yield* stretch.zero(beyond(1));
  let other = beyond(2)(unstable) > 0 ? yield* stretch.zero(beyond(2)) : stable;
  for (let step = 0; best && other && step < SECANT_STEPS; step++) {
    const slope = (realPart(best) - realPart(other)) / (stretch.shareOf(best) - stretch.shareOf(other));
    const share = stretch.shareOf(best) - realPart(best) / slope;
    const next: PathPoint | undefined = Math.abs(share) < MAX_REACH ? yield* stretch.at(share) : undefined;
    if (!next || !(Math.abs(realPart(next)) < Math.abs(realPart(best)) / 2)) break;
    if (Math.abs(frequency(next) - frequency(best)) > SAME_PAIR * frequency(best)) break;
    [other, best] = [best, next];
  }
  return best;
}
