import { brief, counted } from '../../../core/phrases.js';
import type { Warning } from '../../../core/warning.js';
import type { Cycle } from '../orbit/cycle.js';
import type { BranchEndings } from '../orbit/endings.js';
import type { CyclePoint } from '../types.js';

/** A point whose t may be off by more than this share of its size, or of the branch's extent, gets a warning. */
const TOLERATED_ERROR: number = 1e-5;

/** Keeps account of where a branch's multipliers could not be trusted, or changed in a way that no point explains. */
export class StabilityAudit {
  private readonly messages: string[] = [];
  /** The orbits whose multipliers failed their check: how many, the first and the latest. */
  private doubted: { count: number; readonly from: number; to: number } | undefined = undefined;
  /** The latest orbit whose multipliers were all plainly off the circle, and the points found since. */
  private plain: Cycle | undefined = undefined;
  private found: CyclePoint[] = [];

  constructor(private readonly endings: BranchEndings) {}

  /** Hears of a point, whether or not it is reported. */
  point(point: CyclePoint): void {
    if (point.kind !== 'crossing') this.found.push(point);
  }

  /** Hears of the next orbit. `extent` is the range that t has covered. */
  step(cycle: Cycle, extent: number): void {
    const { t, spectrum } = cycle;
    const { plain, found, endings, messages } = this;
    if (!spectrum.trusted) {
      this.doubted ??= { count: 0, from: t, to: t };
      this.doubted.count++;
      this.doubted.to = t;
    }
    if (!spectrum.trusted || spectrum.neutral > 0) return;
    [this.plain, this.found] = [cycle, []];
    if (!plain) return;
    if (found.length === 0 && plain.spectrum.unstable !== spectrum.unstable) {
      const stretch = `${endings.place(plain.t)} and ${brief(t, 10)}`;
      messages.push(`The orbits' stability changes between ${stretch}, at a point that could not be located.`);
    }
    // At a fold t is stationary. Elsewhere it errs as the multiplier does, over the rate at which that crosses.
    const rate = (plain.spectrum.clearance + spectrum.clearance) / Math.abs(t - plain.t);
    for (const { kind, multipliers, t: place } of found) {
      const error = Math.abs(multipliers[0].re - 1) / rate;
      if (kind === 'fold' || error <= TOLERATED_ERROR * Math.max(Math.abs(t), extent)) continue;
      messages.push(
        `The ${kind} point at ${endings.place(place)} may be off by ${brief(error, 1)}: its multipliers are inexact.`,
      );
    }
  }

  warnings(): Warning[] {
    const { doubted, endings } = this;
    const messages = [...this.messages];
    if (doubted) {
      const stretch = `${counted(doubted.count, 'orbit')} from ${endings.place(doubted.from)} to ${brief(doubted.to, 10)}`;
      messages.push(
        `The trivial multiplier is not near 1 for ${stretch}. Their stability is in doubt, and no special points were sought beside them.`,
      );
    }
    return messages.map((message) => ({ kind: 'stability-uncertain', message }));
  }
}
