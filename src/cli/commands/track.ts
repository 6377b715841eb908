import { lastValueFrom, type Observable, tap } from 'rxjs';
import { listNames } from '../../core/phrases.js';
import type { Homotopy } from '../../systems/system.js';
import { traceDiagram } from '../../tracker/branches/diagram.js';
import type { Diagram, DiagramEvent } from '../../tracker/branches/diagram-types.js';
import { track } from '../../tracker/entry/track.js';
import type { EndEvent, PathEvent, PathResult, PathSample, SpecialPoint } from '../../tracker/events.js';
import { type Path, readPath } from '../input/path.js';
import { aboutOf } from '../output/about.js';
import { type Answer, type Cell, judge } from '../output/answer.js';
import { NoiseFilter } from '../output/noise.js';
import type { Printer } from '../output/printer.js';
import { type Column, pointTable, summary, unknownColumns, vectorTable } from '../output/tables.js';
import { inCommandTerms } from '../output/wording.js';
import type { Flags, Request } from '../shared/request.js';
import { pathProgress } from './path-progress.js';

/** Any point that may be listed. */
type Point = PathSample & Partial<SpecialPoint> & { readonly residual?: number; readonly branch?: unknown };

function namesOf({ variables, parameter, parameters }: Homotopy): object {
  return { variables, parameter, parameters };
}

function columnsOf(H: Homotopy): Column<Point>[] {
  return [
    [H.parameter, ({ t }) => t],
    ...unknownColumns(H.variables),
    ['unstable', ({ unstable }) => unstable?.toString()],
    ['frequency', ({ frequency }) => frequency],
    ['event', ({ name }) => name],
  ];
}

function specialPointTable(points: readonly Point[], H: Homotopy, digits: number): string | undefined {
  return pointTable(points, [['point', ({ kind }) => kind], ...columnsOf(H)], digits, 1);
}

/** Streams the events of a path or a diagram as NDJSON, CSV and progress, and returns the last. */
function relay<Event extends PathEvent | DiagramEvent>(
  events: Observable<Event>,
  path: Path,
  flags: Flags,
  printer: Printer,
  noise: NoiseFilter,
): Promise<Event> {
  const { H } = path;
  const progress = pathProgress(path, flags.diagram);
  const extras = [
    flags.diagram && 'branch',
    flags.stability && 'unstable',
    /hopf/i.test(flags.detect ?? '') && 'frequency',
    (flags.event || flags.stopAt) && 'name',
  ].filter(Boolean) as (keyof Point)[];
  const row = (type: string, point: Point): void => {
    if (flags.csv) printer.row([type, point.t, ...point.x, point.residual, ...extras.map((key) => point[key] as Cell)]);
  };
  // No name of the user's is in brackets.
  const own = (column: string): string =>
    column === H.parameter || H.variables.includes(column) ? `(${column})` : column;
  printer.row([own('type'), H.parameter, ...H.variables, ...['residual', ...extras].map(own)]);
  const unreached = new Set(Array.from(path.options.at ?? []));
  const listsSteps = flags.steps || flags.at === undefined;
  const hear = (event: PathEvent | DiagramEvent): void => {
    noise.hear(event);
    if (event.type === 'sample') unreached.delete(event.t);
    if (event.type === 'end') {
      const values = listNames([...unreached].map(String));
      if (values) printer.remark(`The path does not reach ${H.parameter} = ${values}, which --at asks for.`);
      return;
    }
    printer.event(event.type === 'start' ? { ...event, ...namesOf(H) } : event);
    if (event.type === 'point') row(event.point.kind, { ...event, ...event.point });
    if (event.type === 'sample' || (listsSteps && (event.type === 'start' || event.type === 'step'))) {
      row(event.type, event);
    }
    if (event.type === 'step') printer.terminal.progress(() => progress(event));
  };
  return lastValueFrom(events.pipe(tap<Event>(hear)));
}

/** A path that was sent towards infinity has no other good end than a bound or its own start. */
function reachedItsEnd({ ok, status, checkpoint }: PathResult): boolean {
  return ok || (checkpoint?.to === null && (status === 'out-of-bounds' || status === 'closed-loop'));
}

async function followPath(path: Path, request: Request, printer: Printer): Promise<Answer> {
  const { flags } = request;
  const { H, start, options } = path;
  const { digits, terminal } = printer;
  const about = aboutOf(request, H);
  const noise = new NoiseFilter();
  const listed = flags.steps === true && !flags.csv && !flags.ndjson;
  const keepPath = listed || flags.report !== undefined;
  const events = track(H, start, { ...options, keepPath, iterations: flags.iterations, signal: terminal.signal });
  const { result, cost } = (await relay(events, path, flags, printer, noise)) as EndEvent;
  const shown = { ...result, path: listed ? result.path : undefined };
  return {
    ...judge(result, reachedItsEnd(result)),
    result: { ...shown, ...namesOf(H) },
    ending: { cost },
    text: () => [
      pointTable(shown.path ?? [], columnsOf(H), digits),
      pointTable(result.samples?.map(noise.clean) ?? [], columnsOf(H), digits),
      specialPointTable(result.points.map(noise.clean), H, digits),
      vectorTable(H.variables, noise.clean(result).x, reachedItsEnd(result), digits),
      summary(result),
    ],
    report: ({ pathReport }) => pathReport({ ...result, message: inCommandTerms(result.message) }, about),
    charts: ({ pathCharts }) => pathCharts(result, about),
  };
}

async function followBranches(path: Path, request: Request, printer: Printer): Promise<Answer> {
  const { flags } = request;
  const { H, start, options } = path;
  const { digits, terminal } = printer;
  const about = aboutOf(request, H);
  const noise = new NoiseFilter();
  const { bounds, by, ...shared } = options;
  if (!bounds) throw new Error('--diagram needs --bounds, the range of the parameter to explore.');
  if (by === 'parameter') throw new Error('--diagram always goes by arclength. Leave --by out.');
  const { iterations } = flags;
  const events = traceDiagram(H, start as ArrayLike<number>, {
    ...shared,
    bounds,
    iterations,
    signal: terminal.signal,
  });
  const { result, cost } = (await relay(events, path, flags, printer, noise)) as {
    result: Diagram;
    cost: Diagram['cost'];
  };
  const onBranches = (pick: (branch: Diagram['branches'][number]) => Point[]): Point[] =>
    result.branches.flatMap((branch) => pick(branch).map((point) => ({ ...noise.clean(point), branch: branch.index })));
  const table = (points: Point[], ...more: Column<Point>[]): string | undefined =>
    pointTable(points, [['branch', ({ branch }) => String(branch)], ...columnsOf(H), ...more], digits);
  return {
    ...judge(result),
    result: { ...result, ...namesOf(H) },
    ending: { cost },
    text: () => [
      flags.steps && table(onBranches((branch) => branch.path)),
      table(onBranches(({ halves }) => halves.flatMap(({ samples = [] }) => samples))),
      table(
        onBranches(({ halves }) => halves),
        ['ends by', (end) => (end as PathResult).status],
      ),
      specialPointTable(result.points.map(noise.clean), H, digits),
      summary(result),
    ],
    report: ({ pathReport }) => pathReport({ ...result, message: inCommandTerms(result.message) }, about),
    charts: ({ pathCharts }) => pathCharts(result, about),
  };
}

export async function trackCommand(request: Request, printer: Printer): Promise<Answer> {
  return (request.flags.diagram ? followBranches : followPath)(await readPath(request, printer), request, printer);
}
