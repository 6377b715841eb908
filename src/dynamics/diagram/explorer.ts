import type { Pacer } from '../../core/pacer.js';
import type { Work } from '../../core/work.js';
import type { Homotopy } from '../../systems/system.js';
import type { SpecialPoint } from '../../tracker/events.js';
import { Branch, type CycleSettings } from '../cycles/branch/branch.js';
import { readStart } from '../cycles/start/read-start.js';
import type { CycleEvent, CyclePoint, OrbitExtent } from '../cycles/types.js';
import type { CycleBranch, CycleDiagramEvent } from './types.js';

/** A point from which a branch of cycles leaves. */
interface Source {
  readonly point: SpecialPoint | CyclePoint;
  /** The point as an orbit of the branch that leaves it. */
  readonly orbit: OrbitExtent;
  readonly parent?: number;
  readonly doublings: number;
  explored: boolean;
}

/** Two orbits are one if they differ by less than this share: in t of the bounds' width, and else of their own size. */
const SAME_ORBIT: number = 1e-5;
/** An unknown's size is at least this share of the largest, since one that is 0 has only rounding errors. */
const LEAST_SIZE: number = 1e-3;

/** Traces each branch of cycles that is connected to some Hopf points, once. */
export class CycleExplorer {
  readonly branches: CycleBranch[] = [];
  /** Whether branches were left out for `maxBranches`. */
  truncated: boolean = false;
  private readonly sources: Source[] = [];

  constructor(
    private readonly H: Homotopy,
    private readonly settings: CycleSettings,
    private readonly limits: { readonly maxBranches: number; readonly maxDoublings: number },
    private readonly pacer: Pacer,
    private readonly listening: boolean,
  ) {}

  *explore(points: readonly SpecialPoint[]): Work<void, CycleDiagramEvent> {
    for (const point of points) {
      if (point.kind !== 'hopf') continue;
      const orbit = { t: point.t, period: (2 * Math.PI) / (point.frequency as number), max: point.x, min: point.x };
      this.sources.push({ point, orbit, doublings: 0, explored: false });
    }
    for (const source of this.sources) {
      if (source.explored || source.doublings > this.limits.maxDoublings) continue;
      source.explored = true;
      // The two ways out of a branch point are different orbits. Out of the others, they differ only in phase.
      for (const direction of source.point.kind === 'branch' ? ([1, -1] as const) : ([1] as const)) {
        this.truncated = this.branches.length >= this.limits.maxBranches;
        if (this.truncated || this.pacer.aborted) return;
        const branch = yield* this.trace(source, direction);
        this.learnFrom(branch, source);
        if (branch.ending === 'closed-loop') break;
      }
    }
  }

  private *trace({ point, parent }: Source, direction: 1 | -1): Work<CycleBranch, CycleDiagramEvent> {
    const { H, settings, pacer, listening, branches } = this;
    const index = branches.length;
    const work = new Branch(
      H.model,
      readStart('cycleDiagram', H, point),
      { ...settings, direction },
      pacer,
      listening,
    ).follow();
    for (;;) {
      // The work's last event is its `end`, whoever listens.
      const event = work.next().value as CycleEvent | undefined;
      if (event?.type !== 'end') {
        yield event && { ...event, cycle: index };
        continue;
      }
      const origin = point.kind as CycleBranch['origin'];
      const branch = { ...event.result, index, origin, ...(parent !== undefined && { parent }) };
      branches.push(branch);
      yield { type: 'cycles', cycles: branch, cost: event.cost };
      return branch;
    }
  }

  /** Notes the sources that a branch has reached, and the new ones that it has. */
  private learnFrom({ ending, path, points, index }: CycleBranch, { doublings }: Source): void {
    const reach = (orbit: OrbitExtent): boolean => {
      const known = this.sources.filter((source) => this.same(source.orbit, orbit));
      for (const source of known) source.explored = true;
      return known.length > 0;
    };
    if (ending === 'hopf' || ending === 'period-doubling') reach(path[path.length - 1]);
    for (const point of points) {
      const own = { point, parent: index, explored: false };
      if (point.kind === 'branch' && !reach(point)) this.sources.push({ ...own, orbit: point, doublings });
      if (point.kind !== 'period-doubling') continue;
      const orbit = { ...point, period: 2 * point.period };
      if (!this.sources.some((source) => this.same(source.orbit, orbit)))
        this.sources.push({ ...own, orbit, doublings: doublings + 1 });
    }
  }

  private same(a: OrbitExtent, b: OrbitExtent): boolean {
    const [low, high] = this.settings.tracking.bounds;
    const sizes = a.max.map((value, j) => Math.max(Math.abs(value), Math.abs(a.min[j])));
    const least = LEAST_SIZE * Math.max(...sizes) || 1;
    const close = (size: number, j: number): boolean =>
      Math.abs(a.max[j] - b.max[j]) + Math.abs(a.min[j] - b.min[j]) <= Math.sqrt(SAME_ORBIT) * Math.max(size, least);
    return (
      Math.abs(a.t - b.t) <= SAME_ORBIT * (high - low) &&
      Math.abs(a.period / b.period - 1) <= SAME_ORBIT &&
      sizes.every(close)
    );
  }
}
