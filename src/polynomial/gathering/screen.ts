import type { PathOutcome } from '../tracking/outcome.js';
import { sameEnd } from './merge.js';
import { PointSet } from './point-set.js';
import { SAME_WAYPOINT } from './tuning.js';

/**
 * Sets aside the paths that meet no other and end at a regular root or at infinity. They are nearly all, so each round of
 * merging and tracking again has only the few others to go through.
 */
export class Screen {
  readonly outcomes: PathOutcome[];
  private readonly waypoints: PointSet;
  private readonly ends: PointSet;
  private readonly isDoubtful: Uint8Array;

  constructor(outcomes: readonly PathOutcome[]) {
    this.outcomes = outcomes.slice();
    this.waypoints = new PointSet(outcomes.length);
    this.ends = new PointSet(outcomes.length);
    this.isDoubtful = new Uint8Array(outcomes.length);
    for (let index = 0; index < outcomes.length; index++) this.set(index, outcomes[index]);
  }

  set(index: number, outcome: PathOutcome): void {
    const { end, waypoint } = outcome;
    this.outcomes[index] = outcome;
    if (waypoint.length > 0) this.waypoints.set(index, { x: waypoint, error: undefined }, SAME_WAYPOINT);
    else this.waypoints.remove(index);
    if (end.kind === 'regular' || end.kind === 'singular') this.ends.set(index, end, sameEnd(end));
    else this.ends.remove(index);
    if (end.kind === 'singular' || end.kind === 'failed') this.isDoubtful[index] = 1;
  }

  /** The outcomes that are, or ever were, in doubt. */
  doubtful(): PathOutcome[] {
    const { isDoubtful } = this;
    const mark = (a: number, b: number): void => {
      isDoubtful[a] = isDoubtful[b] = 1;
    };
    const areMarked = (a: number, b: number): boolean => isDoubtful[a] + isDoubtful[b] === 2;
    this.waypoints.forOverlaps(mark, areMarked);
    this.ends.forOverlaps(mark, areMarked);
    return this.outcomes.filter((_, index): boolean => isDoubtful[index] === 1);
  }

  /** The rest, as of the last call of `doubtful`. */
  clear(): PathOutcome[] {
    return this.outcomes.filter((_, index): boolean => this.isDoubtful[index] === 0);
  }
}
