/** Norms are noted this many times in the iterations that are typical of a step. */
const NOTES_IN_TYPICAL: number = 8;
/** This many iterations make a note, even if each changes only one of many unknowns. */
const LONGEST_INTERVAL: number = 250;
/** Fewer notes than this show only the first, fast phase, and the luck of a random method. */
const LEAST_NOTES: number = 16;
/** A fall by less than this share in a quarter is none. */
const NO_FALL: number = 1e-9;
/** Fewer notes than the loop waits before it calls a solve stalled, which is half the typical iterations. */
const LEVEL_NOTES: number = 3;

/**
 * Tells, from the rate at which a linearly convergent method has lowered ‖F‖, how long it has yet to go. It compares
 * means of log ‖F‖ over the last quarters of the solve, since single norms can swing by the condition number.
 */
export class RateForecast {
  private readonly interval: number;
  /** The sum of log ‖F‖ over all iterations so far, and its value after each `interval` of them. */
  private sum: number = 0;
  private readonly notes: number[] = [0];
  private count: number = 0;
  /** How many forecasts in a row have seen no fall. */
  private withoutFall: number = 0;

  /** `sweep` is the number of iterations from one norm to the next. */
  constructor(typical: number, sweep: number) {
    this.interval = sweep * Math.ceil(Math.min(typical / NOTES_IN_TYPICAL, LONGEST_INTERVAL) / sweep);
  }

  /** Whether the norm is on its way down, or it is too soon to tell. */
  get falling(): boolean {
    return this.withoutFall === 0;
  }

  /** Whether it has not been for long enough to rule luck out. */
  get level(): boolean {
    return this.withoutFall >= LEVEL_NOTES;
  }

  restart(): void {
    this.sum = this.count = this.withoutFall = 0;
    this.notes.length = 1;
  }

  /** Hears of the norm that some iterations start from. Returns whether there is a new forecast. */
  note(norm: number, iterations: number): boolean {
    this.sum += iterations * Math.log(norm);
    this.count += iterations;
    if (this.count < this.notes.length * this.interval) return false;
    this.notes.push(this.sum);
    if (this.notes.length <= LEAST_NOTES) return false;
    this.withoutFall = this.mean(1) - this.mean(0) > NO_FALL ? 0 : this.withoutFall + 1;
    return true;
  }

  /** The iterations in which the norm would fall by `factor`. On a linear problem the rate only slows, so this is a lower bound. */
  toRoot(factor: number): number {
    return this.extrapolate(this.mean(1) - this.mean(0), factor);
  }

  /** The same for the falls of the norm, which shrink at a like rate on the way to a minimum that is no root. */
  toRest(factor: number): number {
    const [earlier, later] = [1, 0].map((ago) => this.mean(ago + 1) - this.mean(ago));
    // Falls that grow belong to a method that is gathering speed.
    return later >= earlier || later <= 0 ? 0 : this.extrapolate(Math.log(earlier / later), factor);
  }

  private get quarter(): number {
    return (this.notes.length - 1) >> 2;
  }

  private mean(quartersAgo: number): number {
    const end = this.notes.length - 1 - quartersAgo * this.quarter;
    return (this.notes[end] - this.notes[end - this.quarter]) / (this.quarter * this.interval);
  }

  /** `gain` is the fall of a logarithm in a quarter. */
  private extrapolate(gain: number, factor: number): number {
    return factor > 1 ? (this.quarter * this.interval * Math.log(factor)) / Math.max(gain, 0) : 0;
  }
}
