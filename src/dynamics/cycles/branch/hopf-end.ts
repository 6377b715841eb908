import { Expansion } from '../../normal-form/expansion.js';
import { locateHopf } from '../../normal-form/locate-hopf.js';
import type { VectorField } from '../../normal-form/vector-field.js';
import type { Cycle } from '../orbit/cycle.js';
import { HopfBirth } from '../orbit/hopf-birth.js';
import type { Orbit } from '../types.js';

/** A Hopf point is looked for once the orbits shrink with a second multiplier this near to 1. */
const NEAR_ONE: number = 0.2;
/** The last orbit may be this many times as wide as the first of a branch that starts there would be. */
const WIDEST: number = 3;
/** One that is this many times as wide is the last in any case. */
const NARROWEST: number = 1e-4;
/** The equilibrium lies within an orbit's extremes, give or take this many times its width. */
const NEARBY: number = 1;

/** Sees when a branch's orbits have shrunk to a Hopf point. */
export class HopfEnd {
  constructor(
    private readonly field: VectorField,
    private readonly stops: readonly number[],
  ) {}

  /** The Hopf point, as an orbit, if nothing of note lies between the step's end and it. */
  after(from: Cycle, to: Cycle, range: number): Orbit | undefined {
    const { t, period, max, min, units, spectrum } = to;
    if (!(to.widthIn(units) < from.widthIn(units) && spectrum.distanceFrom(0) < NEAR_ONE)) return undefined;
    const at = new Expansion(this.field);
    const x = max.map((value, j) => (value + min[j]) / 2);
    const point = locateHopf(at, { x, t, frequency: (2 * Math.PI) / period }, range);
    const nearby = point?.x.every((value, j) => Math.abs(value - x[j]) <= NEARBY * units[j]);
    const birth = point && nearby ? HopfBirth.of(at, point, range) : undefined;
    if (!birth) return undefined;
    const width = birth.amplitudeOf(to) / birth.amplitude;
    return width < NARROWEST || (width < WIDEST && birth.adjoins(to, this.stops)) ? birth.report(to) : undefined;
  }
}
