import type { Pacer } from '../core/pacer.js';
import type { Warning } from '../core/warning.js';
import { addCost, type Cost, clearCost, zeroCost } from '../linalg/cost.js';
import { type Named, type Unknowns, withValues } from '../systems/names.js';
import type { Ending } from './endings.js';
import type { Checkpoint, PathEvent, PathResult, PathSample, RejectReason, SpecialPoint } from './events.js';
import { KEPT_BYTES, KeptPath } from './kept-path.js';

/** A point as the recorder reads it. Nothing of it is kept without a copy. */
export interface Position {
  readonly t: number;
  readonly x: Float64Array;
  readonly norm: number;
  /** Read only if its kind says that it is known. */
  readonly tangent?: Float64Array;
  readonly tangentKind?: string;
}

function sampleOf({ t, x }: Position, details: object | undefined): PathSample {
  return { t, x: x.slice(), ...details };
}

/** A sample for the kept path, with the tangent by which a chart draws a smooth curve. */
function keptSampleOf(at: Position, details: object | undefined): PathSample {
  const known = at.tangentKind === 'exact' || at.tangentKind === 'estimated';
  return sampleOf(at, known ? { ...details, tangent: at.tangent?.slice() } : details);
}

/**
 * The record of one run: its counts, its share of the cost for each event, and its result. Each method that records
 * something returns the event for it, or undefined if nobody is listening.
 */
export class Recorder {
  steps: number = 0;
  rejected: number = 0;
  private readonly points: SpecialPoint[] = [];
  private readonly warnings: Warning[] = [];
  private readonly path: KeptPath | undefined;
  private readonly samples: PathSample[] | undefined;
  private readonly reported: Cost | undefined;

  /** `cost` is the running cost that the evaluators add to. A problem with no `unknowns` to name gets no `values`. */
  constructor(
    private readonly cost: Cost,
    private readonly pacer: Pacer,
    listening: boolean,
    keep: { readonly path: boolean; readonly bytes?: number; readonly samples: boolean },
    private readonly unknowns: Unknowns | undefined,
  ) {
    clearCost(cost);
    this.path = keep.path ? new KeptPath(keep.bytes ?? KEPT_BYTES) : undefined;
    this.samples = keep.samples ? [] : undefined;
    this.reported = listening ? zeroCost() : undefined;
  }

  start(at: Position, details?: object): PathEvent | undefined {
    this.path?.add(keptSampleOf(at, details));
    return this.reported && { type: 'start', ...sampleOf(at, details), cost: this.share(this.reported) };
  }

  step(at: Position, dt: number, details?: object, corrector?: string): PathEvent | undefined {
    const index = ++this.steps;
    this.path?.add(keptSampleOf(at, details));
    const { reported } = this;
    return (
      reported && {
        type: 'step',
        index,
        ...sampleOf(at, details),
        dt,
        residual: at.norm,
        ...(corrector && { corrector }),
        cost: this.share(reported),
      }
    );
  }

  reject(t: number, dt: number, reason: RejectReason): PathEvent | undefined {
    this.rejected++;
    return this.reported && { type: 'reject', t, dt, reason, cost: this.share(this.reported) };
  }

  point(point: Omit<SpecialPoint, 'values'>): PathEvent | undefined {
    this.points.push(this.named(point));
    return (
      this.reported && { type: 'point', point: this.named(structuredClone(point)), cost: this.share(this.reported) }
    );
  }

  sample(at: Position, details?: object): PathEvent | undefined {
    this.samples?.push(sampleOf(at, details));
    return this.reported && { type: 'sample', ...sampleOf(at, details), cost: this.share(this.reported) };
  }

  /** Keeps the first warning of each kind. */
  warn(warning: Warning | undefined): void {
    if (warning && !this.warnings.some(({ kind }) => kind === warning.kind)) this.warnings.push(warning);
  }

  /** The result, and the event that carries it. */
  end({ status, message }: Ending, at: Position, checkpoint?: Checkpoint): [PathResult, PathEvent | undefined] {
    this.warn(this.path?.warning);
    const last = this.reported && this.share(this.reported);
    if (!last) this.cost.ms += this.pacer.lap();
    const fields: { -readonly [Key in keyof Omit<PathResult, 'values'>]: PathResult[Key] } = {
      ok: status === 'converged' || status === 'stopped',
      status,
      message,
      warnings: this.warnings,
      t: at.t,
      x: at.x.slice(),
      residual: at.norm,
      steps: this.steps,
      rejected: this.rejected,
      points: this.points,
      cost: { ...this.cost },
    };
    if (this.path) fields.path = this.path.samples;
    if (this.samples) fields.samples = this.samples;
    if (checkpoint) fields.checkpoint = checkpoint;
    const result = this.named(fields);
    return [result, last && { type: 'end', result, cost: last }];
  }

  private named<Item extends { readonly x: Float64Array }>(item: Item): Item & Named {
    return this.unknowns ? withValues(item, this.unknowns) : (item as Item & Named);
  }

  private share(reported: Cost): Cost {
    this.cost.ms += this.pacer.lap();
    const share = addCost({ ...this.cost }, reported, -1);
    Object.assign(reported, this.cost);
    return share;
  }
}
