import type { Work } from '../../core/work.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import { blurOf, hopfTest, oscillates, spectrumAt, unstableCount } from '../stability/spectrum.js';
import { type Detector, type DetectorContext, type Finding, RESOLUTION, type Refusal } from './detector.js';
import { StepLimit } from './step-limit.js';

/** How many steps away a zero may lie that was too faint to count when the path passed it. */
const MAX_REACH: number = 10;
const SECANT_STEPS: number = 6;
/** A frequency that has changed by more than this share belongs to another pair. */
const SAME_PAIR: number = 0.2;

/**
 * Finds where a complex pair of eigenvalues crosses the imaginary axis. With the eigenvalues in order of real part, the
 * k-th real part is continuous along the path, and has a zero wherever the unstable count passes k. A neutral saddle
 * changes no count, so it is never taken for a Hopf point.
 */
export function hopfDetector({ settings, geometry: { evaluator } }: DetectorContext): Detector | undefined {
  if (!settings.detect.includes('hopf')) return undefined;
  const limit = new StepLimit();
  return {
    *detect(segment: Segment, earlier: readonly Finding[]): Work<Finding[] | Refusal> {
      const { a, b } = segment;
      const [before, after] = [a, b].map((point) => unstableCount(evaluator, point));
      const [pairsBefore, pairsAfter] = [before, after].map((count, end) => {
        const spectrum = spectrumAt(evaluator, end ? b : a);
        return spectrum.re.filter((_, k) => k < count && oscillates(spectrum, k)).length;
      });
      const change = after - before;
      if (change === 0 || (Math.abs(change) === 1 && pairsBefore === pairsAfter)) return [];
      // A real eigenvalue crosses too, and might mask the pair.
      if (change % 2 !== 0 && segment.width > RESOLUTION) return 'unresolved';
      if (pairsBefore === pairsAfter && earlier.some(({ singular }) => singular)) return [];
      const findings: Finding[] = [];
      for (let k = Math.min(before, after); k < Math.max(before, after); k++) {
        const point = yield* locateHopf(segment, k);
        if (!point) return 'unresolved';
        const spectrum = spectrumAt(evaluator, point);
        if (oscillates(spectrum, k))
          findings.push({ point, special: { kind: 'hopf', frequency: Math.abs(spectrum.im[k++]) } });
      }
      return findings;
    },
    stepLimit: ({ a, b, width }: Segment): number =>
      limit.after(hopfTest(evaluator, a) / hopfTest(evaluator, b), width),
  };
}

/** Where the k-th real part, which counts as positive at one end of the segment only, is 0. */
function* locateHopf(segment: Segment, k: number): Work<PathPoint | undefined> {
  const { a, b } = segment;
  const { evaluator } = segment.parametrization;
  const realPart = (point: PathPoint): number => spectrumAt(evaluator, point).re[k];
  const frequency = (point: PathPoint): number => Math.abs(spectrumAt(evaluator, point).im[k]);
  const beyond =
    (blurs: number) =>
    (point: PathPoint): number =>
      realPart(point) - blurs * blurOf(evaluator, spectrumAt(evaluator, point))[k];
  const [stable, unstable] = beyond(1)(a) > 0 ? [b, a] : [a, b];
  if (beyond(-1)(stable) < 0) return yield* segment.zero(realPart);

  // One end is on the axis, as far as can be told. The pair may rest there, as before flutter, where every point is a
  // zero. So the search starts where it leaves, and follows its slope back: a sudden departure leads nowhere else.
  let best = yield* segment.zero(beyond(1));
  let other = beyond(2)(unstable) > 0 ? yield* segment.zero(beyond(2)) : stable;
  for (let step = 0; best && other && step < SECANT_STEPS; step++) {
    const slope = (realPart(best) - realPart(other)) / (segment.shareOf(best) - segment.shareOf(other));
    const share = segment.shareOf(best) - realPart(best) / slope;
    const next: PathPoint | undefined = Math.abs(share) < MAX_REACH ? yield* segment.at(share) : undefined;
    if (!next || !(Math.abs(realPart(next)) < Math.abs(realPart(best)) / 2)) break;
    if (Math.abs(frequency(next) - frequency(best)) > SAME_PAIR * frequency(best)) break;
    [other, best] = [best, next];
  }
  return best;
}
