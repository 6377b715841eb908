import { catchError, concat, defer, EMPTY, filter, map, type Observable, of, sampleTime } from 'rxjs';
import { csvLine } from '../../src/cli/output/csv.js';
import type { Inputs } from '../state/inputs.js';
import type { Answer, Request } from '../state/messages.js';
import { ComparisonStudy } from './comparison.js';
import { EquationReader } from './equations.js';
import { Exploration } from './exploration.js';
import { faultOf } from './faults.js';
import { type Job, readJob } from './job.js';
import { inputsOfOde } from './ode-file.js';
import type { Study } from './study.js';

/** How often a run that is still going is shown, in milliseconds: often enough to seem alive, and cheap to draw. */
const SHOWING_INTERVAL: number = 200;

/** Once a picture is costly to make, the run gets this many times as long before the next. */
const WORK_PER_SHOWING: number = 5;

/** What a study's results depend on: all but the choice of what to show. */
function keyOf({ quantity, offshoots, second, measure, constants, ...rest }: Inputs): string {
  return JSON.stringify([rest, constants.map(({ name, value }) => [name, value])]);
}

/** Answers the page's requests. It knows nothing of threads. */
export class Responder {
  private readonly reader: EquationReader = new EquationReader();
  private latest: { readonly key: string; readonly study: Study; readonly job: Job } | undefined;

  /** The answers to a request, as a cold stream that never fails. */
  respond(request: Request): Observable<Answer> {
    return defer(() => this.answers(request)).pipe(
      catchError((error) => of<Answer>({ type: 'fault', fault: faultOf(error) })),
    );
  }

  private answers(request: Request): Observable<Answer> {
    if (request.task === 'run') return this.run(request.inputs);
    if (request.task === 'open') return of({ type: 'opened', inputs: inputsOfOde(request.text) });
    if (request.task === 'stop' || !this.latest) return EMPTY;
    const { study, job } = this.latest;
    return of({ type: 'data', csv: new Blob(study.rows(job).map(csvLine), { type: 'text/csv' }) });
  }

  private run(inputs: Inputs): Observable<Answer> {
    const job = readJob(this.reader.read(inputs), inputs);
    const key = keyOf(inputs);
    const kept = this.latest?.key === key ? this.latest.study : undefined;
    const study = kept ?? (inputs.view === 'compare' ? new ComparisonStudy() : new Exploration());
    this.latest = { key, study, job };
    let due = 0;
    function shown(finished: boolean): Answer {
      const began = performance.now();
      const view = study.view(job, finished);
      due = performance.now() + WORK_PER_SHOWING * (performance.now() - began);
      return { type: 'view', view };
    }
    return concat(
      study.work(job).pipe(
        sampleTime(SHOWING_INTERVAL),
        filter(() => performance.now() >= due),
        map(() => shown(false)),
      ),
      defer(() => of(shown(true))),
    );
  }
}
