import { Expansion } from '../../normal-form/expansion.js';
import { locateHopf } from '../../normal-form/locate-hopf.js';
import type { EquilibriumPoint } from '../../normal-form/start-point.js';
import { blend } from '../collocation/discrete-orbit.js';
import { HopfBirth } from '../orbit/hopf-birth.js';
import { firstUnits, type Place } from '../orbit/place.js';
import { approaching, type Departure, type Surroundings } from './departure.js';

/** A point that had to be moved by more than this share of the range of t, or of its frequency, is not a Hopf point of H. */
const SAME_POINT: number = 1e-3;
/** The share by which the amplitude is raised to find the direction. */
const GROWTH: number = 0.01;

export function fromHopf(
  point: EquilibriumPoint,
  { dynamics: { field }, range, stops }: Surroundings,
): Departure | string {
  const at = new Expansion(field);
  const located = locateHopf(at, point, range);
  if (
    !located ||
    Math.abs(located.t - point.t) > SAME_POINT * Math.max(range, Math.abs(point.t)) ||
    Math.abs(located.pair.value.im / point.frequency - 1) > 10 * SAME_POINT
  ) {
    return 'It is not a Hopf point of these equations. Check that it was found with the same constants.';
  }
  const birth = HopfBirth.of(at, located, range);
  const advice =
    'The Hopf point may be degenerate, with another eigenvalue on the imaginary axis. Change a constant a little.';
  if (!birth) return advice;
  const { lyapunov, degenerate } = birth.form;
  const guess = (amplitude: number): Place => {
    const orbit = birth.orbit(amplitude);
    return {
      orbit,
      direction: blend(1, birth.orbit((1 + GROWTH) * amplitude), -1, orbit),
      units: firstUnits(field, orbit, located.x),
    };
  };
  return {
    guesses: approaching(birth.amplitude, guess),
    accepts: (cycle) => birth.adjoins(cycle, stops),
    origin: (first) => birth.report(first),
    advice,
    hopf: { criticality: degenerate ? 'degenerate' : lyapunov < 0 ? 'supercritical' : 'subcritical', lyapunov },
  };
}
