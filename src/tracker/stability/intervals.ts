import type { Work } from '../../core/work.js';
import { type Eigenvalue, isUnstable, type Spectrum, sideOf } from '../../linalg/eigen/spectrum.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import type { Stability } from './stability.js';
import { isGuard, isReal, oscillates, pairInDoubt, realInDoubt, type Track, tracksOf, wavers } from './tracks.js';
import {
  CHEAP_ORDER,
  GUARD_SAMPLES,
  HIDDEN_PAIR_RESOLUTION,
  MAX_GROWTH,
  MAX_LEAD,
  MAX_SAMPLES,
  MOST_PARTS,
  REAL_RESOLUTION,
  SAMPLES_PER_CROSSING,
  SPLIT,
  WIDEST_INTERVAL,
} from './tuning.js';

/** The eigenvalues at a share of the way along a step. */
export interface Sample extends Spectrum {
  readonly point: PathPoint;
  readonly share: number;
}

/** A part of a step in which each eigenvalue crosses the axis once or not at all. */
export interface Interval {
  readonly start: Sample;
  readonly end: Sample;
  readonly tracks: readonly Track[];
  /** Why that is not certain, if it is not. */
  readonly doubt?: string;
}

/**
 * Splits a step until every eigenvalue's course is plain, or its parts are as short as `resolution`.
 * Most steps stay whole, with the `last` sample of the step before as their witness.
 * In a `regular` step, which has no fold or branch point, it splits further where a pair may hide.
 * Undefined if a point within the step cannot be found.
 */
export function* intervalsOf(
  segment: Segment,
  stability: Stability,
  resolution: number,
  last: Pick<Sample, 'eigenvalues' | 'share'> | undefined,
  regular: boolean,
): Work<Interval[] | undefined> {
  const sample = (point: PathPoint, share: number): Sample => ({ ...stability.spectrumAt(point), point, share });
  const intervals: Interval[] = [];
  let start = sample(segment.a, 0);
  // The nearest is last.
  const ahead = [sample(segment.b, 1)];
  const change = Math.abs(unstableIn(ahead[0].eigenvalues) - unstableIn(start.eigenvalues));
  const widest = segment.a.x.length > CHEAP_ORDER ? Infinity : Math.max(WIDEST_INTERVAL, segment.width / MOST_PARTS);
  let spareForGuards = GUARD_SAMPLES;
  for (let spare = MAX_SAMPLES + SAMPLES_PER_CROSSING * change; ahead.length > 0; ) {
    const end = ahead[ahead.length - 1];
    const length = end.share - start.share;
    const width = length * segment.width;
    // Over the shortest interval nothing moves far unless it jumps, and then a witness would only mislead.
    const { tracks, witnessed } =
      width > resolution
        ? follow(intervals.at(-1)?.start ?? last, start, end, ahead.at(-2))
        : follow(undefined, start, end);
    const complete = tracks.length >= Math.max(unstableIn(start.eigenvalues), unstableIn(end.eigenvalues));
    const unclear =
      width > widest ||
      (regular && width > HIDDEN_PAIR_RESOLUTION && hidesPair(tracks)) ||
      (width > resolution && (!witnessed || !complete || tracks.some((track) => pairInDoubt(track, tracks)))) ||
      (width > REAL_RESOLUTION && tracks.some((track) => realInDoubt(track, tracks)));
    let doubt = start.doubt ?? end.doubt;
    const guardNears = width > resolution && tracks.some((track) => isGuard(track) && !isReal(track) && wavers(track));
    if (!doubt && (unclear ? spare-- > 0 : guardNears && spareForGuards-- > 0)) {
      const share = start.share + SPLIT * length;
      const point = yield* segment.at(share);
      if (!point) return undefined;
      ahead.push(sample(point, share));
      continue;
    }
    if (unclear || !complete) doubt ??= 'the eigenvalues change too abruptly to be followed';
    intervals.push({ start, end, tracks, doubt });
    start = end;
    ahead.pop();
  }
  return intervals;
}

/** The tracks over an interval, with the sample before or after it as witness if either will do. */
function follow(
  before: Pick<Sample, 'eigenvalues' | 'share'> | undefined,
  start: Sample,
  end: Sample,
  after?: Sample,
): { tracks: Track[]; witnessed: boolean } {
  const length = end.share - start.share;
  const lead = before ? (start.share - before.share) / length : Infinity;
  if (after && lead > MAX_LEAD) {
    const witness = { eigenvalues: after.eigenvalues, lead: (after.share - end.share) / length };
    const backwards = tracksOf(end.eigenvalues, start.eigenvalues, witness);
    return { tracks: backwards.map((track) => ({ ...track, from: track.to, to: track.from })), witnessed: true };
  }
  const witness = before && lead >= 1 / MAX_GROWTH ? { eigenvalues: before.eigenvalues, lead } : undefined;
  return { tracks: tracksOf(start.eigenvalues, end.eigenvalues, witness), witnessed: witness !== undefined };
}

/** Two eigenvalues that change sides without passing 0 have done so as a pair, even if they are real at an end. */
function hidesPair(tracks: readonly Track[]): boolean {
  return (
    tracks.filter(
      (track) => sideOf(track.from) * sideOf(track.to) < 0 && !(oscillates(track.from) && oscillates(track.to)),
    ).length > 1
  );
}

function unstableIn(eigenvalues: readonly Eigenvalue[]): number {
  return eigenvalues.filter(isUnstable).length;
}
