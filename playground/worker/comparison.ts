import { EMPTY, type Observable, tap } from 'rxjs';
import { createCorrector } from '../../src/batch/methods.js';
import { hasFailed } from '../../src/compare/outcome.js';
import { verdictOf } from '../../src/compare/verdict.js';
import { type ComparedRun, type Comparison, streamComparison } from '../../src/index.js';
import { ComparisonCharts, MEASURES } from '../../src/report/comparison/charts.js';
import { countsTable, totalsTable } from '../../src/report/comparison/tables.js';
import { section } from '../../src/report/page/html.js';
import { CORRECTOR_LABELS } from '../state/correctors.js';
import type { Remark, View } from '../state/messages.js';
import { FieldError } from './faults.js';
import type { Job } from './job.js';
import type { Row, Study } from './study.js';
import { inPageTerms, warningRemarks } from './wording.js';

/** A shorter time, in milliseconds, is under ten ticks of Chromium's clock, which is finer in an isolated page. */
const SHORTEST_TIME: number = globalThis.crossOriginIsolated ? 0.05 : 1;

/** Where the clock cannot tell the runs apart, the verdict rests on flops. */
function verdictOn({ runs, verdict = '' }: Comparison): string {
  if (runs.every(({ result }) => hasFailed(result) || result.cost.ms >= SHORTEST_TIME)) return verdict;
  const byFlops = verdictOf(runs.map((run) => ({ ...run, timing: undefined })));
  return byFlops.replace(/; flops have no noise.*/, '. The shortest run is too brief for the browser’s clock.');
}

/** Several correctors on one curve. */
export class ComparisonStudy implements Study {
  private runs: readonly ComparedRun[] = [];
  private verdict: string | undefined;

  work({ H, start, options, inputs }: Job): Observable<unknown> {
    if (this.verdict !== undefined) return EMPTY;
    if (inputs.correctors.length === 0) throw new FieldError('correctors', 'Choose at least one corrector.');
    this.runs = [];
    const correctors = Object.fromEntries(
      inputs.correctors.map((name) => [CORRECTOR_LABELS.get(name), createCorrector(name)]),
    );
    return streamComparison(H, start, { ...options, correctors, sameSteps: inputs.sameSteps }).pipe(
      tap((event) => {
        if (event.type === 'run') this.runs = [...this.runs, event.run];
        if (event.type === 'end') [this.runs, this.verdict] = [event.result.runs, verdictOn(event.result)];
      }),
    );
  }

  view({ H, inputs, outline, remarks }: Job, finished: boolean): View {
    const runs = this.runs.map((run) => ({
      ...run,
      result: { ...run.result, message: inPageTerms(run.result.message), warnings: [] },
    }));
    const charts = new ComparisonCharts(runs, H.parameter);
    const measure = MEASURES.find(({ id }) => id === inputs.measure) ?? MEASURES[0];
    return {
      outline,
      status: finished ? this.status() : undefined,
      remarks: [...remarks, ...warningRemarks(this.runs.flatMap(({ result }) => result.warnings))],
      charts: [...charts.cost(measure), charts.convergence(), ...(inputs.sameSteps ? [] : [charts.stepSizes()])],
      targets: [],
      tables: section('Totals', totalsTable(runs)) + section('Counts', countsTable(runs)),
    };
  }

  rows({ H }: Job): Row[] {
    const counts = ['iterations', 'residuals', 'jacobians', 'factorizations', 'flops', 'ms'] as const;
    const steps = this.runs.flatMap(({ label, steps }) =>
      steps.map(({ index, t, residual, cost }) => [label, index, t, residual, ...counts.map((key) => cost[key])]),
    );
    return [['corrector', 'step', H.parameter, 'residual', ...counts], ...steps];
  }

  private status(): Remark {
    const failures = this.runs.filter(({ result }) => hasFailed(result)).length;
    const tone = failures === 0 ? 'success' : failures < this.runs.length ? 'warning' : 'failure';
    return { tone, text: inPageTerms(this.verdict ?? '') };
  }
}
