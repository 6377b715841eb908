/** Norms are noted this many times in the iterations that are typical of a step. */
const NOTES_IN_TYPICAL: number = 8;
/** This many iterations show a rate, even if each changes only one of many unknowns. */
const LONGEST_INTERVAL: number = 500;
/** Fewer notes than this show only the first, fast phase. */
const LEAST_NOTES: number = 4;

/** Tells, from the rate at which a linearly convergent method has lowered ‖F‖, how long it has yet to go. */
export class RateForecast {
  private readonly interval: number;
  /** The least norm so far, noted at every `interval` iterations. */
  private readonly notes: number[] = [];

  /** `sweep` is the number of iterations from one norm to the next. */
  constructor(typical: number, sweep: number) {
    this.interval = sweep * Math.ceil(Math.min(typical / NOTES_IN_TYPICAL, LONGEST_INTERVAL) / sweep);
  }

  restart(): void {
    this.notes.length = 0;
  }

  /** Hears of the least norm after `count` iterations. Returns whether there is a new forecast. */
  note(count: number, least: number): boolean {
    return count >= this.notes.length * this.interval && this.notes.push(least) > LEAST_NOTES;
  }

  /**
   * The iterations in which the norm would fall by `factor`, at its rate over the latter half of the solve. On a
   * linear problem the rate only slows, as the fast modes die out, so this is a lower bound.
   */
  toRoot(factor: number): number {
    const half = this.notes.length >> 1;
    return this.extrapolate(this.noted(half) / this.noted(0), half, factor);
  }

  /** The same for the falls of the norm, which shrink at a like rate on the way to a minimum that is no root. */
  toRest(factor: number): number {
    const quarter = this.notes.length >> 2;
    const [first, middle, last] = [2, 1, 0].map((k) => this.noted(k * quarter));
    // Falls that grow belong to a method that is gathering speed.
    return middle - last >= first - middle ? 0 : this.extrapolate((first - middle) / (middle - last), quarter, factor);
  }

  private noted(ago: number): number {
    return this.notes[this.notes.length - 1 - ago];
  }

  private extrapolate(gain: number, intervals: number, factor: number): number {
    return factor > 1 ? (intervals * this.interval * Math.log(factor)) / Math.log(gain) : 0;
  }
}
