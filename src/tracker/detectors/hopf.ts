import type { Work } from '../../core/work.js';
import { type Eigenvalue, isUnstable, sideOf } from '../../linalg/eigen/spectrum.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import { CrossingSearch } from '../stability/crossing-search.js';
import { type Interval, intervalsOf } from '../stability/intervals.js';
import type { Stability } from '../stability/stability.js';
import { crosses, isReal, oscillates, type Track } from '../stability/tracks.js';
import { type Detector, type DetectorContext, type Finding, RESOLUTION, type Refusal } from './detector.js';

/** Where a track may not be one pair throughout, it crosses only if its real part falls to this share of its change. */
const CONFIRMED: number = 1e-3;

const UNEXPLAINED: string = 'a real eigenvalue changes sign at no fold or branch point, as it may at a kink or a pole';

/** What a step leaves for the next. */
interface Legacy {
  /** The place and the eigenvalues of its last sample before its end. */
  readonly y: Float64Array;
  readonly eigenvalues: readonly Eigenvalue[];
  /** Its folds and branch points, less its real crossings. The two may fall on either side of its end. */
  surplus: number;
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
      const intervals = yield* intervalsOf(
        segment,
        stability,
        RESOLUTION,
        last,
        earlier.length === 0 && a.tSlope * b.tSlope > 0,
      );
      if (!intervals) return 'unresolved';

      // A real eigenvalue passes 0 only at a fold or a branch point. If none was found, a shorter step must show it.
      const carried = legacy?.surplus ?? 0;
      const own = explains ? Math.max(earlier.length, Number(a.tSlope * b.tSlope <= 0)) - realCrossings(intervals) : 0;
      const surplus = own < 0 ? Math.min(own + Math.max(carried, 0), 0) : own;
      if (surplus < 0 && width > RESOLUTION) return 'unresolved';
      const findings: Finding[] = carried < 0 ? [{ point: a, warning: stability.warning(a, UNEXPLAINED) }] : [];

      for (const interval of intervals) {
        const found = yield* hopfPointsIn(segment, stability, interval);
        if (!found) return 'unresolved';
        findings.push(...found);
      }
      const { point, eigenvalues } = intervals[intervals.length - 1].start;
      legacies.set(b.identity, { y: point.y.slice(), eigenvalues, surplus });
      return findings;
    },
    atTurningCorner(point: PathPoint): undefined {
      const legacy = legacies.get(point.identity);
      if (legacy) legacy.surplus++;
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
    // A centre that turns into a saddle passes through 0.
    if (!oscillates(unstable) && sideOf(stable) === 0) continue;
    const crossing = yield* new CrossingSearch(segment, stability, interval, track).run();
    if (!crossing && !doubt) return undefined;
    if (!crossing || !oscillates(crossing.eigenvalue)) continue;
    const { point, eigenvalue } = crossing;
    const unsure = doubt || oscillates(from) !== oscillates(to);
    if (unsure && Math.abs(eigenvalue.re) > CONFIRMED * Math.abs(to.re - from.re)) continue;
    findings.push({ point, special: { kind: 'hopf', frequency: Math.abs(eigenvalue.im) } });
  }
  return findings;
}
