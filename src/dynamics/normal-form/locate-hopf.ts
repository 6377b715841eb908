import { maxNorm } from '../../linalg/vector.js';
import { type Complex, combine, inner, times } from './complex.js';
import type { Expansion } from './expansion.js';
import type { Eigenpair } from './shifted-jacobian.js';

/** A Hopf point, and how the equilibrium and its eigenvalue iω change with t. */
export interface LocatedHopf {
  readonly x: Float64Array;
  readonly t: number;
  readonly pair: Eigenpair;
  readonly slope: Float64Array;
  readonly drift: Complex;
}

const MAX_ITERATIONS: number = 15;
/** The point is found once Re λ is below this share of ω, and each equation below this share of its terms. */
const SETTLED: number = 1e-12;
/** The same, for an iteration that rounding or differences keep from getting that far. */
const NEARLY_SETTLED: number = 1e-7;
/** The difference that gives λ's drift aims to change it by this share of ω. */
const DRIFT_CHANGE: number = 1e-4;
const MAX_RESIZINGS: number = 8;

/**
 * The Hopf point near (x, t) with about this frequency, by Newton's method on H = 0 and Re λ = 0. It leaves `at` there.
 * `range` is the size of a notable change in t.
 */
export function locateHopf(
  at: Expansion,
  near: { readonly x: Float64Array; readonly t: number; readonly frequency: number },
  range: number,
): LocatedHopf | undefined {
  let { x, t } = near;
  let value: Complex = { re: 0, im: near.frequency };
  const [step, dt, slope] = [0, 1, 2].map(() => new Float64Array(x.length));
  for (let iteration = 0, previous = Infinity; iteration < MAX_ITERATIONS; iteration++) {
    if (!at.moveTo(x, t).jacobian.solve(at.rate, step)) return undefined;
    x = combine(x, -1, step);
    const pair = at.moveTo(x, t).eigenpair(value);
    at.field.dt(x, t, at.rate, { scale: range, stride: Infinity }, dt);
    if (!pair || !(pair.value.im > 0) || !at.jacobian.solve(times(-1, dt), slope)) return undefined;
    const drift = driftOf(at, pair, slope, range);
    const { re, im } = pair.value;
    const error = Math.max(Math.abs(re) / im, maxNorm(step) / (maxNorm(x) + range * maxNorm(slope) || 1));
    if (error <= SETTLED || (error <= NEARLY_SETTLED && error > previous / 2)) {
      at.moveTo(x, t);
      return { x, t, pair, slope, drift };
    }
    const move = -re / drift.re;
    if (!Number.isFinite(move)) return undefined;
    [x, t, previous] = [combine(x, move, slope), t + move, error];
    value = { re: 0, im: im + move * drift.im };
  }
  return undefined;
}

/** dλ/dt along the equilibria, from ⟨p, J·q⟩ on either side. It moves `at`. */
function driftOf(at: Expansion, { value, left, right }: Eigenpair, slope: Float64Array, range: number): Complex {
  const [x, t] = [at.x.slice(), at.t];
  let drift: Complex = { re: 0, im: 0 };
  for (let k = 0, step = DRIFT_CHANGE * range; k < MAX_RESIZINGS; k++) {
    const [ahead, behind] = [step, -step].map((move) => {
      at.moveTo(combine(x, move, slope), t + move);
      return inner(left, { re: at.linear(right.re), im: at.linear(right.im) });
    });
    drift = { re: (ahead.re - behind.re) / (2 * step), im: (ahead.im - behind.im) / (2 * step) };
    const change =
      Math.max(...[ahead, behind].map(({ re, im }) => Math.hypot(re - value.re, im - value.im))) / value.im;
    if (change <= 10 * DRIFT_CHANGE) break;
    step *= Math.max(DRIFT_CHANGE / change || 0, DRIFT_CHANGE);
  }
  return drift;
}
