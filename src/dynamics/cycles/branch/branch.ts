import type { StepController, StepPolicy } from '../../../control/controller.js';
import { Cancelled, type Pacer } from '../../../core/pacer.js';
import type { Work } from '../../../core/work.js';
import { zeroCost } from '../../../linalg/cost.js';
import type { Model } from '../../../systems/model.js';
import { type Total, withTotalsHeld } from '../../../tracker/conservation/held-model.js';
import { totalsAt } from '../../../tracker/conservation/totals-at.js';
import { conservedWarning } from '../../../tracker/conservation/wording.js';
import type { DetectorFactory } from '../../../tracker/detectors/detector.js';
import { Endings } from '../../../tracker/endings.js';
import type { Settings } from '../../../tracker/settings.js';
import { VectorField } from '../../normal-form/vector-field.js';
import { periodOf } from '../collocation/discrete-orbit.js';
import { closureDetector } from '../detectors/closure.js';
import { domainDetector } from '../detectors/domain.js';
import { orbitEventDetector } from '../detectors/events.js';
import { MultiplierCrossings } from '../detectors/multipliers.js';
import { resolutionDetector } from '../detectors/resolution.js';
import { type DirectedPlace, saveCheckpoint } from '../orbit/checkpoint.js';
import { type Cycle, Dynamics } from '../orbit/cycle.js';
import { type BranchEnding, BranchEndings } from '../orbit/endings.js';
import { History } from '../orbit/history.js';
import { nextUnits } from '../orbit/place.js';
import type { Departure, Start } from '../start/departure.js';
import type { CycleCondition, CycleEvent, CyclePoint, CycleResult } from '../types.js';
import { keepsTotals } from './conserved.js';
import { HopfEnd } from './hopf-end.js';
import type { Leg, LegEvent, Route } from './leg.js';
import { nextLeg, type OpenLeg, openLeg } from './opening.js';
import { BranchRecord } from './record.js';
import { StabilityAudit } from './stability-audit.js';

/** The options of `cycles`, checked. */
export interface CycleSettings {
  readonly tracking: Settings;
  readonly wanted: readonly CyclePoint['kind'][];
  readonly conditions: readonly CycleCondition[];
  readonly direction: 1 | -1;
  readonly keepPath: boolean;
  /** As for `Route`. */
  readonly ownCorrector: boolean;
}

/** The first step, in the tracker's norm. */
const FIRST_STEP: number = 0.03;

/** One branch of cycles, as a series of legs that the tracker follows. */
export class Branch implements Route {
  readonly dynamics: Dynamics;
  readonly endings: BranchEndings;
  readonly heading: number;
  readonly ownCorrector: boolean;
  private readonly record: BranchRecord;
  private readonly crossings: MultiplierCrossings = new MultiplierCrossings();
  private readonly audit: StabilityAudit;
  private readonly hopfEnd: HopfEnd;
  private readonly totals: Total[];
  private readonly stops: number[];
  private history: History = new History();
  private policy: StepPolicy | undefined = undefined;
  /** Where the branch would go on from. */
  private reached: DirectedPlace | undefined = undefined;
  private departure: Departure | undefined = undefined;

  constructor(
    model: Model,
    private readonly start: Start,
    private readonly options: CycleSettings,
    readonly pacer: Pacer,
    listening: boolean,
  ) {
    const { parameter, bounds, at = [], source } = options.tracking;
    const cost = zeroCost();
    this.totals = totalsAt(model, start, options.tracking, this.range, pacer, cost);
    const held = this.totals.length > 0 ? withTotalsHeld(model, this.totals) : model;
    this.dynamics = new Dynamics(new VectorField(held, cost, pacer));
    this.endings = new BranchEndings(parameter);
    this.heading = options.direction;
    this.ownCorrector = options.ownCorrector;
    this.stops = [...bounds, ...at].filter(Number.isFinite);
    this.record = new BranchRecord(cost, pacer, listening, options.keepPath);
    if (source && this.totals.length > 0)
      this.record.warnings.push(conservedWarning(this.totals, start.x, source.variables));
    this.audit = new StabilityAudit(this.endings);
    this.hopfEnd = new HopfEnd(this.dynamics.field, this.stops);
  }

  get range(): number {
    const [low, high] = this.options.tracking.bounds;
    return high - low < Infinity ? high - low : Math.max(Math.abs(this.start.t), this.history.extent, 1);
  }

  get underway(): boolean {
    return this.record.latest !== undefined || this.departure?.resumed !== undefined;
  }

  /** What concerns the user's unknowns is the branch's to see to, since the tracker's are those of a whole orbit. */
  get settings(): Settings {
    const { tracking } = this.options;
    return { ...tracking, step: this.lasting(tracking.step), maxSteps: Infinity, source: undefined, domain: undefined };
  }

  detectors(leg: Leg): DetectorFactory[] {
    const domain = this.options.tracking.domain?.();
    return [
      () => resolutionDetector(leg),
      () => this.crossings.detector(leg),
      (context) => orbitEventDetector(leg, context, this.options.conditions, (z, t) => leg.extentOf(z, t)),
      () => domain && domainDetector(leg, domain),
      () => closureDetector(leg, this.history, this.range),
    ];
  }

