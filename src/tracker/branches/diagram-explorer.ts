import type { Pacer } from '../../core/pacer.js';
import { Cancelled } from '../../core/pacer.js';
import { counted } from '../../core/phrases.js';
import type { Warning } from '../../core/warning.js';
import type { Work } from '../../core/work.js';
import { silently } from '../../core/work.js';
import type { Status } from '../../correctors/status.js';
import { addCost, type Cost, clearCost, zeroCost } from '../../linalg/cost.js';
import { withValues } from '../../systems/names.js';
import type { Homotopy } from '../../systems/system.js';
import { RESOLUTION } from '../detectors/detector.js';
import { unknownsOutside } from '../detectors/domain.js';
import type { Ending } from '../endings.js';
import type { Checkpoint, PathResult, PathSample, PathStart, SpecialPoint } from '../events.js';
import { Geometry } from '../geometry/geometry.js';
import { REAL_SCALING } from '../geometry/real-scaling.js';
import { bytesOf, KEPT_BYTES } from '../kept-path.js';
import { PathTracker } from '../loop/path-tracker.js';
import { type PathRequest, readPathRequest } from '../path-request.js';
import type { Settings } from '../settings.js';
import type { Branch, Diagram, DiagramEvent } from './diagram-types.js';
import { startsAcross } from './switch-branch.js';

const NATURAL_ENDS: readonly Status[] = ['out-of-bounds', 'closed-loop', 'diverged', 'stopped'];

/** A branch point, and whether both branches through it have been traced. */
interface Junction {
  readonly point: SpecialPoint;
  readonly checkpoint: Checkpoint;
  explored: boolean;
}

function samePlace({ point, checkpoint }: Junction, other: SpecialPoint): boolean {
  const size = (j: number): number => Math.max(checkpoint.scale?.[j] ?? 0, other.checkpoint?.scale?.[j] ?? 0) || 1;
  const near = (a: number, b: number, j: number): boolean => Math.abs(a - b) <= RESOLUTION * size(j);
  return near(point.t, other.t, point.x.length) && point.x.every((value, j) => near(value, other.x[j], j));
}

/**
 * Traces a diagram one whole curve at a time, straight through branch points. A branch point that only one curve has
 * passed when its turn comes has an untraced one through it, so no curve is traced twice.
 */
export class DiagramExplorer {
  private readonly tracker: PathTracker;
  private readonly switching: Geometry;
  private readonly branches: Branch[] = [];
  private readonly points: SpecialPoint[] = [];
  private readonly junctions: Junction[] = [];
  private readonly total: Cost = zeroCost();
  /** Work that no event has reported yet. */
  private owed: Cost = zeroCost();
  private readonly warnings: Map<string, Warning> = new Map();
  /** Each half may keep its path in half of the memory that is left. */
  private keptBytes: number = KEPT_BYTES;
  private trouble: Ending | undefined;

  constructor(
    private readonly H: Homotopy,
    private readonly settings: Settings,
    private readonly pacer: Pacer,
  ) {
    this.tracker = new PathTracker(H.model, settings);
    this.switching = new Geometry(H.model, settings, REAL_SCALING);
  }

  *explore(first: PathRequest, maxBranches: number): Work<Diagram, DiagramEvent> {
    yield* this.trace(yield* this.stepAside(first), (result) => this.turnedRound(result), []);
    for (const junction of this.junctions) {
      if (junction.explored || this.pacer.aborted) continue;
      if (this.branches.length >= maxBranches) {
        this.trouble ??= {
          status: 'max-steps',
          message: `There are more than ${maxBranches} branches. Raise maxBranches.`,
        };
        break;
      }
      junction.explored = true;
      const starts = yield* this.startsAt(junction);
      const box = this.settings.domain?.();
      const [one, other] = starts.filter(({ x, scale }) => !box || unknownsOutside(box, x, scale).length === 0);
      const { t, x } = junction.point;
      if (one) yield* this.trace(one, () => other, [{ t, x: x.slice() }]);
      if (starts.length < 2 && !this.pacer.aborted)
        this.trouble ??= {
          status: 'singular',
          message: `A branch is missing at the branch point at ${this.settings.parameter} = ${t}.`,
        };
    }
    if (this.pacer.aborted)
      this.trouble = { status: 'cancelled', message: 'Cancelled before the diagram was complete.' };
    const { branches, points } = this;
    const done: Ending = {
      status: 'converged',
      message: `Traced ${counted(branches.length, 'branch', 'branches')}.`,
    };
    const cost = this.settle();
    const result = {
      ok: !this.trouble,
      ...(this.trouble ?? done),
      warnings: [...this.warnings.values()],
      branches,
      points,
      cost: { ...this.total },
    };
    yield { type: 'end', result, cost };
    return result;
  }

