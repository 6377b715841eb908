import { concatMap, delay, filter, map, type Observable, of, tap } from 'rxjs';
import { StepCollector } from '../../src/compare/step-collector.js';
import type { ComparedStep } from '../../src/compare/types.js';
import type { DiagramEvent, PathEvent, PathSample, SpecialPoint } from '../../src/index.js';
import { addCost, zeroCost } from '../../src/linalg/cost.js';
import type { ShownRun } from '../../src/report/comparison/runs.js';
import { type Curve, curveOf } from '../../src/report/path/curve.js';

type Event = PathEvent | DiagramEvent;

/** In slow motion, the first steps are each held back for this many milliseconds. Later ones come at full speed. */
const PAUSE: number = 14;
const SLOW_STEPS: number = 250;

/** One corrector's run, as far as its stream has come. */
export class LiveRun implements ShownRun {
  readonly result: { -readonly [Key in keyof ShownRun['result']]: ShownRun['result'][Key] } = {
    ok: true,
    status: 'running',
    message: '',
    steps: 0,
    rejected: 0,
    cost: zeroCost(),
  };
  readonly points: SpecialPoint[] = [];
  /** Where the first path or branch began. */
  origin: PathSample | undefined;
  /** The latest point of a single path. A diagram has no one end. */
  latest: PathSample | undefined;
  private readonly collector: StepCollector = new StepCollector();
  private readonly finished: Curve[] = [];
  /** The path, or the halves of the branch, now being followed. */
  private growing: { path: PathSample[]; points: SpecialPoint[] }[] = [];

  constructor(readonly label: string) {}

  get steps(): readonly ComparedStep[] {
    return this.collector.steps.slice(0, this.result.steps);
  }

  get curves(): readonly Curve[] {
    return [...this.finished, ...this.growing];
  }

  /** Takes in the events, and emits whenever there is more to draw. Slow motion delays the showing, not the work. */
  follow(events: Observable<Event>, slow: () => boolean): Observable<void> {
    const held = (event: Event): boolean => event.type === 'step' && this.result.steps < SLOW_STEPS && slow();
    return events.pipe(
      // Of a diagram's own events, the collector reads only the cost.
      tap((event) => this.collector.hear(event as PathEvent)),
      filter((event) => event.type !== 'iteration'),
      concatMap((event) => (held(event) ? of(event).pipe(delay(PAUSE)) : of(event))),
      map((event) => this.show(event)),
    );
  }

  /** Ends a run whose stream will give no `end`. */
  abandon(status: 'cancelled' | 'error', message: string): void {
    if (this.result.status === 'running') Object.assign(this.result, { ok: false, status, message });
  }

  private show(event: Exclude<Event, { type: 'iteration' }>): void {
    const { result } = this;
    addCost(result.cost, event.cost);
    if (event.type === 'start') this.growing.push({ path: [], points: [] });
    if (event.type === 'start' || event.type === 'step') {
      this.origin ??= event;
      this.growing.at(-1)?.path.push(event);
      this.latest = 'branch' in event ? undefined : event;
    }
    if (event.type === 'step') result.steps++;
    if (event.type === 'reject') result.rejected++;
    if (event.type === 'point') {
      this.points.push(event.point);
      this.growing.at(-1)?.points.push(event.point);
    }
    if (event.type === 'branch') {
      this.finished.push(curveOf(event.branch));
      this.growing = [];
    }
    if (event.type === 'end') {
      const { ok, status, message, warnings } = event.result;
      Object.assign(result, { ok, status, message, warnings });
    }
  }
}
