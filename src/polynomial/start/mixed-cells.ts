import type { Random } from '../../linalg/random.js';
import { type TropicalWalk, WalkingCell } from './tropical-walk.js';

/** One binomial start system. */
export interface MixedCell {
  /** Entries 2i and 2i + 1 are the two terms that equation i keeps. */
  readonly terms: readonly number[];
  /** How many roots it has. */
  readonly volume: number;
}

/** Multiply-adds between two pauses: about a millisecond. */
const WORK_BETWEEN_PAUSES: number = 300_000;

/** Lists the mixed cells, or gives up with undefined once their volume or the walk's work passes its limit. */
export function* enumerateMixedCells(
  walk: TropicalWalk,
  maxVolume: number,
  maxWork: number,
): Generator<undefined, MixedCell[] | undefined> {
  const search = new CellSearch(walk);
  while (search.waiting > 0) {
    search.advance(walk.work + WORK_BETWEEN_PAUSES);
    if (search.volume > maxVolume || walk.work > maxWork) return undefined;
    yield;
  }
  return search.found;
}

/** A depth-first search of the tree in which cells split and merge. */
class CellSearch {
  readonly found: MixedCell[] = [];
  volume: number = 0;
  /** The cells in use at the bottom of `stack`. The rest are spare. */
  waiting: number = 1;
  private readonly stack: WalkingCell[];

  constructor(private readonly walk: TropicalWalk) {
    this.stack = [walk.firstCell()];
  }

  advance(untilWork: number): void {
    const { walk, stack } = this;
    while (this.waiting > 0 && walk.work < untilWork) {
      const cell = stack[this.waiting - 1];
      if (!(walk.hasFinishedStage(cell) ? this.promote(cell) : walk.findWall(cell) && this.cross(cell))) this.waiting--;
    }
  }

  private promote(cell: WalkingCell): boolean {
    if (this.walk.nextStage(cell)) return true;
    const terms = Array.from(cell.points, (point, k): number => this.walk.termOf(point, k >> 1));
    this.found.push({ terms, volume: cell.volume });
    this.volume += cell.volume;
    return false;
  }

  /** Returns false if the cell merges into one that its partner will carry on. */
  private cross(cell: WalkingCell): boolean {
    const { walk, stack } = this;
    const { wallPosition, wallPoint, wallSupport } = walk;
    const end = wallPosition <= 0 ? 0 : 1;
    if (wallPosition > 0 && wallPosition < cell.volume) {
      stack[this.waiting] ??= new WalkingCell(walk.size);
      walk.exchange(stack[this.waiting++].copyFrom(cell), 0);
    } else if (wallPosition !== 0 && wallPosition !== cell.volume) {
      if (cell.points[2 * wallSupport + 1 - end] > wallPoint) return false;
    }
    walk.exchange(cell, end);
    return true;
  }
}

/** Random walkers in the estimate. Its relative error is about √(stages that lose volume / walkers). */
const WALKERS: number = 48;

/**
 * Estimates the mixed volume without listing the cells. Splits and merges conserve volume, so a walker that follows a
 * random unit of it survives a stage with probability equal to the share of the volume that does. Returns Infinity
 * once the volume after some stage passes `maxVolume`, or the walk's work passes `maxWork`.
 */
export function* estimateMixedVolume(
  walk: TropicalWalk,
  random: Random,
  maxVolume: number,
  maxWork: number,
): Generator<undefined, number> {
  let walkers = [walk.firstCell()];
  let volume = 1;
  for (let stage = 0; stage < walk.size; stage++) {
    const survivors: WalkingCell[] = [];
    for (let k = 0; k < WALKERS; k++) {
      const cell = new WalkingCell(walk.size).copyFrom(walkers[k % walkers.length]);
      if (survivesStage(walk, cell, random, maxWork)) survivors.push(cell);
      yield;
    }
    volume *= (walk.degrees[stage] * survivors.length) / WALKERS;
    if (volume > maxVolume || walk.work > maxWork) return Infinity;
    if (volume === 0) break;
    for (const cell of survivors) walk.nextStage(cell);
    walkers = survivors;
  }
  return volume;
}

/**
 * Whether `count` random units of the simplices' volume all survive every stage. Each does with probability equal to the
 * mixed volume's share of the total degree.
 */
export function* allSurvive(
  walk: TropicalWalk,
  random: Random,
  count: number,
  maxWork: number,
): Generator<undefined, boolean> {
  for (let k = 0; k < count; k++) {
    const cell = walk.firstCell();
    do if (!survivesStage(walk, cell, random, maxWork)) return false;
    while (walk.nextStage(cell));
    yield;
  }
  return true;
}

function survivesStage(walk: TropicalWalk, cell: WalkingCell, random: Random, maxWork: number): boolean {
  while (!walk.hasFinishedStage(cell)) {
    if (walk.work > maxWork || !walk.findWall(cell)) return false;
    walk.exchange(cell, random() * cell.volume < walk.wallPosition ? 1 : 0);
  }
  return true;
}