  passed(from: Cycle, to: Cycle): BranchEnding | undefined {
    const { history, endings } = this;
    if (history.nearsInfinitePeriod(to, this.range)) return endings.infinitePeriod(to.t, to.period);
    if (!keepsTotals(to, this.totals)) return endings.lawBroken(to.t);
    if (history.runsAway(to)) return endings.ranAway(to.t);
    const last = this.hopfEnd.after(from, to, this.range);
    return last ? endings.hopf(last) : this.outOfSteps(to.t);
  }

  /** Follows the branch. If `listening`, the work yields its events, `end` last; if not, it yields only to pause. */
  *follow(): Work<CycleResult, CycleEvent> {
    const { record, start } = this;
    let ending: BranchEnding;
    try {
      ending = yield* this.followLegs();
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
      ending = this.trackerEndings.cancelled(this.reached?.orbit.t ?? start.t);
    }
    if (ending.last) yield record.orbit(ending.last);
    record.warnings.push(...this.audit.warnings());
    const { reached, history } = this;
    const open = reached && [undefined, 'bound', 'stopped'].includes(ending.kind);
    const event = record.end(ending, {
      t: (open ? reached.orbit : record.latest)?.t ?? start.t,
      period: open ? periodOf(reached.orbit) : (record.latest?.period ?? Number.NaN),
      ...this.departure?.hopf,
      ...(open && { checkpoint: { ...saveCheckpoint(reached), history: history.saved } }),
    });
    yield event;
    return event.result;
  }

  private get trackerEndings(): Endings {
    return new Endings(this.options.tracking.parameter, { scale: this.range });
  }

  private outOfSteps(t: number): BranchEnding | undefined {
    const { maxSteps } = this.options.tracking;
    return this.record.steps >= maxSteps ? this.trackerEndings.outOfSteps(t, maxSteps) : undefined;
  }

  /** Every leg takes a step, so `maxSteps` bounds their number. */
  private *followLegs(): Work<BranchEnding, CycleEvent> {
    let open = yield* this.depart();
    while ('leg' in open) {
      const { leg, first } = open;
      let last = first;
      let step = leg.events.next();
      for (; !step.done; step = leg.events.next()) {
        if (step.value?.type === 'step') last = step.value.cycle as Cycle;
        yield this.translate(step.value);
      }
      const { place, ending } = leg.outcome(step.value);
      this.reached = place ?? this.reached;
      if (ending || !place) return ending ?? this.endings.unresolved(last.t);
      open =
        (yield* nextLeg(this, last, { ...place, units: nextUnits(first, last) })) ?? this.endings.unresolved(last.t);
    }
    return open;
  }

  translate(event: LegEvent | undefined): CycleEvent | undefined {
    const { record } = this;
    if (!event || event.type === 'iteration') return event;
    record.charge(event.cost);
    if (event.type === 'reject') return record.reject(event);
    if (event.type === 'sample') return record.sample((event.cycle as Cycle).report());
    if (event.type === 'step') return this.arrive(event.cycle as Cycle);
    if (event.type !== 'point') return undefined;
    const { x: _, ...point } = event.point as unknown as CyclePoint & { readonly x: unknown };
    this.audit.point(point);
    return this.options.wanted.includes(point.kind) ? record.point(point) : undefined;
  }

  private arrive(cycle: Cycle): CycleEvent | undefined {
    this.history.add(cycle);
    this.audit.step(cycle, this.history.extent);
    return this.record.orbit(cycle.report());
  }

  /** Finds the first orbit, and reports it. */
  private *depart(): Work<OpenLeg | BranchEnding, CycleEvent> {
    const { dynamics, range, stops, start, record, options } = this;
    const departure = start.depart({ dynamics, range, stops, direction: options.direction });
    if (typeof departure === 'string') return this.endings.badStart(start.t, departure);
    this.departure = departure;
    this.history = new History(departure.resumed?.history, dynamics.field.size);
    let best: OpenLeg | undefined;
    for (const guess of departure.guesses) {
      if (departure.resumed) this.reached = guess as DirectedPlace;
      const open = yield* openLeg(this, guess);
      if (!open || departure.fits?.(open.first) === false) continue;
      best = open;
      if (departure.accepts?.(open.first) ?? true) break;
    }
    if (!best) return this.endings.badStart(start.t, departure.advice);
    const { first } = best;
    const origin = departure.origin?.(first);
    const [low, high] = options.tracking.bounds;
    if (origin) yield record.orbit(origin);
    if (origin && !(first.t >= low && first.t <= high)) return this.endings.bound(origin.t);
    record.warnings.push(...[departure.warning?.(first) ?? []].flat());
    yield this.arrive(first);
    return best;
  }

  /** The same controller, with one state for all legs. */
  private lasting(controller: StepController): StepController {
    const start: StepController['start'] = (defaults) => {
      this.policy ??= controller.start({ ...defaults, initial: FIRST_STEP });
      const { policy, crossings } = this;
      const propose = (residual: number): number =>
        Math.min(policy.propose(residual), controller.adaptive ? crossings.limit : Infinity);
      return { min: policy.min, propose, review: (attempt) => policy.review(attempt) };
    };
    return { ...controller, start };
  }
}
