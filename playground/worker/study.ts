import type { Observable } from 'rxjs';
import type { View } from '../state/messages.js';
import type { Job } from './job.js';

export type Row = readonly (string | number)[];

/** The results for one set of equations and options. They are kept while the user changes only what is shown. */
export interface Study {
  /** Does what the job needs and has not been done, and emits whenever there is more to show. */
  work(job: Job): Observable<unknown>;
  view(job: Job, finished: boolean): View;
  /** The data behind the charts, after a row of names. */
  rows(job: Job): Row[];
}
