import { checkOptions, checkVersion, isArrayLike, oneOf, readSeed, wrongArgument } from '../core/arguments.js';
import type { Cost } from '../linalg/cost.js';
import type { SolveAllOptions } from '../polynomial/arguments.js';
import type { AllRootsResult } from '../polynomial/result.js';
import type { Values } from '../systems/names.js';
import type { ParameterValues } from '../systems/parameters.js';
import type { ParseOptions } from '../systems/parse.js';
import type { PathResult } from '../tracker/events.js';
import type { GlobalHomotopy, JobPathOptions } from './path-options.js';

/** What every job has. */
export interface JobEquations extends ParseOptions {
  readonly version: 1;
  /** As `parseSystem` reads them. */
  readonly equations: string | readonly string[];
  /** Fixes all that is random: start systems, random starts, and correctors with no seed of their own. Default 0. */
  readonly seed?: number | string;
}

/** Every isolated complex root of a polynomial system, as `solveAll` finds them. */
export interface RootsJob extends JobEquations {
  readonly kind: 'roots';
  readonly options?: Pick<SolveAllOptions, 'start' | 'maxPaths' | 'domain'>;
}

/** Where one path starts: a list of the unknowns, or `x` (a list, or values by name) with parameters for this path. */
export type JobStart =
  readonly number[] | { readonly x: readonly number[] | Values; readonly parameters?: ParameterValues };

/** `count` starts between two ends, in the unknowns and the parameters alike. */
export interface JobStartRange {
  readonly from: JobStart;
  readonly to: JobStart;
  readonly count: number;
  /** `'line'` (the default) spaces them evenly, ends included. `'random'` draws them from the box between the ends. */
  readonly spacing?: 'line' | 'random';
}

/** One real path from each of many starts. */
export interface PathsJob extends JobEquations {
  readonly kind: 'paths';
  /** The name that moves along the path. Default `'t'`. */
  readonly parameter?: string;
  /** Says that the equations are a system, and that each path follows this homotopy from its start. */
  readonly homotopy?: GlobalHomotopy;
  readonly starts: readonly JobStart[] | JobStartRange;
  readonly options?: JobPathOptions;
}

/** Many paths, as plain data that can be saved as JSON. */
export type Job = RootsJob | PathsJob;

/** The result of one path of a job. */
export interface JobPath extends PathResult {
  /** Its place among the starts, from 0. */
  readonly index: number;
  readonly start: Float64Array;
  readonly parameters: ParameterValues;
}

/** The result of a {@link PathsJob}. */
export interface PathsJobResult {
  readonly version: 1;
  readonly kind: 'paths';
  /** Whether every path is `ok`. */
  readonly ok: boolean;
  readonly status: 'converged' | 'incomplete' | 'cancelled';
  readonly message: string;
  readonly variables: readonly string[];
  /** The name of t. */
  readonly parameter: string;
  /** The number of starts. */
  readonly paths: number;
  /** In the order of the starts. After a cancellation, only those that were begun. */
  readonly results: JobPath[];
  /** The sum over the paths, so `ms` is the work of all workers together. */
  readonly cost: Cost;
}

/** The result of a {@link RootsJob}. */
export interface RootsJobResult extends AllRootsResult {
  readonly version: 1;
  readonly kind: 'roots';
}

/** The result of a job of either kind. */
export type JobResult<Given extends Job = Job> = Given extends RootsJob ? RootsJobResult : PathsJobResult;

const COMMON_FIELDS: readonly string[] = ['version', 'kind', 'equations', 'variables', 'parameters', 'seed', 'options'];

/** Checks what the kinds share. Each kind checks the rest as it is prepared. */
export function checkJob(job: Job): void {
  if (typeof job !== 'object' || job === null || isArrayLike(job)) throw wrongArgument('The job', 'an object', job);
  checkVersion('job', job);
  const kind = oneOf("The job's kind", job.kind, ['paths', 'roots']);
  const own = kind === 'paths' ? ['parameter', 'homotopy', 'starts'] : [];
  checkOptions(`A job of ${kind}`, job, [...COMMON_FIELDS, ...own]);
  readSeed(job.seed);
}
