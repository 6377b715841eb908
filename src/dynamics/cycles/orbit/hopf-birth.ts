import { eigenvalues } from '../../../linalg/eigen/dense.js';
import { toDense } from '../../../linalg/jacobian/to-dense.js';
import { maxNorm } from '../../../linalg/vector.js';
import type { Expansion } from '../../normal-form/expansion.js';
import { type HopfNormalForm, hopfNormalForm } from '../../normal-form/hopf.js';
import type { LocatedHopf } from '../../normal-form/locate-hopf.js';
import { type DiscreteOrbit, sampleOrbit } from '../collocation/discrete-orbit.js';
import { Spectrum } from '../floquet/spectrum.js';
import type { Orbit } from '../types.js';
import type { Cycle } from './cycle.js';

/** At the amplitude of the first orbit, the cubic term is this share of the frequency, at most. */
const SLIGHT_NONLINEARITY: number = 3e-3;
/** There t has moved by this share of its range at most, and x by the next share of the distance over which H is smooth. */
const SLIGHT_SHIFT: number = 1e-3;
const SLIGHT_MOVE: number = 0.1;
/** The normal form explains an orbit if it gives the change in t to this share, and the period to the next. */
const SHIFT_AGREEMENT: number = 0.2;
const PERIOD_AGREEMENT: number = 0.02;
/** A change in t below this share of its size or range is rounding. */
const ROUNDING: number = 1e-11;
const INTERVALS: number = 8;

/** The small orbits about a Hopf point, as its normal form gives them. The amplitude is |w| in that form. */
export class HopfBirth {
  /** An amplitude at which the normal form should hold. */
  readonly amplitude: number;
  /** The change in t, for an amplitude of 1. */
  private readonly shift: number;
  private readonly spectrum: Spectrum;

  private constructor(
    at: Expansion,
    readonly point: LocatedHopf,
    readonly form: HopfNormalForm,
    private readonly range: number,
  ) {
    const { value, right } = point.pair;
    const longer = maxNorm(right.re) > maxNorm(right.im) ? right.re : right.im;
    const smooth = Math.min(at.along(longer).radius, form.degenerate ? Math.max(maxNorm(point.x), 1) : Infinity);
    this.shift = form.degenerate ? 0 : -form.c1.re / point.drift.re;
    this.amplitude = Math.min(
      Math.sqrt((SLIGHT_NONLINEARITY * value.im) / Math.hypot(form.c1.re, form.c1.im)),
      Math.sqrt((SLIGHT_SHIFT * range) / Math.abs(this.shift)),
      SLIGHT_MOVE * smooth,
    );
    this.spectrum = spectrumAt(at, value.im);
  }

  /** `at` is the expansion at the point, and `range` a notable change in t. Undefined if 0 or 2iω is an eigenvalue too. */
  static of(at: Expansion, point: LocatedHopf, range: number): HopfBirth | undefined {
    const form = hopfNormalForm(at, point.pair);
    return form && new HopfBirth(at, point, form, range);
  }

  orbit(amplitude: number): DiscreteOrbit {
    const { x, t, slope, drift, pair } = this.point;
    const { h11, h20, c1 } = this.form;
    const [q, square] = [pair.right, amplitude ** 2];
    const frequency = pair.value.im + square * (c1.im + this.shift * drift.im);
    const durations = new Float64Array(INTERVALS).fill((2 * Math.PI) / frequency / INTERVALS);
    return sampleOrbit(t + square * this.shift, durations, x.length, (time, out) => {
      const angle = frequency * time;
      for (let j = 0; j < x.length; j++) {
        const first = q.re[j] * Math.cos(angle) - q.im[j] * Math.sin(angle);
        const second = h20.re[j] * Math.cos(2 * angle) - h20.im[j] * Math.sin(2 * angle);
        out[j] = x[j] + 2 * amplitude * first + square * (second + h11[j] + this.shift * slope[j]);
      }
    });
  }

  amplitudeOf({ max, min }: Cycle): number {
    const { re, im } = this.point.pair.right;
    const moduli = re.map((value, j) => Math.hypot(value, im[j]));
    const j = moduli.indexOf(maxNorm(moduli));
    return (max[j] - min[j]) / (4 * moduli[j]);
  }

  /** Whether the cycle is so near that no special point, and none of the `stops` in t, lies between it and the Hopf point. */
  adjoins(cycle: Cycle, stops: readonly number[]): boolean {
    const { t, pair } = this.point;
    const predicted = this.shift * this.amplitudeOf(cycle) ** 2;
    const rounding = ROUNDING * Math.max(this.range, Math.abs(t));
    const allowed = this.form.degenerate ? SLIGHT_SHIFT * this.range : SHIFT_AGREEMENT * Math.abs(predicted);
    return (
      Math.abs(cycle.t - t - predicted) <= allowed + rounding &&
      Math.abs((cycle.period * pair.value.im) / (2 * Math.PI) - 1) <= PERIOD_AGREEMENT &&
      !stops.some((stop) => Math.abs(stop - t) > rounding && (stop - t) * (stop - cycle.t) <= 0) &&
      cycle.spectrum.continues(this.spectrum)
    );
  }

  /** The Hopf point as an orbit of no width, as stable or unstable as its `neighbour`. */
  report(neighbour: Cycle): Orbit {
    const { t, x, pair } = this.point;
    const period = (2 * Math.PI) / pair.value.im;
    const shape = {
      times: Float64Array.of(0, period),
      series: Array.from(x, (value) => Float64Array.of(value, value)),
    };
    const stability = { multipliers: this.spectrum.multipliers, unstable: neighbour.spectrum.unstable };
    return { t, period, max: x.slice(), min: x.slice(), ...shape, ...stability };
  }
}

/** The multipliers exp(λ·period) of an orbit of no width. Those of λ = ±i·frequency are both 1. */
function spectrumAt({ jacobian, x }: Expansion, frequency: number): Spectrum {
  const values = eigenvalues(toDense(jacobian), x.length);
  if (!values) return Spectrum.unknown(x.length);
  const turn = 2 * Math.PI;
  const all = Array.from(values.re, (re, k) => ({ re: re / frequency, im: values.im[k] / frequency }));
  const offset = ({ re, im }: (typeof all)[0]): number => Math.hypot(re, Math.abs(im) - 1);
  const others = all
    .sort((a, b) => offset(a) - offset(b))
    .slice(2)
    .map(({ re, im }) => ({ log: turn * re, angle: turn * (im - Math.round(im)) }));
  return new Spectrum(
    1,
    [...others, { log: 0, angle: 0 }].sort((a, b) => b.log - a.log),
  );
}
