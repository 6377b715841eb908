import { lastValueFrom, type Observable, tap } from 'rxjs';
import { listNames } from '../../core/phrases.js';
import type { Homotopy } from '../../systems/system.js';
import { traceDiagram } from '../../tracker/branches/diagram.js';
import type { Diagram, DiagramEvent } from '../../tracker/branches/diagram-types.js';
import { track } from '../../tracker/entry/track.js';
import type { EndEvent, PathEvent, PathResult } from '../../tracker/events.js';
import { diagramOptions, type Path, readPath } from '../input/path.js';
import { aboutOf } from '../output/about.js';
import { type Answer, type Cell, judge } from '../output/answer.js';
import { columnsOf, diagramTables, type Point, specialPointTable } from '../output/diagram.js';
import { NoiseFilter } from '../output/noise.js';
import type { Printer } from '../output/printer.js';
import { pointTable, summary, vectorTable } from '../output/tables.js';
import { inCommandTerms } from '../output/wording.js';
import type { Flags, Request } from '../shared/request.js';
import { pathProgress } from './path-progress.js';

function namesOf({ variables, parameter, parameters }: Homotopy): object {
  return { variables, parameter, parameters };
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
  const { H, start } = path;
  const { digits } = printer;
  const about = aboutOf(request, H);
  const noise = new NoiseFilter();
  const events = traceDiagram(H, start as ArrayLike<number>, diagramOptions(path, flags, printer));
  const { result, cost } = (await relay(events, path, flags, printer, noise)) as {
    result: Diagram;
    cost: Diagram['cost'];
  };
  return {
    ...judge(result),
    result: { ...result, ...namesOf(H) },
    ending: { cost },
    text: () => [...diagramTables(result, H, noise, flags.steps, digits), summary(result)],
    report: ({ pathReport }) => pathReport({ ...result, message: inCommandTerms(result.message) }, about),
    charts: ({ pathCharts }) => pathCharts(result, about),
  };
}

export async function trackCommand(request: Request, printer: Printer): Promise<Answer> {
  const { cycles, curves, diagram, maxDoublings } = request.flags;
  if (maxDoublings !== undefined && !cycles) throw new Error('--max-doublings needs --cycles.');
  const file = diagram && request.flags.bounds === undefined ? request.input : undefined;
  const bounds = file && (await import('../input/ode.js')).odeBounds(file.text);
  if (bounds) printer.remark(`There is no --bounds, so this takes the file's parmin and parmax: ${bounds}.`);
  const path = await readPath(bounds ? { ...request, flags: { ...request.flags, bounds } } : request, printer);
  // Only those who ask for the dynamics wait for its code to load.
  if (cycles || curves !== undefined) return (await import('./dynamics.js')).followDynamics(path, request, printer);
  return (diagram ? followBranches : followPath)(path, request, printer);
}
