import { Pacer } from '../../../core/pacer.js';
import type { Warning } from '../../../core/warning.js';
import type { Work } from '../../../core/work.js';
import type { Status } from '../../../correctors/status.js';
import { addCost, type Cost, clearCost, zeroCost } from '../../../linalg/cost.js';
import type { Total } from '../../../tracker/conservation/held-model.js';
import { findTotals } from '../../../tracker/conservation/totals.js';
import { conservedWarning } from '../../../tracker/conservation/wording.js';
import type { PathEvent, PathResult } from '../../../tracker/events.js';
import { Geometry } from '../../../tracker/geometry/geometry.js';
import { PathPoint } from '../../../tracker/geometry/path-point.js';
import { REAL_SCALING } from '../../../tracker/geometry/real-scaling.js';
import type { Details } from '../detectors/special.js';
import { FreedConstant } from '../system/freed-constant.js';
import type { CurveEnd, CurveEnding, CurveEvent, CurvePoint, CurveResult, CurveSample } from '../types.js';
import type { CurvePlan, KnownCurve } from './plan.js';
import { followSide } from './side.js';

/** The tracker's statuses that are natural ends of a curve. With no `to`, only a Bogdanov–Takens point is `converged`. */
const ENDINGS: Readonly<Partial<Record<Status, CurveEnding>>> = {
  'out-of-bounds': 'bound',
  converged: 'bogdanov-takens',
  'closed-loop': 'closed-loop',
  diverged: 'infinity',
  stopped: 'stopped',
};
const IN_WORDS: Readonly<Record<CurveEnding, string>> = {
  bound: 'a bound',
  'bogdanov-takens': 'a Bogdanov–Takens point',
  'closed-loop': 'its start',
  infinity: 'infinity, beyond',
  stopped: 'an event',
};

/** One run along a curve, both ways, and its record. */
export class Curve {
  private readonly ends: KnownCurve['ends'][number][];
  private readonly points: CurvePoint[];
  private readonly samples: CurveSample[];
  private readonly path: CurveSample[];
  private readonly warnings: Warning[];
  private readonly cost: Cost = zeroCost();
  /** The work that no event has carried yet. */
  private readonly unreported: Cost = zeroCost();
  private steps: number = 0;
  private rejected: number = 0;

  constructor(
    private readonly plan: CurvePlan,
    private readonly pacer: Pacer,
  ) {
    const { ends, points, samples, path, warnings } = plan.known;
    [this.ends, this.points, this.samples, this.warnings] = [[...ends], [...points], [...samples], [...warnings]];
    this.path = plan.keepPath ? [...path] : [];
  }

  *follow(): Work<CurveResult, CurveEvent> {
    const { plan, ends } = this;
    const totals = this.findTotals();
    for (const side of [1, 0] as const) {
      if (ends[side].ending && !ends[side].checkpoint) continue;
      const fresh = !ends[side].checkpoint;
      const work = followSide(plan, totals, ends, side, this.unreported, this.pacer);
      let step = work.next();
      for (; !step.done; step = work.next()) yield step.value && this.record(step.value, side, fresh);
      const end = this.endOf(step.value.result);
      ends[side] = end;
      // The start may be where the second parameter turns, and then only this tangent tells the two sides apart.
      if (fresh && side === 1 && !ends[0].checkpoint) ends[0] = step.value.back ?? ends[0];
      if (end.ending === 'closed-loop' || (fresh && side === 1 && end.status === 'bad-start')) {
        ends[1 - side] = end;
        break;
      }
    }
    const cost = this.share(zeroCost());
    const result = this.result(ends as [CurveEnd, CurveEnd]);
    yield { type: 'end', result, cost };
    return result;
  }

  /** The Jacobian at a fold is singular in any case, so only the laws themselves can show that there are some. */
  private findTotals(): Total[] {
    const { H, coordinates, settingsFor } = this.plan;
    const [{ x, parameters }] = this.ends;
    const [t, freed] = coordinates.names.map((name) => parameters[name]);
    if (x.length === 1) return [];
    const constant = new FreedConstant(H, coordinates.names[1]);
    constant.set(freed);
    const geometry = new Geometry(constant.model(), settingsFor(constant), REAL_SCALING, this.unreported);
    const start = new PathPoint(x.length, x.length);
    start.y.set([...x, t]);
    geometry.begin(x, Math.abs(t) || 1, new Pacer());
    const totals = findTotals(geometry, start);
    if (totals.length > 0) this.warn(conservedWarning(totals, x, H.variables));
    return totals;
  }

