import type { Pacer } from '../../../core/pacer.js';
import type { Work } from '../../../core/work.js';
import { SegmentTests } from '../../../tracker/acceptance/segment-tests.js';
import type { DetectorFactory, Finding } from '../../../tracker/detectors/detector.js';
import type { Ending } from '../../../tracker/endings.js';
import type { PathEvent, PathResult } from '../../../tracker/events.js';
import type { Scaling } from '../../../tracker/geometry/geometry.js';
import type { PathPoint } from '../../../tracker/geometry/path-point.js';
import type { WeightedNorm } from '../../../tracker/geometry/weighted-norm.js';
import type { PathParts } from '../../../tracker/loop/parts.js';
import { PathTracker } from '../../../tracker/loop/path-tracker.js';
import type { Settings } from '../../../tracker/settings.js';
import { Collocation } from '../collocation/collocation.js';
import { OrbitPolynomial } from '../collocation/orbit-polynomial.js';
import type { CycleContext } from '../detectors/context.js';
import { type DirectedPlace, saveCheckpoint } from '../orbit/checkpoint.js';
import type { Cycle, Dynamics } from '../orbit/cycle.js';
import type { BranchEnding, BranchEndings } from '../orbit/endings.js';
import type { Place } from '../orbit/place.js';
import type { CycleEvent, CyclePoint, OrbitExtent } from '../types.js';
import { NextStepTest } from './correction.js';

/** The size of each unknown in the tracker's norm. The longest step then moves the nodes by a tenth of so many units. */
const SCALE: number = 2;
/** A leg is over once the estimated error is this many times the mesh's target. */
export const STALE_ERROR: number = 10;
/** Or once a node has moved by so many units, or a duration by this share: the phase conditions are then out of date. */
const STALE_MOVE: number = 0.4;
/** Or once they hold the mesh points this many times less firmly. */
const STALE_SLACK: number = 1.7;

/** What a leg needs of its branch. */
export interface Route {
  readonly dynamics: Dynamics;
  readonly endings: BranchEndings;
  readonly pacer: Pacer;
  /** The size of a notable change in t. */
  readonly range: number;
  /** Whether t rises or falls from a place that has no direction. */
  readonly heading: number;
  /** Whether anything has been reported yet. */
  readonly underway: boolean;
  readonly settings: Settings;
  /** Whether the user has left it open how orbits are corrected. */
  readonly ownCorrector: boolean;
  detectors(leg: Leg): DetectorFactory[];
  /** Records an event of the tracker's, and gives the branch's own for it. */
  translate(event: LegEvent | undefined): CycleEvent | undefined;
  /** Hears of a step, and may end the branch there. */
  passed(from: Cycle, to: Cycle): BranchEnding | undefined;
}

/** The tracker's events, with the orbit that each is about. */
export type LegEvent = PathEvent & { readonly cycle?: Cycle };

const STALE: Ending = { status: 'stopped', message: '' };

/**
 * A stretch of a branch on one mesh and with one reference orbit, which is one smooth problem for the tracker. It ends
 * where the branch does, or where either is out of date.
 */
export class Leg implements CycleContext {
  readonly endings: BranchEndings;
  /** The tracker's run. */
  readonly events: Work<PathResult, LegEvent>;
  private readonly collocation: Collocation;
  private readonly tracker: PathTracker;
  private readonly reference: Float64Array;
  private readonly cycles: WeakMap<object, Cycle> = new WeakMap();
  /** The endings that have been handed to the tracker, which keeps only their messages. */
  private readonly offered: Map<string, BranchEnding> = new Map();
  /** The latest that was asked for. */
  private slack: { readonly cycle: Cycle; readonly value: number } | undefined = undefined;

  /** `same` is the place's orbit on an earlier mesh, if it has been reported. */
  constructor(
    private readonly route: Route,
    readonly place: Place,
    private same?: Cycle,
  ) {
    const { dynamics, range, settings, heading } = route;
    const { orbit, direction, units } = place;
    this.endings = route.endings;
    this.collocation = new Collocation(dynamics.field, new OrbitPolynomial(orbit, dynamics.field), units, {
      scale: range,
      stride: Infinity,
    });
    this.reference = this.collocation.pack(orbit);
    const x = this.reference.subarray(0, -1);
    const scale = new Float64Array(x.length + 1).fill(SCALE).fill(range, x.length);
    const onward = direction && { direction: this.collocation.packDirection(direction), scale, approximate: true };
    const request = {
      x,
      from: orbit.t,
      to: heading * Infinity,
      by: 'arclength',
      resumed: route.underway,
      ...onward,
    } as const;
    const test = new NextStepTest(this.collocation.sizes);
    const corrector = route.ownCorrector ? test.corrector : settings.corrector;
    this.tracker = new PathTracker(this.collocation, { ...settings, corrector }, this.parts(test));
    this.events = this.tracker.follow(request, route.pacer, true);
  }

