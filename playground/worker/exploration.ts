import { concat, defer, type Observable } from 'rxjs';
import type { CurveResult, CycleResult } from '../../src/dynamics/index.js';
import type { SpecialPoint } from '../../src/index.js';
import { norm } from '../../src/linalg/vector.js';
import { curvePointsTable, cyclePointsTable } from '../../src/report/dynamics/tables.js';
import { section } from '../../src/report/page/html.js';
import type { Picture } from '../../src/report/path/charts.js';
import { pointsTable } from '../../src/report/path/tables.js';
import type { Offshoot } from '../state/inputs.js';
import type { Remark, Target, View } from '../state/messages.js';
import { drawnUnknown, explorationCharts } from './charts.js';
import { Equilibria } from './equilibria.js';
import type { Job } from './job.js';
import { OffshootRun, originKind, pointName, secondBounds } from './offshoots.js';
import { explorationRows } from './rows.js';
import type { Row, Study } from './study.js';
import { outcomeOf, warningRemarks } from './wording.js';

/** More special points than this of one kind are listed, but not offered to be followed. */
const MOST_TARGETS: number = 12;

function targetsOf(job: Job, { points, parameter }: Picture): Target[] {
  const j = drawnUnknown(job);
  const { second } = job.outline;
  const offer = (kind: Offshoot['kind'], action: string): Target[] =>
    points
      .filter((point) => point.kind === originKind(kind))
      .slice(0, MOST_TARGETS)
      .map((point, index) => ({
        offshoot: { kind, index },
        name: pointName(point, parameter),
        action,
        at: kind === 'hopf' ? undefined : { x: point.t, y: j === undefined ? norm(point.x) : point.x[j] },
      }));
  const curves = second === '' ? [] : (['hopf', 'fold'] as const).flatMap((kind) => offer(kind, `follow in ${second}`));
  return [...offer('cycles', 'grow cycles'), ...curves];
}

/** The diagram, and all that the user has chosen to follow from its special points. */
export class Exploration implements Study {
  private readonly equilibria: Equilibria = new Equilibria();
  /** Those of the latest job, by all that they depend on. */
  private runs: ReadonlyMap<string, OffshootRun> = new Map();

  work(job: Job): Observable<unknown> {
    return concat(
      this.equilibria.work(job),
      defer(() => {
        const picture = this.equilibria.picture(job);
        this.chooseRuns(job, picture);
        return concat(...[...this.runs.values()].map((run) => run.work(job, picture)));
      }),
    );
  }

  view(job: Job, finished: boolean): View {
    const { H, outline } = job;
    const { result } = this.equilibria;
    const picture = this.equilibria.picture(job);
    const runs = [...this.runs.values()];
    const { cycles, curves } = this.results();
    const growing = runs.flatMap((run) => run.growing ?? []);
    const remarks = [
      ...job.remarks,
      ...warningRemarks(result?.warnings ?? []),
      ...runs.flatMap((run) => run.remarks()),
    ];
    const j = drawnUnknown(job) ?? 0;
    return {
      outline,
      status: finished && result ? qualified(outcomeOf(result), remarks) : undefined,
      remarks,
      charts: explorationCharts(job, picture, [...cycles, ...growing], curves),
      targets: result ? targetsOf(job, picture) : [],
      tables: [
        section('Special points', pointsTable(picture.points, picture)),
        section('Special points of cycles', cyclePointsTable(cycles, H.parameter, H.variables[j], j)),
        section('Special points in two parameters', curvePointsTable(curves, H.variables)),
      ].join(''),
    };
  }

  rows(job: Job): Row[] {
    const { cycles, curves } = this.results();
    return explorationRows(job.H, this.equilibria.picture(job), cycles, curves);
  }

  private results(): { cycles: CycleResult[]; curves: CurveResult[] } {
    const runs = [...this.runs.values()];
    return { cycles: runs.flatMap((run) => run.cycles ?? []), curves: runs.flatMap((run) => run.curve ?? []) };
  }

  /** An offshoot whose point a slider has made vanish is passed over, and comes back with it. */
  private chooseRuns(job: Job, { points, parameter }: Picture): void {
    const entries = job.inputs.offshoots.flatMap(({ kind, index }): [string, OffshootRun][] => {
      const chosen = (all: readonly SpecialPoint[]): SpecialPoint | undefined =>
        all.filter((point) => point.kind === originKind(kind))[index];
      // The picture's points are rounded for reading, and the result's are as computed.
      const [point, shown] = [chosen(this.equilibria.result?.points ?? []), chosen(points)];
      if (!point || !shown) return [];
      const key = JSON.stringify([kind, index, kind !== 'cycles' && [job.outline.second, secondBounds(job)]]);
      return [[key, this.runs.get(key) ?? new OffshootRun(kind, point, pointName(shown, parameter))]];
    });
    this.runs = new Map(entries);
  }
}

/** The remarks may be out of sight, so the status is green only if none of them is bad news. */
function qualified(status: Remark, remarks: readonly Remark[]): Remark {
  if (status.tone !== 'success' || remarks.every(({ tone }) => tone === 'success')) return status;
  return { tone: 'warning', text: `${status.text} See the remarks under the chart.` };
}
