import type { Work } from '../../core/work.js';
import { type Eigenvalue, isUnstable, sideOf } from '../../linalg/eigen/spectrum.js';
import type { Segment } from '../geometry/segment.js';
import { CrossingSearch } from '../stability/crossing-search.js';
import { type Interval, intervalsOf } from '../stability/intervals.js';
import type { Stability } from '../stability/stability.js';
import { crosses, isReal, oscillates, type Track } from '../stability/tracks.js';
import { type Detector, type DetectorContext, type Finding, RESOLUTION, type Refusal } from './detector.js';

/** Where the spectrum is in doubt, a located real part must be below this share of its change to be a crossing. */
const CONFIRMED: number = 1e-3;

/** What a step leaves for the next. */
interface Legacy {
  /** The place and the eigenvalues of its last sample before its end. */
  readonly y: Float64Array;
  readonly eigenvalues: readonly Eigenvalue[];
  /** Its folds and branch points at which no eigenvalue crossed. One at its very end may show only in the next step. */
  readonly unmatched: number;
}

/** Finds where a complex pair crosses the imaginary axis, by following each eigenvalue from sample to sample. */
export function hopfDetector(context: DetectorContext): Detector | undefined {
  const { detect } = context.settings;
  if (!detect.includes('hopf')) return undefined;
  const { stability } = context;
  const explains = detect.includes('fold') || detect.includes('branch');
  const legacies = new WeakMap<object, Legacy>();
  return {
    *detect(segment: Segment, earlier: readonly Finding[]): Work<Finding[] | Refusal> {
      const { a, b, width, parametrization } = segment;
      const legacy = legacies.get(a.identity);
      const last = legacy && { eigenvalues: legacy.eigenvalues, share: parametrization.between(a.y, legacy.y) / width };
      const intervals = yield* intervalsOf(segment, stability, RESOLUTION, last);
      if (!intervals) return 'unresolved';
      const findings: Finding[] = [];

      // A real eigenvalue passes 0 only at a fold or a branch point. If none was found, a shorter step must show it.
      const singular = Math.max(earlier.length, Number(a.tSlope * b.tSlope <= 0));
      const unmatched = singular - realCrossings(intervals);
      if (explains && unmatched + (legacy?.unmatched ?? 0) < 0) {
        if (width > RESOLUTION) return 'unresolved';
        const doubt = 'a real eigenvalue changes sign where there is no fold or branch point, as at a kink or a pole';
        findings.push({ point: b, warning: stability.warning(b, doubt) });
      }

      for (const interval of intervals) {
        const found = yield* hopfPointsIn(segment, stability, interval);
        if (!found) return 'unresolved';
        findings.push(...found);
      }
      const { point, eigenvalues } = intervals[intervals.length - 1].start;
      legacies.set(b.identity, { y: point.y.slice(), eigenvalues, unmatched: Math.max(unmatched, 0) });
      return findings;
    },
  };
}

/** The places at which real eigenvalues plainly change sign, at the least: several may do so at one branch point. */
function realCrossings(intervals: readonly Interval[]): number {
  const changesSign = (track: Track): boolean => isReal(track) && sideOf(track.from) * sideOf(track.to) < 0;
  return intervals.filter(({ tracks, doubt }) => !doubt && tracks.some(changesSign)).length;
}

function* hopfPointsIn(segment: Segment, stability: Stability, interval: Interval): Work<Finding[] | undefined> {
  const { start, end, tracks, doubt } = interval;
  const findings: Finding[] = [];
  if (doubt) {
    const { point } = start.doubt ? start : end;
    findings.push({ point, warning: stability.warning(point, doubt) });
  }
  for (const track of tracks) {
    const { from, to } = track;
    // Of a pair's two tracks, the upper one stands for both. A pair may also have parted at its unstable end.
    const [unstable, stable] = isUnstable(from) ? [from, to] : [to, from];
    if (!crosses(track) || isReal(track) || (oscillates(unstable) ? unstable : stable).im < 0) continue;
    const crossing = yield* new CrossingSearch(segment, stability, interval, track).run();
    if (!crossing && !doubt) return undefined;
    if (!crossing || !oscillates(crossing.eigenvalue)) continue;
    const { point, eigenvalue } = crossing;
    if (doubt && Math.abs(eigenvalue.re) > CONFIRMED * Math.abs(to.re - from.re)) continue;
    findings.push({ point, special: { kind: 'hopf', frequency: Math.abs(eigenvalue.im) } });
  }
  return findings;
}
