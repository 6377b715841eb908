import { readVector } from '../../../core/arguments.js';
import { norm } from '../../../linalg/vector.js';
import type { CycleCheckpoint } from '../types.js';
import type { Cycle } from './cycle.js';

/** t has converged if it has kept within this share of the branch's extent while the period grew by the next factor. */
const CONVERGED: number = 1e-7;
const PERIOD_GROWTH: number = 1.25;
/** A change in t below this share of its value cannot be computed. */
const ROUNDING: number = 1e-10;
/** An orbit lingers near an equilibrium if at its least speed it would cover this share of its width in a period. */
const LINGERING: number = 0.01;
/** At this share it is so near that t can converge no further. */
const AT_REST: number = 1e-3;
/** That share must have fallen by this factor. At a saddle-node it falls as the period grows, and at a saddle faster. */
const SLOWING: number = 0.85;
/** The places in each interval at which the speed is looked at. */
const SPEED_SAMPLES: number = 4;
/** One that does not linger must have slowed down as a whole by this factor. */
const SLOWED: number = 1e6;
/** Orbits that have grown by this factor have no bound. */
const UNBOUNDED: number = 1e15;

/** What tells orbits apart whatever their mesh and phase: t, the logarithm of the period, and the extremes. */
export function signatureOf({ t, period, max, min }: Cycle): number[] {
  return [t, Math.log(period), ...max, ...min];
}

/** What a branch has been through, as far as its end depends on it. */
export class History {
  /** The signatures of its first two orbits. */
  first: number[] | undefined = undefined;
  second: number[] | undefined = undefined;
  private lowest: number = Infinity;
  private highest: number = -Infinity;
  /** The orbits since the period last fell. */
  private readonly rising: { readonly t: number; readonly period: number; readonly slowest: Float64Array }[] = [];

  constructor(saved?: CycleCheckpoint['history'], unknowns: number = 0) {
    if (!saved) return;
    [this.lowest, this.highest] = readVector('checkpoint.history.extent', saved.extent, 2);
    this.first = [...readVector('checkpoint.history.first', saved.first, 2 + 2 * unknowns)];
    this.second = saved.second && [...readVector('checkpoint.history.second', saved.second, 2 + 2 * unknowns)];
  }

  /** The range that t has covered. */
  get extent(): number {
    return Math.max(this.highest - this.lowest, 0);
  }

  get saved(): CycleCheckpoint['history'] {
    const { first, second, lowest, highest } = this;
    return first && { extent: [lowest, highest], first, ...(second && { second }) };
  }

  add(cycle: Cycle): void {
    const { t, period } = cycle;
    if (this.first) this.second ??= signatureOf(cycle);
    this.first ??= signatureOf(cycle);
    this.lowest = Math.min(this.lowest, t);
    this.highest = Math.max(this.highest, t);
    if (period < (this.rising.at(-1)?.period ?? 0)) this.rising.length = 0;
    this.rising.push({ t, period, slowest: slowestVelocity(cycle) });
  }

  /**
   * Whether the period grows without limit at the latest orbit's t. A canard also gains period at a fixed t, and may be
   * very slow in places; but only an orbit that nears an equilibrium keeps slowing down faster than its period grows.
   * `range` is the size of a notable change in t.
   */
  nearsInfinitePeriod(latest: Cycle, range: number): boolean {
    const { t, period, units } = latest;
    const since = this.rising.findLastIndex((earlier) => earlier.period * PERIOD_GROWTH <= period);
    if (since < 0) return false;
    const recent = this.rising.slice(since);
    // The distance that would be covered in a period at the least speed.
    const reaches = recent.map((orbit) => orbit.period * speedIn(units, orbit.slowest));
    const reach = reaches[reaches.length - 1] / latest.widthIn(units);
    const tolerance = CONVERGED * this.extent + ROUNDING * Math.max(Math.abs(t), reach < AT_REST ? range : 0);
    if (recent.some((earlier) => Math.abs(earlier.t - t) > tolerance)) return false;
    return (
      period > SLOWED * this.rising[0].period ||
      (reach < LINGERING && reaches[reaches.length - 1] < SLOWING * reaches[0])
    );
  }

  /** Whether the orbits, or t, have left all bounds behind. */
  runsAway({ t, max, min }: Cycle): boolean {
    const [start, , ...extremes] = this.first ?? [];
    const size = Math.max(...extremes.map(Math.abs));
    return Math.max(norm(max), norm(min)) > UNBOUNDED * size || Math.abs(t) > UNBOUNDED * Math.max(Math.abs(start), 1);
  }
}

function speedIn(units: Float64Array, velocity: Float64Array): number {
  let squares = 0;
  for (let j = 0; j < units.length; j++) squares += (velocity[j] / units[j]) ** 2;
  return Math.sqrt(squares);
}

function slowestVelocity(cycle: Cycle): Float64Array {
  const { units, intervals } = cycle;
  const [velocity, slowest] = [units.slice(), units.slice()];
  for (let k = 0, least = Infinity; k < intervals * SPEED_SAMPLES; k++) {
    cycle.velocity(Math.floor(k / SPEED_SAMPLES), (k % SPEED_SAMPLES) / SPEED_SAMPLES, velocity);
    const speed = speedIn(units, velocity);
    if (speed < least) for (let j = 0; j < units.length; j++) slowest[j] = velocity[j];
    least = Math.min(least, speed);
  }
  return slowest;
}
