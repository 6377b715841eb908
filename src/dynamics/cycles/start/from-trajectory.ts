import { isArrayLike, wrongArgument } from '../../../core/arguments.js';
import { brief, counted } from '../../../core/phrases.js';
import type { Warning } from '../../../core/warning.js';
import { maxNorm } from '../../../linalg/vector.js';
import { readStoredVector } from '../../../tracker/path-request.js';
import { type DiscreteOrbit, sampleOrbit } from '../collocation/discrete-orbit.js';
import { equidistribute } from '../collocation/mesh.js';
import type { Cycle } from '../orbit/cycle.js';
import { firstUnits, type Place } from '../orbit/place.js';
import type { Trajectory } from '../types.js';
import type { Departure, Surroundings } from './departure.js';

/** A trajectory that has been checked and copied. */
export interface Motion extends Trajectory {
  readonly times: Float64Array;
  readonly series: readonly Float64Array[];
}

const LEAST_SAMPLES: number = 5;
/** The meshes that are tried in turn. */
const INTERVALS: readonly number[] = [24, 72, 216];
/** An orbit narrower than this share of the trajectory is the equilibrium within it. */
const COLLAPSED: number = 0.01;
/** An orbit that is gone round several times would have the wrong period and multipliers. These primes cover up to 16. */
const LAPS: readonly number[] = [2, 3, 5, 7, 11, 13];
/** An orbit whose period or extremes differ by more than this share from the trajectory's may not be the one meant. */
const MOVED: number = 0.1;

export function readTrajectory({ t, times, series }: Trajectory, unknowns: number): Motion {
  const count = typeof times === 'object' && times !== null ? (times.length ?? Object.keys(times).length) : 0;
  if (count < LEAST_SAMPLES) throw wrongArgument('point.times', `a list of ${LEAST_SAMPLES} or more times`, times);
  if (!isArrayLike(series) || series.length !== unknowns) {
    throw wrongArgument('point.series', `a list of ${counted(unknowns, 'list')}, one for each unknown`, series);
  }
  const motion = {
    t,
    times: readStoredVector('point.times', times, count),
    series: Array.from(series, (values, j) => readStoredVector(`point.series[${j}]`, values, count)),
  };
  const early = motion.times.findIndex((time, k, all) => k > 0 && time <= all[k - 1]);
  if (early > 0) throw wrongArgument(`point.times[${early}]`, 'later than the time before', motion.times[early]);
  if (motion.series.every((values) => rangeOf(values) === 0)) {
    throw new RangeError('The trajectory is at rest. Give one period of an oscillation, or a Hopf point.');
  }
  return motion;
}

export function fromTrajectory(motion: Motion, { dynamics: { field } }: Surroundings): Departure {
  const ranges = Float64Array.from(motion.series, rangeOf);
  function* guesses(): Iterable<Place> {
    for (const intervals of INTERVALS) {
      const orbit = interpolate(motion, meshFor(motion, ranges, intervals));
      yield { orbit, direction: undefined, units: firstUnits(field, orbit) };
    }
  }
  return {
    guesses: guesses(),
    fits: (cycle) =>
      ranges.some((range, j) => range > 0 && cycle.max[j] - cycle.min[j] > COLLAPSED * range) &&
      !LAPS.some((laps) => cycle.goesRound(laps)),
    warning: (first) => movedWarning(motion, ranges, first),
    advice:
      'Give one whole period and no more, after the motion has settled, with samples close enough to show its fastest part.',
  };
}

function rangeOf(values: Float64Array): number {
  return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
}

/** Durations that share out time, arclength and the samples themselves, which an adaptive integrator has put where needed. */
function meshFor({ times, series }: Motion, ranges: Float64Array, intervals: number): Float64Array {
  const gaps = times.subarray(1).map((time, k) => time - times[k]);
  const chords = gaps.map((_, k) => maxNorm(ranges.map((range, j) => (series[j][k + 1] - series[j][k]) / range || 0)));
  const [period, length] = [gaps, chords].map((parts) => parts.reduce((sum, part) => sum + part));
  const pieces = gaps.map((gap, k) => (intervals / 3) * (gap / period + chords[k] / length + 1 / gaps.length));
  const points = equidistribute(pieces).map(
    (point) => times[Math.floor(point)] + (point % 1) * (gaps[Math.floor(point)] ?? 0),
  );
  return points.subarray(1).map((time, i) => time - points[i]);
}

/** By straight lines between the samples, with any gap between the two ends spread over the period. */
function interpolate({ t, times, series }: Motion, durations: Float64Array): DiscreteOrbit {
  const last = times.length - 1;
  let k = 0;
  return sampleOrbit(t, durations, series.length, (time, out) => {
    while (k + 1 < last && times[k + 1] - times[0] < time) k++;
    const share = (time - (times[k] - times[0])) / (times[k + 1] - times[k]);
    for (const [j, values] of series.entries()) {
      const gap = ((values[last] - values[0]) * time) / (times[last] - times[0]);
      out[j] = values[k] + share * (values[k + 1] - values[k]) - gap;
    }
  });
}

function movedWarning({ times }: Motion, ranges: Float64Array, first: Cycle): Warning | undefined {
  const period = times[times.length - 1] - times[0];
  const resized = ranges.some((range, j) => Math.abs(first.max[j] - first.min[j] - range) > MOVED * first.units[j]);
  if (!resized && Math.abs(first.period - period) <= MOVED * period) return undefined;
  const message = `The first orbit, of period ${brief(first.period)}, differs in size or period from the trajectory, which lasts ${brief(period)}. Check that it is the one that you meant.`;
  return { kind: 'start-moved', message };
}
