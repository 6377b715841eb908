import { lastValueFrom, type Observable, tap } from 'rxjs';
import { findMethod } from '../../batch/method-description.js';
import { CORRECTORS, createCorrector } from '../../batch/methods.js';
import { streamComparison } from '../../compare/compare.js';
import { planSizes, planTolerances, type SizedProblem, type SweepWork } from '../../compare/sweep.js';
import type { CompareOptions, Comparison, ComparisonEvent, ComparisonSweep } from '../../compare/types.js';
import type { Pacer } from '../../core/pacer.js';
import { streamOf } from '../../core/stream.js';
import { finalResult } from '../../tracker/operators.js';
import { type Path, readPath } from '../input/path.js';
import { optionalNumber, readNumbers, readSeedFlag } from '../input/values.js';
import { aboutOf } from '../output/about.js';
import type { Answer } from '../output/answer.js';
import { comparisonAnswer } from '../output/comparison.js';
import type { Printer } from '../output/printer.js';
import { DEFAULT_CORRECTORS, type Request } from '../shared/request.js';
import { pathProgress } from './path-progress.js';

type Event = (Exclude<ComparisonEvent, { type: 'end' }> & { readonly value?: number }) | End;
type End = { readonly type: 'end'; readonly result: Comparison | ComparisonSweep };

/** A comparison or a sweep, ready to run. */
interface Contest {
  /** The path at each size, or the only one. */
  readonly paths: ReadonlyMap<number | undefined, Path>;
  /** How many comparisons it holds. */
  readonly cases: number;
  readonly events: Observable<Event>;
}

/** Splits `newton,sgd:batch=8,seed=1,gd`, where a comma comes before either a corrector or an option. */
function splitCorrectors(list: string): string[] {
  const labels: string[] = [];
  for (const item of list.split(',').map((part) => part.trim())) {
    const isOption = labels.at(-1)?.includes(':') && !item.includes(':') && !findMethod(CORRECTORS, item);
    if (isOption) labels.push(`${labels.pop()},${item}`);
    else labels.push(item);
  }
  return labels;
}

/** The same request with n set: an option of a named problem, or a constant of the equations. */
function atSize(request: Request, n: number): Request {
  const { problem, set } = request.flags;
  if (/[:,]\s*n\s*=/.test(problem ?? `,${set}`)) throw new Error('--sizes gives n its values. Leave n= out.');
  const sized =
    problem === undefined
      ? { set: `${set ?? ''},n=${n}` }
      : { problem: `${problem}${problem.includes(':') ? ',' : ':'}n=${n}` };
  return { ...request, flags: { ...request.flags, ...sized } };
}

function streamSweep(begin: (pacer: Pacer) => SweepWork, { signal }: CompareOptions): Observable<Event> {
  return streamOf(function* (pacer) {
    yield { type: 'end', result: yield* begin(pacer) };
  }, signal);
}

async function sizesContest(request: Request, printer: Printer, own: CompareOptions): Promise<Contest> {
  const { flags } = request;
  const sizes = readNumbers('--sizes', flags.sizes ?? '');
  const paths = new Map<number, Path>();
  for (const n of sizes) paths.set(n, await readPath(atSize(request, n), printer));
  const counts = new Set([...paths.values()].map(({ H }) => H.variableCount));
  if (counts.size < paths.size) throw new Error('--sizes needs equations whose number depends on a constant n.');
  const problem: SizedProblem = (n) => {
    const { H, start } = paths.get(n) as Path;
    return { homotopy: H, start };
  };
  const options = { ...paths.get(sizes[0])?.options, ...own, sizes };
  return { paths, cases: paths.size, events: streamSweep(planSizes(problem, options), own) };
}

async function readContest(request: Request, printer: Printer, own: CompareOptions): Promise<Contest> {
  const { flags } = request;
  if (flags.sizes !== undefined) return sizesContest(request, printer, own);
  const path = await readPath(request, printer);
  const paths = new Map([[undefined, path]]);
  const options = { ...path.options, ...own };
  if (flags.tolerances === undefined) return { paths, cases: 1, events: streamComparison(path.H, path.start, options) };
  const tolerances = readNumbers('--tolerances', flags.tolerances);
  const events = streamSweep(planTolerances(path.H, path.start, { ...options, tolerances }), own);
  return { paths, cases: new Set(tolerances).size, events };
}

export async function compareCommand(given: Request, printer: Printer): Promise<Answer> {
  const { corrector, correctors, ...rest } = given.flags;
  const flags = { ...rest, correctors: [correctors ?? [], corrector ?? []].flat().join() || DEFAULT_CORRECTORS };
  const request = { ...given, flags };
  const { terminal } = printer;
  const labels = [...new Set(splitCorrectors(flags.correctors))];
  const seed = readSeedFlag(flags.seed);
  const { paths, cases, events } = await readContest(request, printer, {
    correctors: Object.fromEntries(labels.map((label) => [label, createCorrector(label, seed)])),
    sameSteps: flags.sameSteps,
    timingBudget: optionalNumber('--timing-budget', flags.timingBudget),
    signal: terminal.signal,
  });
  const [first] = paths.values();
  const progress = pathProgress(first);
  let done = 0;
  const hear = (event: Event): void => {
    if (event.type === 'end') return;
    const { variables, parameter, parameters } = (paths.get(event.value) ?? first).H;
    printer.event(event.type === 'start' ? { ...event, variables, parameter, parameters } : event);
    if (event.type === 'run') done++;
    if (event.type !== 'step') return;
    terminal.progress(() => {
      const { share = 0, text } = progress(event);
      return { share: (done + share) / (cases * labels.length), text: `${event.label}: ${text}` };
    });
  };
  const comparison = await lastValueFrom(events.pipe(tap(hear), finalResult()));
  // Each size is a problem of its own.
  const about = aboutOf(request, flags.sizes === undefined ? first.H : undefined);
  return comparisonAnswer(comparison, first.H, about, flags);
}
