import { maxNorm } from '../../../linalg/vector.js';
import type { VectorField } from '../../normal-form/vector-field.js';
import { blend, type DiscreteOrbit, periodOf } from '../collocation/discrete-orbit.js';
import { equidistribute, piecesFor, resample } from '../collocation/mesh.js';
import { STAGES } from '../collocation/nodes.js';
import { OrbitPolynomial } from '../collocation/orbit-polynomial.js';
import type { Cycle } from './cycle.js';

/** An orbit on or near a branch, from which the tracker can set out. */
export interface Place {
  readonly orbit: DiscreteOrbit;
  /** Roughly the way on. With none, the orbit is corrected at its own t. */
  readonly direction: DiscreteOrbit | undefined;
  /** The size of a notable change in each unknown. */
  readonly units: Float64Array;
}

/** The move, in units, by which a direction is carried to a new mesh. */
const NUDGE: number = 1e-6;
/** A unit is at least this share of what the other unknowns would drive its own by, if their terms did not cancel. */
const DRIVEN_SHARE: number = 1e-3;
/** An unknown that varies by less than this share of the widest is at rest, whatever the units. */
const AT_REST: number = 1e-18;
/** A unit is at least this share of its unknown's value, which rounding then cannot move by much of it. */
const LEAST_SHARE: number = 1e-8;
/** From one leg to the next, a unit shrinks to this share at most; and not at all if its unknown moved less than the next. */
const MOST_SHRINKING: number = 0.5;
/** An unknown whose centre drifts has a unit of this many times the drift, so that it does not hold the steps back for long. */
const DRIFT: number = 4;
const QUIET: number = 1e-6;

/** The same place on a mesh that equidistributes the cycle's errors. `caution` multiplies the number of intervals. */
export function remesh(field: VectorField, cycle: Cycle, place: Place, caution: number = 1): Place {
  const { direction, units } = place;
  const points = equidistribute(piecesFor(cycle.errors, cycle.orbit.durations).map((pieces) => caution * pieces));
  const orbit = resample(cycle, points);
  if (!direction) return { orbit, direction, units };
  let length = maxNorm(direction.durations.map((value, i) => value / cycle.orbit.durations[i]));
  for (let k = 0; k < direction.nodes.length; k++) {
    length = Math.max(length, Math.abs(direction.nodes[k]) / units[k % units.length]);
  }
  const nudge = NUDGE / Math.max(length, NUDGE);
  const ahead = resample(new OrbitPolynomial(blend(1, cycle.orbit, nudge, direction), field), points);
  return { orbit, direction: { ...blend(1 / nudge, ahead, -1 / nudge, orbit), t: direction.t }, units };
}

/** Each unknown's range, or where that is rounding or nothing, a size that it may come to have. The orbit grew `from` a point. */
export function firstUnits(field: VectorField, orbit: DiscreteOrbit, from?: Float64Array): Float64Array {
  const { max, min } = new OrbitPolynomial(orbit, field);
  const { rows: n, rowStart, columnIndex } = field.pattern;
  const ranges = max.map((value, j) => value - min[j]);
  const units = ranges.map((range, j) => Math.max(range, from ? DRIFT * Math.abs((max[j] + min[j]) / 2 - from[j]) : 0));
  const [rate, entries] = [new Float64Array(n), new Float64Array(columnIndex.length)];
  const frequency = (2 * Math.PI) / periodOf(orbit);
  for (let first = 0; first + n < orbit.nodes.length; first += STAGES * n) {
    const x = orbit.nodes.slice(first, first + n);
    field.rate(x, orbit.t, rate);
    field.jacobian(x, orbit.t, rate, entries);
    for (let j = 0; j < n; j++) {
      let [drive, damping] = [0, frequency];
      for (let e = rowStart[j]; e < rowStart[j + 1]; e++) {
        if (columnIndex[e] === j) damping += Math.abs(entries[e]);
        else drive += Math.abs(entries[e]) * ranges[columnIndex[e]];
      }
      units[j] = Math.max(units[j], (DRIVEN_SHARE * drive) / damping || 0);
    }
  }
  const widest = maxNorm(ranges);
  return units.map((unit, j) => {
    const value = Math.abs(max[j]);
    return unit > AT_REST * widest && unit > LEAST_SHARE ** 1.5 * value
      ? Math.max(unit, LEAST_SHARE * value)
      : Math.max(value, widest);
  });
}

/** The units after a leg that led from one orbit to another. */
export function nextUnits(from: Cycle, to: Cycle): Float64Array {
  return to.units.map((unit, j) => {
    const size = Math.max(
      to.max[j] - to.min[j],
      (DRIFT * Math.abs(to.max[j] + to.min[j] - from.max[j] - from.min[j])) / 2,
    );
    return size < QUIET * unit ? unit : Math.max(size, MOST_SHRINKING * unit, LEAST_SHARE * Math.abs(to.max[j]));
  });
}
