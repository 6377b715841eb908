import { maxNorm } from '../../../linalg/vector.js';
import type { VectorField } from '../../normal-form/vector-field.js';
import { type DiscreteOrbit, timesOf } from '../collocation/discrete-orbit.js';
import { meshErrors } from '../collocation/mesh.js';
import { OrbitPolynomial } from '../collocation/orbit-polynomial.js';
import { Floquet } from '../floquet/floquet.js';
import type { Spectrum } from '../floquet/spectrum.js';
import type { Orbit } from '../types.js';

/** Two laps are the same if they are within this share of the orbit's width of each other, at so many times. */
const SAME_LAP: number = 1e-4;
const COMPARISONS: number = 7;

/** What the orbits of one run share. */
export class Dynamics {
  readonly floquet: Floquet;

  constructor(readonly field: VectorField) {
    this.floquet = new Floquet(field);
  }

  cycle(orbit: DiscreteOrbit, units: Float64Array): Cycle {
    return new Cycle(this, orbit, units);
  }
}

/** An orbit, and what has been found out about it. */
export class Cycle extends OrbitPolynomial {
  readonly t: number;
  private lazySpectrum: Spectrum | undefined = undefined;
  private lazyErrors: Float64Array | undefined = undefined;

  /** `units` hold the size of a notable change in each unknown. */
  constructor(
    private readonly dynamics: Dynamics,
    orbit: DiscreteOrbit,
    readonly units: Float64Array,
  ) {
    super(orbit, dynamics.field);
    this.t = orbit.t;
  }

  get spectrum(): Spectrum {
    this.lazySpectrum ??= this.dynamics.floquet.of(this, this.units);
    return this.lazySpectrum;
  }

  /** Takes the multipliers of the same orbit on another mesh, so that no crossing can slip between the two. */
  inherit(same: Cycle): void {
    this.lazySpectrum = same.lazySpectrum;
  }

  /** Each interval's estimated error, as a multiple of what a new mesh aims for. */
  get errors(): Float64Array {
    this.lazyErrors ??= meshErrors(this, this.units);
    return this.lazyErrors;
  }

  get worstError(): number {
    return maxNorm(this.errors);
  }

  /** The largest range of an unknown, in its units. */
  widthIn(units: Float64Array): number {
    return maxNorm(units.map((unit, j) => (this.max[j] - this.min[j]) / unit));
  }

  /** Whether this is a shorter orbit, gone round so many times. */
  goesRound(laps: number): boolean {
    const { period, units } = this;
    const width = this.widthIn(units);
    const [first, second] = [units.slice(), units.slice()];
    for (let k = 0; k < COMPARISONS; k++) {
      this.atTime((k / COMPARISONS) * (period / laps), first);
      this.atTime((1 + k / COMPARISONS) * (period / laps), second);
      if (!(maxNorm(first.map((value, j) => (value - second[j]) / units[j])) < SAME_LAP * width)) return false;
    }
    return true;
  }

  /** out ← x at a time from 0 to the period. */
  private atTime(time: number, out: Float64Array): void {
    const { durations } = this.orbit;
    let [i, left] = [0, time];
    for (; left > durations[i] && i + 1 < durations.length; i++) left -= durations[i];
    this.at(i, left / durations[i], out);
  }

  /** The orbit as users get it. */
  report(): Orbit {
    const { t, period, max, min, spectrum } = this;
    const { durations, nodes } = this.orbit;
    const times = timesOf(durations);
    times[times.length - 1] = period;
    const series = Array.from(max, (_, j) => {
      const values = new Float64Array(times.length);
      for (let k = 0; k < values.length; k++) values[k] = nodes[(k % (values.length - 1)) * max.length + j];
      return values;
    });
    const { multipliers, unstable } = spectrum;
    return { t, period, max: max.slice(), min: min.slice(), times, series, multipliers, unstable };
  }
}
