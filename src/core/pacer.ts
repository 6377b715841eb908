/** The part of an `AbortSignal` that a run reads. */
export interface Signal {
  readonly aborted: boolean;
}

/** Thrown in place of calling a user's function after an abort, and caught where the run makes its result. */
export class Cancelled extends Error {}

/** A run's link with whoever drives it: when to pause, whether to stop, and how long it has worked. */
export class Pacer implements Signal {
  /** Set when the subscriber has gone. */
  closed: boolean = false;
  /** When the present slice of time ends. Infinity for a run that never pauses. */
  deadline: number = Infinity;
  private since: number = performance.now();
  private banked: number = 0;

  constructor(private readonly signal?: Signal) {}

  get aborted(): boolean {
    return this.closed || this.signal?.aborted === true;
  }

  /** Whether the work should yield now. */
  due(): boolean {
    return this.deadline !== Infinity && performance.now() >= this.deadline;
  }

  /** Stops the clock, while a subscriber or the event loop has control. */
  suspend(): void {
    this.banked += performance.now() - this.since;
  }

  resume(): void {
    this.since = performance.now();
  }

  /** The milliseconds of work since the last lap. */
  lap(): number {
    const now = performance.now();
    const elapsed = this.banked + now - this.since;
    this.since = now;
    this.banked = 0;
    return elapsed;
  }
}
