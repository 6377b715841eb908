/** A relative change of x below this, over a whole stretch without progress, is standing still. */
const AT_REST: number = 1e-11;
/** Rounding noise cannot move x by more than this share of itself, even at a triple root. */
const NEAR_REST: number = 1e-4;

/** How an iteration is getting on. After a stretch without progress it is `wandering`, `jittering` or `stationary`. */
export type Trend = 'progressing' | 'wandering' | 'jittering' | 'stationary';

/** The iteration as `Progress` reads it, just after a move: `next` then holds the iterate before x. */
interface Moved {
  readonly x: Float64Array;
  readonly next: Float64Array;
  readonly norm: number;
  readonly count: number;
}

/**
 * Watches one solve for progress: a new least ‖F‖, or a new shortest move. The second matters when rounding in one
 * large equation hides the others from the norm.
 */
export class Progress {
  private bestNorm: number = 0;
  private shortestMove: number = 0;
  private progressAt: number = 0;
  private travelled: number = 0;

  /**
   * @param typical The largest size that each unknown has been seen to have.
   * @param patience How many iterations make a stretch.
   * @param mayIdle Whether an iteration may leave x alone and yet not be stuck, as one on a random block may.
   */
  constructor(
    private readonly typical: Float64Array,
    private readonly patience: number,
    private readonly mayIdle: boolean,
  ) {}

  begin(norm: number): void {
    this.bestNorm = norm;
    this.shortestMove = Infinity;
    this.progressAt = this.travelled = 0;
  }

  /** `before` is ‖F‖ at the iterate before, and `vouched` says that the method has seen progress of its own. */
  watch(at: Moved, before: number, vouched: boolean): Trend {
    const improved = at.norm < (1 - 1e-9) * this.bestNorm;
    if (improved) this.bestNorm = at.norm;
    const move = improved && at.norm < 0.9999 * before ? Infinity : this.relativeMove(at);
    const shorter = move < 0.7 * this.shortestMove;
    if (shorter) this.shortestMove = move;
    if (move === 0 && !this.mayIdle) return 'stationary';
    const progressed = improved || shorter || vouched;
    const travelled = Math.max(this.travelled, move);
    if (!progressed && at.count - this.progressAt < this.patience) {
      this.travelled = travelled;
      return 'progressing';
    }
    this.progressAt = at.count;
    this.travelled = 0;
    if (progressed) return 'progressing';
    if (travelled > NEAR_REST) return 'wandering';
    return travelled > AT_REST ? 'jittering' : 'stationary';
  }

  /** The largest change of an unknown, relative to the size that it has or had. */
  private relativeMove({ x, next: previous }: Moved): number {
    const { typical } = this;
    let largest = 0;
    for (let j = 0; j < x.length; j++) {
      const change = Math.abs(x[j] - previous[j]);
      if (change === 0) continue;
      typical[j] = Math.max(typical[j], Math.abs(previous[j]));
      largest = Math.max(largest, change / Math.max(Math.abs(x[j]), 1e-3 * typical[j]));
    }
    return largest;
  }
}
