import type { Pacer } from '../../../core/pacer.js';
import type { Warning } from '../../../core/warning.js';
import { addCost, type Cost, zeroCost } from '../../../linalg/cost.js';
import type { RejectEvent } from '../../../tracker/events.js';
import type { BranchEnding } from '../orbit/endings.js';
import type { CycleEvent, CyclePoint, CycleResult, Orbit } from '../types.js';

/** The record of one branch. Each method returns the event for what it records, or undefined if nobody is listening. */
export class BranchRecord {
  steps: number = 0;
  /** The orbit that was last started from or stepped to. */
  latest: Orbit | undefined = undefined;
  readonly warnings: Warning[] = [];
  private rejected: number = 0;
  private readonly points: CyclePoint[] = [];
  private readonly samples: Orbit[] = [];
  private readonly path: Orbit[] = [];
  private readonly reported: Cost = zeroCost();

  /** `cost` is the running cost, to which evaluations of H are added as they happen. */
  constructor(
    private readonly cost: Cost,
    private readonly pacer: Pacer,
    private readonly listening: boolean,
    private readonly keepPath: boolean,
  ) {}

  /** Adds work of the tracker's. Its evaluations were of whole orbits, whose evaluations of H have been counted. */
  charge(share: Cost): void {
    addCost(this.cost, { ...share, residuals: 0, jacobians: 0 });
  }

  /** The start, if it is the first orbit; or else a step. */
  orbit(orbit: Orbit): CycleEvent | undefined {
    const { latest } = this;
    this.latest = orbit;
    if (this.keepPath) this.path.push(orbit);
    if (latest) this.steps++;
    if (!this.listening) return undefined;
    const event = { ...structuredClone(orbit), cost: this.share() };
    return latest ? { type: 'step', index: this.steps, dt: orbit.t - latest.t, ...event } : { type: 'start', ...event };
  }

  sample(orbit: Orbit): CycleEvent | undefined {
    this.samples.push(orbit);
    return this.listening ? { type: 'sample', ...structuredClone(orbit), cost: this.share() } : undefined;
  }

  point(point: CyclePoint): CycleEvent | undefined {
    this.points.push(point);
    return this.listening ? { type: 'point', point: structuredClone(point), cost: this.share() } : undefined;
  }

  reject(event: RejectEvent): CycleEvent | undefined {
    this.rejected++;
    return this.listening ? { ...event, cost: this.share() } : undefined;
  }

  /** The event that carries the result. */
  end(
    { status, message, kind }: BranchEnding,
    rest: Pick<CycleResult, 't' | 'period' | 'criticality' | 'lyapunov' | 'checkpoint'>,
  ): Extract<CycleEvent, { type: 'end' }> {
    const cost = this.share();
    const { steps, rejected, points, samples, path, warnings } = this;
    const verdict = { ok: kind !== undefined, status, message, warnings, ...(kind && { ending: kind }) };
    const found = { steps, rejected, points, samples, path, cost: { ...this.cost } };
    return { type: 'end', result: { version: 1, ...verdict, ...rest, ...found }, cost };
  }

  private share(): Cost {
    this.cost.ms += this.pacer.lap();
    const share = addCost({ ...this.cost }, this.reported, -1);
    Object.assign(this.reported, this.cost);
    return share;
  }
}