  /** Keeps what an event of the tracker tells, and returns it as one of the curve. */
  private record(event: PathEvent, side: 0 | 1, fresh: boolean): CurveEvent | undefined {
    const { coordinates, keepPath } = this.plan;
    const add = <Item>(list: Item[], item: Item): void => void (side ? list.push(item) : list.unshift(item));
    if (event.type === 'iteration') return event;
    if (event.type === 'end') return void this.charge(event.cost);
    const cost = this.share(event.cost);
    if (event.type === 'reject') return { ...event, cost };
    if (event.type === 'point') {
      const { t, x, ...details } = event.point;
      const flat = details.kind === ('bogdanov-takens' as string) && coordinates.kind === 'hopf' && { frequency: 0 };
      const point = (): CurvePoint => coordinates.sample({ t, x }, { ...(details as Details), ...flat });
      add(this.points, point());
      if (keepPath) add(this.path, coordinates.sample({ t, x }, { ...flat }));
      return { type: 'point', point: point(), side, cost };
    }
    const { type, lyapunov } = event as typeof event & Pick<CurveSample, 'lyapunov'>;
    const details = lyapunov === undefined ? {} : { lyapunov };
    const sample = coordinates.sample(event, details);
    if (type === 'sample') add(this.samples, sample);
    else if (keepPath && (type === 'step' ? !this.isLatest(sample, side) : fresh && this.path.length === 0))
      add(this.path, sample);
    return coordinates.sample(event, { ...details, type, side, cost });
  }

  /** Whether the path has got this far already, as when a step ends at a special point. */
  private isLatest({ parameters, x }: CurveSample, side: 0 | 1): boolean {
    const latest = this.path.at(side ? -1 : 0);
    const same = (name: string): boolean => latest?.parameters[name] === parameters[name];
    return this.plan.coordinates.names.every(same) && x.every((value, j) => value === latest?.x[j]);
  }

  private endOf(result: PathResult): CurveEnd {
    const { coordinates } = this.plan;
    const { status, steps, rejected, warnings } = result;
    const ending = ENDINGS[status];
    this.steps += steps;
    this.rejected += rejected;
    for (const warning of warnings) this.warn(warning);
    const over = ending === 'bogdanov-takens' || ending === 'closed-loop' || status === 'bad-start';
    const { origin: _, ...checkpoint } = result.checkpoint ?? {};
    const start = `No ${coordinates.kind === 'fold' ? 'fold' : 'Hopf point'} was found near the start. Check that it is one of these equations, with these constants, and that its eigenvalue is simple.`;
    return coordinates.sample(result, {
      ...(ending === 'bogdanov-takens' && { frequency: 0 }),
      ...(ending && { ending }),
      status,
      message: status === 'bad-start' ? `${start} ${result.message}` : result.message,
      ...(!over && 'direction' in checkpoint && { checkpoint }),
    }) as CurveEnd;
  }

  private result(ends: [CurveEnd, CurveEnd]): CurveResult {
    const { coordinates } = this.plan;
    const { kind, names } = coordinates;
    const { warnings, steps, rejected, points, samples, path, cost } = this;
    const failed = [ends[1], ends[0]].find(({ ending }) => !ending);
    const name = `The ${kind === 'fold' ? 'fold' : 'Hopf'} curve`;
    const [from, to] = ends.map((end) => `${IN_WORDS[end.ending ?? 'stopped']} (${coordinates.place(end)})`);
    const course =
      ends[0].ending === 'closed-loop' ? `${name} is a closed loop.` : `${name} runs from ${from} to ${to}.`;
    const verdict = { ok: !failed, status: failed?.status ?? 'converged', message: failed?.message ?? course };
    return {
      version: 1,
      kind,
      parameters: names,
      ...verdict,
      warnings,
      ends,
      steps,
      rejected,
      points,
      samples,
      path,
      cost,
    };
  }

  private warn(warning: Warning): void {
    if (!this.warnings.some(({ kind }) => kind === warning.kind)) this.warnings.push(warning);
  }

  /** Takes in the tracker's work. Its evaluations of the defining system are counted as those of H that they take. */
  private charge(tracking: Cost): void {
    addCost(this.unreported, { ...tracking, residuals: 0, jacobians: 0 });
  }

  private share(tracking: Cost): Cost {
    this.charge(tracking);
    const share = { ...this.unreported };
    addCost(this.cost, share);
    clearCost(this.unreported);
    return share;
  }
}
