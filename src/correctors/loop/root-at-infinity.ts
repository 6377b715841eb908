import { addScaled, maxNorm, scaleInto } from '../../linalg/vector.js';
import { isMadeByRounding } from './root-by-rounding.js';
import type { Surroundings } from './surroundings.js';

/** An unknown has run off if it has grown this much. */
export const GROWN: number = 1e4;
/** A root this many times further out than the start is checked for being made by rounding. */
const FAR_OFF: number = 1e3;
/** An unknown is insensitive if its terms are below this share of every equation. */
const FAINT: number = 1e-7;
/** Unknowns that changed by more than this share in the last iteration had not settled. */
export const UNSETTLED: number = 1e-4;
/** A first look stays this near to x, so that an ordinary solve evaluates F nowhere new. The rest are for noise. */
const NEAR_PLACES: readonly number[] = [1.001, 1.00093, 1.00087, 1.00079, 1.00071, 1.00067];
/** How far on a root must hold to be no root at all, as multiples of the way come: the farthest three where F is finite. */
const ONWARD: readonly number[] = [1e4, 100, 4, 1.3, 1.01, 1.001];
const ONWARD_SAMPLES: number = 3;
/** Where terms cancel, F alternates between 0 and one rounding. So a place also holds if one of these multiples does. */
const NEIGHBOURS: readonly number[] = [1.0137, 1.0291, 1.0419, 1.0577, 1.0733];
/** Where F has underflowed, the way may have begun at a true root, as that of x·exp(−x) does. So these are tried too. */
const EARLY_PLACES: readonly number[] = [0, 1e-3, 1e-6, 1e-12];
/** Up to this many unknowns, a root is tried along each one alone that has grown by the next factor. */
const FEW_UNKNOWNS: number = 32;
const DRIFTED: number = 10;
const BISECTIONS: number = 50;
/** Within a thousandth of the way, an asymptote changes by less than this factor, and a kink by more. */
const ABRUPT: number = 100;

/** A point that has passed the root test, and how it was reached. */
export interface Approach {
  readonly around: Surroundings;
  readonly origin: Float64Array;
  /** Whether simpler methods have failed before, so that a root deserves more doubt. */
  readonly lastResort: boolean;
  /** The iterate before x, if there was one. */
  readonly previous: Float64Array | undefined;
}

/**
 * Whether x passes the root test only because it is far out: on an asymptote, as for exp(−x) and tanh(x) − 1, or
 * where rounding swallows the gap between parallel lines or makes roots of its own. A true root stops being one when the unknowns go further
 * the same way. The ways tried are straight out from 0, for all unknowns and for those that ran off; on from the
 * start, for those that are insensitive; and on along the last step.
 */
export function liesAtInfinity(approach: Approach): boolean {
  const { around, previous } = approach;
  around.way.set(around.x);
  return (
    isAsymptote(approach) ||
    (aimAlongGrown(approach) && isAsymptote(approach)) ||
    isMadeByRoundingInOne(approach) ||
    (aimAlongInsensitive(approach) && isAsymptote(approach)) ||
    (previous !== undefined && aimAlongStep(approach, previous) && isAsymptote(approach))
  );
}

// Each of these writes `around.way`, and returns whether that way is worth trying.

function aimAlongGrown({ around: { x, way }, origin }: Approach): boolean {
  let grown = 0;
  way.fill(0);
  for (let j = 0; j < x.length; j++) {
    if (!(Math.abs(x[j]) > GROWN * Math.abs(origin[j]))) continue;
    way[j] = x[j];
    grown++;
  }
  return grown > 0 && grown < x.length;
}

function aimAlongInsensitive({ around: { x, way, sensitivity }, origin }: Approach): boolean {
  let any = false;
  way.fill(0);
  for (let j = 0; j < x.length; j++) {
    const slope = Math.abs(sensitivity[j]);
    if (slope * Math.abs(x[j]) > FAINT || slope * Math.abs(origin[j]) > FAINT || x[j] === 0) continue;
    way[j] = x[j] - origin[j] || x[j];
    any = true;
  }
  return any;
}

function aimAlongStep({ around: { x, way }, origin }: Approach, previous: Float64Array): boolean {
  let steps = 0;
  for (let j = 0; j < x.length; j++) {
    const step = Math.abs(x[j] - previous[j]) > UNSETTLED * Math.abs(x[j]) ? x[j] - previous[j] : 0;
    if (step !== 0) steps = Math.max(steps, 1, (x[j] - origin[j] || x[j]) / step);
    way[j] = x[j] === 0 ? 0 : step;
  }
  scaleInto(steps, way, way);
  return steps !== 0;
}

/** Rounding may swallow one unknown that began far out, while the others are sound and hide it on any common line. */
function isMadeByRoundingInOne({ around, origin, lastResort }: Approach): boolean {
  const { x } = around;
  if (x.length === 1 || x.length > FEW_UNKNOWNS) return false;
  return x.some((value, j) => {
    if (!(Math.abs(value) > DRIFTED * Math.abs(origin[j] || 1))) return false;
    const pointAt = (place: number): Float64Array => x.map((other, k) => (k === j ? place * value : other));
    if (!lastResort && around.behaviourAt(pointAt(NEAR_PLACES[0])) === 'sloping') return false;
    return isMadeByRounding((place) => around.valueAt(pointAt(place)), around.negligible());
  });
}

function isFarOff(way: Float64Array, origin: Float64Array): boolean {
  for (let j = 0; j < way.length; j++) if (Math.abs(way[j]) > FAR_OFF * (Math.abs(origin[j]) || 1)) return true;
  return false;
}

function holdsOnward(excess: (place: number) => number): boolean {
  let samples = 0;
  for (const place of ONWARD) {
    const left = excess(place);
    if (!Number.isFinite(left)) continue;
    if (left > 0 && !NEIGHBOURS.some((factor) => excess(factor * place) === 0)) return false;
    if (++samples === ONWARD_SAMPLES) break;
  }
  return samples > 0;
}

/** Tries the line through x along `around.way`. */
function isAsymptote({ around, origin, lastResort }: Approach): boolean {
  const { x, way, point } = around;
  if (maxNorm(way) === 0) return false;
  // On this line, 0 is where the way began and 1 is x.
  function pointAt(place: number): Float64Array {
    addScaled(x, -1, way, point);
    addScaled(point, place, way, point);
    return point;
  }
  const excess = (place: number): number => around.excessAt(pointAt(place));
  let seen = around.behaviourAt(pointAt(NEAR_PLACES[0]));
  const doubtful = lastResort || seen !== 'sloping' || isFarOff(way, origin);
  if (doubtful && isMadeByRounding((place) => around.valueAt(pointAt(place)), around.negligible())) return true;
  for (let k = 1; seen === 'erratic' && k < NEAR_PLACES.length; k++) seen = around.behaviourAt(pointAt(NEAR_PLACES[k]));
  if (seen !== 'flat' || !holdsOnward(excess)) return false;
  // Unknowns that F never depended on lie along a line of true roots; and so do those beyond the kink of max(0, ·).
  const underflowed = around.sensitivity.every((slope) => slope === 0);
  const unsolved = (underflowed ? EARLY_PLACES : [0]).find((place) => excess(place) !== 0);
  if (unsolved === undefined) return false;
  let [outside, inside] = [unsolved || 1e-300, 1];
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = Math.sqrt(outside) * Math.sqrt(inside);
    if (excess(middle) === 0) inside = middle;
    else outside = middle;
  }
  return excess(0.999 * outside) < ABRUPT * excess(outside);
}
