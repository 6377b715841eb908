import { readVector } from '../../../core/arguments.js';
import { norm } from '../../../linalg/vector.js';
import type { CycleCheckpoint } from '../types.js';
import type { Cycle } from './cycle.js';

/** t has converged if it has kept within this share of the branch's extent while the period grew by the next factor. */
const CONVERGED: number = 1e-7;
const PERIOD_GROWTH: number = 1.25;
/** A change in t below this share of its value cannot be computed. */
const ROUNDING: number = 1e-11;
/** An orbit lingers near an equilibrium if at its least speed it would take this many periods to cross its own width. */
const LINGERING: number = 100;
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
  private readonly rising: { readonly t: number; readonly period: number }[] = [];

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
    this.rising.push({ t, period });
  }

  /**
   * Whether the period grows without limit at the latest orbit's t. A canard also gains period at a fixed t, but keeps
   * moving; an orbit that nears a homoclinic or a saddle-node on a circle comes almost to rest.
   */
  nearsInfinitePeriod(latest: Cycle): boolean {
    const { t, period } = latest;
    const since = this.rising.findLastIndex((earlier) => earlier.period * PERIOD_GROWTH <= period);
    const tolerance = CONVERGED * this.extent + ROUNDING * Math.abs(t);
    if (since < 0 || this.rising.slice(since).some((earlier) => Math.abs(earlier.t - t) > tolerance)) return false;
    return (
      period > SLOWED * this.rising[0].period || leastSpeed(latest) * period * LINGERING < latest.widthIn(latest.units)
    );
  }

  /** Whether the orbits, or t, have left all bounds behind. */
  runsAway({ t, max, min }: Cycle): boolean {
    const [start, , ...extremes] = this.first ?? [];
    const size = Math.max(...extremes.map(Math.abs));
    return Math.max(norm(max), norm(min)) > UNBOUNDED * size || Math.abs(t) > UNBOUNDED * Math.max(Math.abs(start), 1);
  }
}

function leastSpeed(cycle: Cycle): number {
  const velocity = cycle.units.slice();
  let least = Infinity;
  for (let i = 0; i < cycle.intervals; i++) {
    cycle.velocity(i, 0, velocity);
    least = Math.min(least, norm(velocity.map((value, j) => value / cycle.units[j])));
  }
  return least;
}
