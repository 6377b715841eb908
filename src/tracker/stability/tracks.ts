import { type Complex, type Eigenvalue, isUnstable } from '../../linalg/eigen/spectrum.js';
import {
  BEND_SAFETY,
  CONFUSABLE,
  CONFUSABLE_WITHIN,
  GUARD_WEIGHT,
  MATCHING_PASSES,
  NEARLY_REAL,
  ROUGH,
} from './tuning.js';

/** One eigenvalue at both ends of an interval of the path. The members of a pair have a track each. */
export interface Track {
  readonly from: Eigenvalue;
  readonly to: Eigenvalue;
  /** How far it ends from where a straight line would have taken it, beyond what its errors explain. */
  readonly miss: number;
  /** How far its real part may leave the chord between the ends. */
  readonly bend: number;
}

/** A third sample, which shows how the eigenvalues move. */
export interface Witness {
  readonly eigenvalues: readonly Eigenvalue[];
  /** Its distance before the interval's start, in lengths of the interval. */
  readonly lead: number;
}

/** Whether an eigenvalue is one of a complex pair. */
export function oscillates({ re, im }: Complex): boolean {
  return Math.abs(im) > NEARLY_REAL * Math.abs(re);
}

export function crosses({ from, to }: Track): boolean {
  return isUnstable(from) !== isUnstable(to);
}

export function isGuard({ from, to }: Track): boolean {
  return from.guard === true && to.guard === true;
}

export function isReal({ from, to }: Track): boolean {
  return !oscillates(from) && !oscillates(to);
}

/** The members of a pair count as one place. */
export function distance(first: Complex, second: Complex): number {
  return Math.sqrt((first.re - second.re) ** 2 + (Math.abs(first.im) - Math.abs(second.im)) ** 2);
}

/** Two guards may be different modes. Their frequencies must not draw the unstable eigenvalues out of their places. */
function mismatch(first: Eigenvalue, second: Eigenvalue): number {
  const weight = first.guard && second.guard ? GUARD_WEIGHT : 1;
  return (first.re - second.re) ** 2 + weight * (Math.abs(first.im) - Math.abs(second.im)) ** 2;
}

/** A share of the way from one eigenvalue to another, in the upper half-plane. */
export function between(from: Eigenvalue, to: Complex, share: number): Eigenvalue {
  const [first, second] = [Math.abs(from.im), Math.abs(to.im)];
  const { error, guard } = from;
  return { re: from.re + share * (to.re - from.re), im: first + share * (second - first), error, guard };
}

/**
 * A partner among `candidates` for each of `expected`. It starts from the order of the real parts, and exchanges
 * partners while that lowers the sum of squared distances, which a drift of the whole spectrum does not mislead.
 */
export function match(expected: readonly Eigenvalue[], candidates: readonly Eigenvalue[]): Eigenvalue[] {
  const partners = candidates.slice(0, expected.length);
  for (let pass = 0, changed = true; changed && pass < MATCHING_PASSES; pass++) {
    changed = false;
    for (let i = 1; i < partners.length; i++) {
      for (let j = 0; j < i; j++) {
        const kept = mismatch(expected[i], partners[i]) + mismatch(expected[j], partners[j]);
        if (!(mismatch(expected[i], partners[j]) + mismatch(expected[j], partners[i]) < kept)) continue;
        [partners[i], partners[j]] = [partners[j], partners[i]];
        changed = true;
      }
    }
  }
  return partners;
}

/** Pairs the rightmost eigenvalues at the start of an interval with those at its end, as many as both ends have. */
export function tracksOf(start: readonly Eigenvalue[], end: readonly Eigenvalue[], witness?: Witness): Track[] {
  const from = start.slice(0, end.length);
  const { eigenvalues, lead } = witness ?? { eigenvalues: from, lead: 1 };
  const before = match(from, [...eigenvalues, ...from.slice(eigenvalues.length)]);
  const expected = from.map((value, k) => between(value, before[k], -1 / lead));
  return match(expected, end).map((to, k) => {
    const noise = to.error + from[k].error + (from[k].error + before[k].error) / lead;
    // A parabola that leaves its chord by b misses the line through two earlier points by 4·b·(1 + lead).
    const bulge = Math.max(Math.abs(to.re - expected[k].re) - noise, 0) / (4 * (1 + lead));
    return { from: from[k], to, miss: Math.max(distance(to, expected[k]) - noise, 0), bend: BEND_SAFETY * bulge };
  });
}

/** The distance, at either end, to the nearest eigenvalue that can be told from this one. */
export function gapOf(track: Track, tracks: readonly Track[]): number {
  return tracks.reduce((least, other) => Math.min(least, separation(track, other)), Infinity);
}

function separation(first: Track, second: Track): number {
  const apart = (one: Eigenvalue, other: Eigenvalue): number =>
    distance(one, other) > one.error + other.error ? distance(one, other) : Infinity;
  return Math.min(apart(first.from, second.from), apart(first.to, second.to));
}

/** Whether the track may meet the axis more often than its ends show. */
export function wavers(track: Track): boolean {
  const { from, to, bend } = track;
  // The chord less 4·bend·u·(1 − u) is monotone, or keeps its sign, within these bounds.
  if (crosses(track)) return 4 * bend > Math.abs(to.re - from.re);
  return 4 * bend > (Math.sqrt(Math.abs(from.re)) + Math.sqrt(Math.abs(to.re))) ** 2;
}

/** Whether a complex pair may cross the axis otherwise than its track shows, or be lost in locating the crossing. */
export function pairInDoubt(track: Track, tracks: readonly Track[]): boolean {
  const { from, to, miss } = track;
  if (isReal(track) || isGuard(track)) return false;
  if (wavers(track) || (crosses(track) && oscillates(from) !== oscillates(to))) return true;
  const clearance = Math.min(Math.abs(from.re), Math.abs(to.re));
  if (miss > clearance && miss > ROUGH * Math.hypot(from.re, from.im)) return true;
  if (!isUnstable(from) && !isUnstable(to)) return false;
  return tracks.some((other) => {
    const opposite = isUnstable(from) !== isUnstable(other.from) && isUnstable(to) !== isUnstable(other.to);
    const closeness = opposite ? CONFUSABLE : crosses(track) ? CONFUSABLE_WITHIN : 0;
    return closeness > 0 && separation(track, other) < closeness * miss;
  });
}

/** Whether a real eigenvalue may join another, cross the axis as a pair, and part from it again. */
export function realInDoubt(track: Track, tracks: readonly Track[]): boolean {
  if (!isReal(track) || isGuard(track)) return false;
  if (wavers(track) && gapOf(track, tracks) < CONFUSABLE * track.miss) return true;
  const overtakes = (other: Track): boolean =>
    (track.from.re - other.from.re) * (track.to.re - other.to.re) < 0 && separation(track, other) < Infinity;
  return crosses(track) && tracks.some((other) => isReal(other) && crosses(other) && overtakes(other));
}