  /** Moves the start one step along its curve, so that a branch point at the start is passed like any other. */
  private *stepAside(first: PathRequest): Work<PathRequest, DiagramEvent> {
    const tracker = new PathTracker(this.switching.evaluator.model, {
      ...this.settings,
      maxSteps: 1,
      detect: [],
      exactTangents: false,
      exactPoints: this.settings.stability,
      events: [],
      at: undefined,
    });
    for (const to of [Infinity, -Infinity]) {
      const { status, t, x, cost, warnings } = yield* silently(tracker.follow({ ...first, to }, this.pacer, false));
      addCost(this.owed, cost);
      this.noteWarnings(warnings);
      if (status === 'max-steps') return { ...first, from: t, x };
    }
    return first;
  }

  private *startsAt({ point, checkpoint }: Junction): Work<PathRequest[], DiagramEvent> {
    const { switching, settings } = this;
    const [low, high] = settings.bounds;
    try {
      const starts = yield* silently(startsAcross(switching, point, checkpoint, this.pacer));
      // A start just beyond a bound is pulled onto it, where its half ends at once.
      return starts.map((start) => this.requestFrom({ ...start, t: Math.min(Math.max(start.t, low), high) }));
    } catch (error) {
      if (error instanceof Cancelled) return [];
      throw error;
    } finally {
      addCost(this.owed, switching.evaluator.cost);
      clearCost(switching.evaluator.cost);
    }
  }

  private requestFrom(start: PathStart): PathRequest {
    return readPathRequest(start, {}, this.H, this.settings.bounds);
  }

  /** The request that leaves a half's start the other way. */
  private turnedRound({ checkpoint, path = [] }: PathResult): PathRequest | undefined {
    if (!checkpoint?.origin || path.length === 0) return undefined;
    const direction = Float64Array.from(checkpoint.origin.direction, (value) => -value);
    return this.requestFrom({ ...path[0], checkpoint: { ...checkpoint, direction, heading: -1, origin: undefined } });
  }

  /** Traces one curve. `between` is what lies between the starts of its halves. */
  private *trace(
    first: PathRequest,
    second: (result: PathResult) => PathRequest | undefined,
    between: PathSample[],
  ): Work<void, DiagramEvent> {
    const index = this.branches.length;
    const onward = yield* this.traceHalf(first, index);
    const request = onward.status === 'closed-loop' || this.pacer.aborted ? undefined : second(onward);
    const back = request && (yield* this.traceHalf(request, index));
    const backPath = reversed(back?.path?.slice(between.length > 0 ? 0 : 1) ?? []);
    const path = [...backPath, ...(onward.status === 'closed-loop' ? [] : between), ...(onward.path ?? [])];
    const branch = { index, path, halves: back ? [onward, back] : [onward] };
    this.branches.push(branch);
    const copy = structuredClone(branch);
    for (const half of copy.halves) for (const item of [half, ...half.points]) withValues(item, this.H);
    yield { type: 'branch', branch: copy, cost: this.settle() };
  }

  private *traceHalf(request: PathRequest, branch: number): Work<PathResult, DiagramEvent> {
    const work = this.tracker.follow({ ...request, keptBytes: this.keptBytes / 2 }, this.pacer, true);
    let step = work.next();
    for (; !step.done; step = work.next()) {
      const event = step.value;
      if (event === undefined || event.type === 'iteration') {
        yield event && { ...event, branch };
        continue;
      }
      addCost(this.owed, event.cost);
      if (event.type === 'end' || (event.type === 'point' && !this.isNew(event.point))) continue;
      yield { ...event, branch, cost: this.settle() };
    }
    const { status, message, warnings, path = [] } = step.value;
    this.noteWarnings(warnings);
    for (const sample of path) this.keptBytes -= bytesOf(sample);
    if (!NATURAL_ENDS.includes(status)) this.trouble ??= { status, message: `Branch ${branch}: ${message}` };
    return step.value;
  }

  /** Notes a special point. Returns false for a branch point that another curve has reported. */
  private isNew(reported: SpecialPoint): boolean {
    const point = withValues(structuredClone(reported), this.H);
    if (point.checkpoint) {
      const known = this.junctions.find((junction) => samePlace(junction, point));
      if (known) {
        known.explored = true;
        return false;
      }
      this.junctions.push({ point, checkpoint: point.checkpoint, explored: false });
    }
    this.points.push(point);
    return true;
  }

  private noteWarnings(warnings: readonly Warning[]): void {
    for (const warning of warnings) if (!this.warnings.has(warning.kind)) this.warnings.set(warning.kind, warning);
  }

  private settle(): Cost {
    const cost = this.owed;
    addCost(this.total, cost);
    this.owed = zeroCost();
    return cost;
  }
}

/** A path the other way round. */
function reversed(path: readonly PathSample[]): PathSample[] {
  return path
    .map((sample) => (sample.tangent ? { ...sample, tangent: sample.tangent.map((value) => -value) } : sample))
    .reverse();
}
