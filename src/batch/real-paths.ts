import { oneOf } from '../core/arguments.js';
import type { Pacer } from '../core/pacer.js';
import { counted } from '../core/phrases.js';
import type { Work } from '../core/work.js';
import { silently } from '../core/work.js';
import { addCost, zeroCost } from '../linalg/cost.js';
import { withValues } from '../systems/names.js';
import { parseHomotopy, parseSystem } from '../systems/parse.js';
import { Homotopy, type System } from '../systems/system.js';
import { readTracking } from '../tracker/entry/track.js';
import type { PathResult } from '../tracker/events.js';
import { followOnce } from '../tracker/loop/path-tracker.js';
import type { TrackOptions } from '../tracker/options.js';
import type { JobPath, PathsJob, PathsJobResult } from './job.js';
import { compilePathOptions, GLOBAL_HOMOTOPIES } from './path-options.js';
import { readStarts, type Start, type Starts } from './starts.js';

/** A job of real paths, parsed and checked. */
export class RealPaths {
  readonly starts: Starts;
  private readonly problem: Homotopy | System;
  private readonly parameter: string;
  private readonly options: TrackOptions;

  constructor(private readonly job: PathsJob) {
    const { equations, variables, parameters, parameter, homotopy, options = {}, seed } = job;
    if (homotopy !== undefined) {
      oneOf('homotopy', homotopy, Object.keys(GLOBAL_HOMOTOPIES));
      if (parameter !== undefined) throw new TypeError('A job takes a homotopy or a parameter to move, but not both.');
    }
    const problem = homotopy
      ? parseSystem(equations, { variables, parameters })
      : parseHomotopy(equations, { variables, parameters, parameter });
    this.problem = problem;
    this.parameter = parameter ?? 't';
    this.starts = readStarts(job, problem);
    this.options = compilePathOptions(options, seed);
    // A wrong option is refused here, before any worker starts.
    this.setUp(this.starts.at(0));
  }

  *track(index: number, pacer: Pacer): Work<JobPath> {
    const start = this.starts.at(index);
    pacer.lap();
    const result = yield* this.setUp(start)(pacer);
    return withValues({ index, start: start.x, parameters: start.parameters, ...result }, this.problem);
  }

  /** `results` are in order. */
  gather(results: JobPath[]): PathsJobResult {
    const paths = this.starts.count;
    const cost = zeroCost();
    const counts = new Map<string, number>();
    for (const result of results) {
      // A clone from a thread or a queue has lost them.
      for (const item of [result, ...result.points]) withValues(item, this.problem);
      addCost(cost, result.cost);
      counts.set(result.status, (counts.get(result.status) ?? 0) + 1);
    }
    if (results.length < paths) counts.set('not begun', paths - results.length);
    const cancelled = results.length < paths || counts.has('cancelled');
    const ok = !cancelled && results.every((result) => result.ok);
    const endings = [...counts].map(([status, count]) => `${count} ${status}`).join(', ');
    return {
      version: 1,
      kind: 'paths',
      ok,
      status: cancelled ? 'cancelled' : ok ? 'converged' : 'incomplete',
      message: `${cancelled ? 'Cancelled. ' : ''}Of ${counted(paths, 'path')}: ${endings}.`,
      variables: this.problem.variables,
      parameter: this.parameter,
      paths,
      results,
      cost,
    };
  }

  /** Each path gets a tracker of its own: a used one keeps pivots, so a path would depend on those before it. */
  private setUp({ x, parameters }: Start): (pacer: Pacer) => Work<PathResult> {
    const problem = this.problem.withParameters(parameters);
    const H = problem instanceof Homotopy ? problem : GLOBAL_HOMOTOPIES[this.job.homotopy ?? 'newton'](problem, x);
    const { settings, request } = readTracking('A job of paths', H, x, this.options);
    return (pacer) => silently(followOnce(H.model, settings, request, pacer, false));
  }
}
