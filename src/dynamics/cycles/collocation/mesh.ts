import { copyRun } from '../../../linalg/kernels/workspace.js';
import type { DiscreteOrbit } from './discrete-orbit.js';
import { LOBATTO, STAGES } from './nodes.js';
import type { OrbitPolynomial } from './orbit-polynomial.js';

/** The estimated error that a new mesh aims for, as a share of each unknown's range. */
const TARGET: number = 1e-7;
/** Where an unknown is small, or the orbit all but rests, errors count against this multiple of that size or motion. */
const LOCAL_ALLOWANCE: number = 30;
/** An unknown that hardly varies counts as varying by this share of its unit. */
const LEAST_RANGE: number = 1e-3;
/** One that changes sign counts as no smaller than this share of its range. */
const LEAST_SHARE: number = 1e-5;
/** An error below this share of an unknown's value or unit may be what the corrector left. */
const ROUNDING: number = 1e-12;
/** An interval is at most doubled at a time, since an estimate can vanish by chance. */
const LEAST_PIECES: number = 0.5;
const MOST_PIECES: number = 4;
/** The most by which an interval may be longer than its neighbour. */
const GRADING: number = 3;
const LEAST_INTERVALS: number = 6;

/** Each interval's estimated error, as a multiple of the target. */
export function meshErrors(polynomial: OrbitPolynomial, units: Float64Array): Float64Array {
  const { max, min, intervals } = polynomial;
  const { nodes } = polynomial.orbit;
  const n = units.length;
  const ranges = units.map((unit, j) => Math.max(max[j] - min[j], LEAST_RANGE * unit));
  const largest = new Float64Array(n);
  const errors = new Float64Array(intervals);
  for (let i = 0; i < intervals; i++) {
    let motion = 0;
    for (let j = 0; j < n; j++) {
      const first = i * STAGES * n + j;
      largest[j] = 0;
      for (let k = first; k <= first + STAGES * n; k += n) {
        largest[j] = Math.max(largest[j], Math.abs(nodes[k]));
        motion = Math.max(motion, Math.abs(nodes[k] - nodes[first]) / ranges[j]);
      }
    }
    for (let j = 0; j < n; j++) {
      const positive = polynomial.keepsSign(j, units[j]);
      const share = Math.min(motion, Math.max(largest[j] / ranges[j], positive ? 0 : LEAST_SHARE));
      const allowed = TARGET * ranges[j] * Math.min(LOCAL_ALLOWANCE * share, 1);
      const noise = ROUNDING * (largest[j] + (positive ? 0 : units[j]));
      errors[i] = Math.max(errors[i], polynomial.error(i, j) / (allowed + noise));
    }
  }
  return errors;
}

/** Into how many pieces, whole or not, each interval must go for all to meet the target. */
export function piecesFor(errors: Float64Array, durations: Float64Array): Float64Array {
  const count = errors.length;
  const pieces = errors.map((error) => Math.min(Math.max(error ** (1 / (STAGES + 1)), LEAST_PIECES), MOST_PIECES));
  // Twice round in each direction, since the mesh is closed.
  for (const sense of [1, count - 1]) {
    for (let step = 0, i = 0; step < 2 * count; step++, i = (i + sense) % count) {
      const next = (i + sense) % count;
      const growths = Math.log1p(((GRADING - 1) * durations[next] * pieces[i]) / (GRADING * durations[i]));
      pieces[next] = Math.max(pieces[next], growths / Math.log(GRADING));
    }
  }
  return pieces;
}

/**
 * The points of a mesh that equidistributes the pieces (de Boor 1973), from 0 to the old number of intervals. The whole
 * part of each is an old interval, and the fraction a place in it.
 */
export function equidistribute(pieces: Float64Array): Float64Array {
  const total = pieces.reduce((sum, share) => sum + share, 0);
  const count = Math.max(Math.ceil(total), LEAST_INTERVALS);
  const points = new Float64Array(count + 1);
  for (let k = 1, i = 0, passed = 0; k < count; k++) {
    const wanted = (k * total) / count;
    for (; passed + pieces[i] <= wanted; i++) passed += pieces[i];
    points[k] = i + (wanted - passed) / pieces[i];
  }
  points[count] = pieces.length;
  return points;
}

/** The orbit on a mesh with these points. Times are summed locally, so that a short interval keeps its digits. */
export function resample(polynomial: OrbitPolynomial, points: Float64Array): DiscreteOrbit {
  const { t, durations: old } = polynomial.orbit;
  const n = polynomial.max.length;
  const durations = new Float64Array(points.length - 1);
  const nodes = new Float64Array((durations.length * STAGES + 1) * n);
  const x = new Float64Array(n);
  for (let k = 0; k < durations.length; k++) {
    const [from, to] = [points[k], points[k + 1]];
    for (let i = Math.floor(from); i < to; i++) durations[k] += old[i] * (Math.min(to, i + 1) - Math.max(from, i));
    let i = Math.floor(from);
    let opening = (from - i) * old[i];
    for (let stage = 0; stage < STAGES; stage++) {
      const elapsed = durations[k] * LOBATTO.places[stage];
      for (; opening + elapsed > old[i] && i + 1 < old.length; i++) opening -= old[i];
      polynomial.at(i, (opening + elapsed) / old[i], x);
      copyRun(x, 0, nodes, (k * STAGES + stage) * n, n);
    }
  }
  nodes.copyWithin(nodes.length - n, 0, n);
  return { t, durations, nodes };
}