  get metric(): WeightedNorm {
    return this.tracker.workspace.geometry.metric;
  }

  cycleAt(point: PathPoint): Cycle {
    let cycle = this.cycles.get(point.identity);
    if (!cycle) {
      cycle = this.route.dynamics.cycle(this.collocation.unpack(point.x, point.t), this.place.units);
      if (this.same) cycle.inherit(this.same);
      this.same = undefined;
      this.cycles.set(point.identity, cycle);
    }
    return cycle;
  }

  slackAt(point: PathPoint): number {
    const cycle = this.cycleAt(point);
    if (this.slack?.cycle !== cycle) this.slack = { cycle, value: this.collocation.phase.slackAt(cycle) };
    return this.slack.value;
  }

  extentOf(z: Float64Array, t: number): OrbitExtent {
    const { period, max, min } = this.route.dynamics.cycle(this.collocation.unpack(z, t), this.place.units);
    return { t, period, max, min };
  }

  special(point: PathPoint, kind: CyclePoint['kind'], name?: string): Finding {
    const forks = kind === 'period-doubling' || kind === 'branch';
    const checkpoint = forks ? saveCheckpoint(this.placeAt(point.x, point.t, point.tangent)) : undefined;
    const special: CyclePoint = {
      kind,
      ...this.cycleAt(point).report(),
      ...(forks && { checkpoint }),
      ...(name !== undefined && { name }),
    };
    return { point, special: special as unknown as Finding['special'] };
  }

  end(point: PathPoint, ending: BranchEnding): Finding {
    return { point, ending: this.offer(ending) };
  }

  /** Where the tracker stopped, and how the branch ends there; with no ending if only the leg is over. */
  outcome({ x, t, status, message, checkpoint }: PathResult): { place?: DirectedPlace; ending?: BranchEnding } {
    const place = checkpoint?.direction && this.placeAt(x, t, Float64Array.from(checkpoint.direction));
    if (message === STALE.message) return { place };
    if (status === 'closed-loop') return { place, ending: this.endings.closedLoop(t) };
    const ending = status === 'out-of-bounds' ? this.endings.bound(t) : this.offered.get(message);
    return { place, ending: ending ?? { status, message } };
  }

  private placeAt(z: Float64Array, t: number, tangent: Float64Array): DirectedPlace {
    const { collocation, place } = this;
    return {
      orbit: collocation.unpack(z, t),
      direction: collocation.unpack(tangent, tangent[z.length]),
      units: place.units,
    };
  }

  private offer(ending: BranchEnding): Ending {
    this.offered.set(ending.message, ending);
    return ending;
  }

  private parts(test: NextStepTest): PathParts {
    const { route } = this;
    const { corrector, tolerance } = route.settings;
    const leg = this;
    return {
      // A branch point shows in the multipliers, and the tracker's own search for one would go too near.
      Tests: SegmentTests,
      scaling: FIXED_SCALING,
      detectors: route.detectors(this),
      termination: corrector.factorizes && tolerance === undefined ? () => test : undefined,
      describe: (point) => ({ cycle: this.described(point) }),
      // biome-ignore lint/correctness/useYield: it solves for nothing.
      *accepted({ history: { last, here } }): Work<Ending | undefined> {
        const ending = route.passed(leg.cycleAt(last), leg.cycleAt(here));
        return ending ? leg.offer(ending) : leg.isStaleAt(here) ? STALE : undefined;
      },
    };
  }

  /** The multipliers are computed within the tracker's run, which knows where to go on from if that is cancelled. */
  private described(point: PathPoint): Cycle {
    const cycle = this.cycleAt(point);
    if (cycle.worstError <= STALE_ERROR) void cycle.spectrum;
    return cycle;
  }

  private isStaleAt(point: PathPoint): boolean {
    const { reference } = this;
    const cycle = this.cycleAt(point);
    if (cycle.worstError > STALE_ERROR || this.slackAt(point) > STALE_SLACK) return true;
    for (let j = 0; j < point.x.length; j++) if (Math.abs(point.x[j] - reference[j]) > STALE_MOVE) return true;
    return false;
  }
}

/** The unknowns are in units already. */
const FIXED_SCALING: Scaling = {
  start({ metric }, { x }, regular): 'regular' | 'singular' {
    for (let j = 0; j < x.length; j++) metric.setSize(j, SCALE);
    return regular ? 'regular' : 'singular';
  },
  update: () => false,
};
