import { probeWeight } from '../../../correctors/loop/probe.js';
import { zeroCost } from '../../../linalg/cost.js';
import { addScaled, maxNorm, scaleInto } from '../../../linalg/vector.js';
import { Evaluator } from '../../../systems/evaluator.js';
import { BorderedEquations } from '../../../tracker/geometry/bordered.js';
import { Collocation } from '../collocation/collocation.js';
import { blend, type DiscreteOrbit, doubled } from '../collocation/discrete-orbit.js';
import type { DirectedPlace } from '../orbit/checkpoint.js';
import type { Cycle } from '../orbit/cycle.js';
import { approaching, type Departure, type Surroundings } from './departure.js';

/** How far the first guess lies from the old branch, in each unknown's units. */
const FIRST_DISTANCE: number = 0.02;
/** A point of these equations has its critical multiplier at least this near to 1. */
const CRITICAL: number = 0.05;
/** A value of t this near to the point's, as a share of the range, is the point's own. */
const ROUNDING: number = 1e-10;
/** Inverse iteration is done this far along the old branch, since at the point itself a pivot may be exactly 0. */
const SHIFT: number = 1e-9;

/** Leaves a branch point along the other branch. A period doubling is a branch point of the orbits gone round twice. */
export function fromCycle(point: DirectedPlace, twice: boolean, surroundings: Surroundings): Departure | string {
  const { dynamics, range, stops, direction: side } = surroundings;
  const { units } = point;
  const [orbit, tangent] = [point.orbit, point.direction].map((given) => (twice ? doubled(given) : given));
  const origin = dynamics.cycle(orbit, units);
  const advice = 'Check that the point was found with the same equations and constants.';
  const critical = origin.spectrum.trusted && origin.spectrum.distanceFrom(0) < CRITICAL;
  const direction = critical && otherDirection(origin, tangent, surroundings);
  if (!direction) return advice;
  const passed = (cycle: Cycle): boolean =>
    stops.some((stop) => Math.abs(stop - orbit.t) > ROUNDING * range && (stop - orbit.t) * (stop - cycle.t) <= 0);
  return {
    guesses: approaching(FIRST_DISTANCE, (distance) => ({
      orbit: blend(1, orbit, side * distance, direction),
      direction: blend(side, direction, 0, direction),
      units,
    })),
    accepts: (cycle) => !passed(cycle) && cycle.spectrum.continues(origin.spectrum),
    origin: (first) => ({ ...origin.report(), unstable: first.spectrum.unstable }),
    advice,
  };
}

/**
 * The null vector of the Jacobian bordered by the old tangent, by one step of inverse iteration. It lies across the old
 * branch, so that the corrector cannot fall back onto it (Keller 1977).
 */
function otherDirection(
  origin: Cycle,
  tangent: DiscreteOrbit,
  { dynamics, range }: Surroundings,
): DiscreteOrbit | undefined {
  const resolution = { scale: range, stride: Infinity };
  const collocation = new Collocation(dynamics.field, origin, origin.units, resolution);
  const last = collocation.variables;
  const [base, row] = [collocation.pack(origin.orbit), collocation.packDirection(tangent)];
  addScaled(base, SHIFT / Math.max(maxNorm(row.subarray(0, last)), Math.abs(row[last]) / range), row, base);
  row[last] *= last / range ** 2;
  const equations = new BorderedEquations(new Evaluator(collocation, zeroCost()), { row, base, offset: 0 }, resolution);
  const [residual, vector] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  equations.residual(base, residual);
  const probe = base.map((_, j) => probeWeight(j, 0));
  if (!equations.jacobian(base, residual).solve(probe, vector)) return undefined;
  const largest = Math.max(maxNorm(vector.subarray(0, last)), Math.abs(vector[last]) / range);
  // Of the two senses, the one in which the first entry that matters grows, whatever the rounding.
  const leading = vector.find((value, j) => j === last || Math.abs(value) > largest / Math.E) as number;
  scaleInto(Math.sign(leading) / largest, vector, vector);
  return collocation.unpack(vector, vector[last]);
}
