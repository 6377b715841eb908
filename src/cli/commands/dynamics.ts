import { lastValueFrom, type Observable, tap } from 'rxjs';
import { brief, counted } from '../../core/phrases.js';
import { traceBifurcationCurve } from '../../dynamics/curves/entry/bifurcation-curve.js';
import { readCurvePlan } from '../../dynamics/curves/entry/plan.js';
import type { CurveOptions, CurveResult } from '../../dynamics/curves/types.js';
import { traceCycleDiagram } from '../../dynamics/diagram/cycle-diagram.js';
import type { CycleDiagramEvent } from '../../dynamics/diagram/types.js';
import { addCost } from '../../linalg/cost.js';
import { traceDiagram } from '../../tracker/branches/diagram.js';
import type { DiagramEvent, DiagramOptions } from '../../tracker/branches/diagram-types.js';
import type { SpecialPoint } from '../../tracker/events.js';
import { withDefaultBounds } from '../input/default-bounds.js';
import { diagramOptions, type Path } from '../input/path.js';
import { optionalNumber, readNumbers } from '../input/values.js';
import { aboutOf } from '../output/about.js';
import { type Answer, judge } from '../output/answer.js';
import { type Dynamics, dynamicsRows, dynamicsTables, withoutShapes } from '../output/dynamics.js';
import { NoiseFilter } from '../output/noise.js';
import type { Printer } from '../output/printer.js';
import { inCommandTerms } from '../output/wording.js';
import type { Request } from '../shared/request.js';

/** A fold or a Hopf point is on a curve that passes this near, as a share of each coordinate's size on it. */
const SAME_POINT: number = 1e-6;

/** Reads `--curves k=0,1`, and refuses a wrong one before any work is done. */
function readCurves(text: string, { H }: Path, diagram: DiagramOptions): CurveOptions {
  const [, parameter, range] = text.match(/^\s*([^=]+?)\s*=(.*)$/) ?? [];
  const limits = range === undefined ? [] : readNumbers('--curves', range);
  if (!(limits.length === 2 && limits[0] < limits[1])) {
    throw new Error(`--curves needs a constant and its range, such as k=0,1, but has "${text}".`);
  }
  const { bounds, corrector, predictor, step, tolerance, maxSteps, maxIterations, domain, iterations, signal } =
    diagram;
  const shared = { corrector, predictor, step, tolerance, maxSteps, maxIterations, domain, iterations, signal };
  const options = { ...shared, parameter, bounds: { [H.parameter]: bounds, [parameter]: limits as [number, number] } };
  const t = [...bounds, 0].find(Number.isFinite) as number;
  readCurvePlan('--curves', H, { kind: 'fold', t, x: H.variables.map(() => 0) }, options);
  return { ...options, at: [H.parameters[parameter]] };
}

/** Whether a curve, which has a sample wherever it meets the diagram's plane, passes through a point of the diagram. */
function passesThrough({ kind, samples, path, parameters: [name] }: CurveResult, point: SpecialPoint): boolean {
  const places = (list: CurveResult['path']): number[][] => list.map(({ x, parameters }) => [...x, parameters[name]]);
  const place = [...point.x, point.t];
  const sizes = places(path).reduce(
    (most, each) => most.map((size, j) => Math.max(size, Math.abs(each[j]))),
    place.map(Math.abs),
  );
  const noise = SAME_POINT ** 2 * sizes.reduce((most, size) => Math.max(most, size));
  return (
    kind === point.kind &&
    places(samples).some((each) =>
      each.every((value, j) => Math.abs(value - place[j]) <= SAME_POINT * sizes[j] + noise),
    )
  );
}

/** Adds the curve through each fold and Hopf point of a diagram, once. */
async function withCurves(diagram: Dynamics, { H }: Path, options: CurveOptions, printer: Printer): Promise<Dynamics> {
  const curves: CurveResult[] = [];
  for (const point of diagram.points.filter(({ kind }) => kind === 'fold' || kind === 'hopf')) {
    if (curves.some((curve) => passesThrough(curve, point))) continue;
    const curve = curves.length;
    await traceBifurcationCurve(H, point, options).forEach((event) => {
      if (event.type === 'end') curves.push(event.result);
      if (event.type !== 'sample')
        printer.event(event.type === 'end' ? { ...event, type: 'curve', curve } : { ...event, curve });
      if (event.type !== 'step') return;
      printer.terminal.progress(() => ({
        text: `curve ${curve}, ${options.parameter} = ${brief(event.parameters[options.parameter], 6)}`,
      }));
    });
  }
  const failed = curves.findIndex(({ ok }) => !ok);
  const trouble = diagram.ok &&
    failed >= 0 && {
      ok: false,
      status: curves[failed].status,
      message: `Curve ${failed} is incomplete. ${curves[failed].message}`,
    };
  return {
    ...diagram,
    message: `${diagram.message} Followed ${counted(curves.length, 'curve')} in ${H.parameter} and ${options.parameter}.`,
    ...trouble,
    warnings: [diagram, ...curves].flatMap(({ warnings }) => warnings),
    curves,
    cost: curves.reduce((total, { cost }) => addCost(total, cost), { ...diagram.cost }),
  };
}

/** `track --cycles` and `track --curves`: a diagram, and what sets out from its Hopf points and folds. */
export async function followDynamics(asked: Path, request: Request, printer: Printer): Promise<Answer> {
  const { flags } = request;
  const path = asked.options.bounds ? asked : withDefaultBounds(asked, printer);
  const { H } = path;
  const start = path.start as ArrayLike<number>;
  const given = diagramOptions(path, flags, printer);
  const options: DiagramOptions = { ...given, stability: true, detect: given.detect ?? ['fold', 'hopf'] };
  const curveOptions = flags.curves === undefined ? undefined : readCurves(flags.curves, path, options);
  const names = { variables: H.variables, parameter: H.parameter, parameters: H.parameters };
  const shown = <Item extends object>(item: Item): object => (flags.steps ? item : withoutShapes(item));
  const noise = new NoiseFilter();
  function hear(event: CycleDiagramEvent | DiagramEvent): void {
    if (!('cycle' in event) && event.type !== 'cycles') noise.hear(event);
    if (event.type !== 'end') printer.event(shown(event.type === 'start' ? { ...event, ...names } : event));
    if (event.type !== 'step') return;
    const what = 'cycle' in event ? `cycles ${event.cycle}, ` : '';
    printer.terminal.progress(() => ({ text: `${what}${H.parameter} = ${brief(event.t, 6)}, step ${event.index}` }));
  }
  const maxDoublings = optionalNumber('--max-doublings', flags.maxDoublings) ?? 0;
  const events: Observable<CycleDiagramEvent | DiagramEvent> = flags.cycles
    ? traceCycleDiagram(H, start, { ...options, maxDoublings })
    : traceDiagram(H, start, options);
  const end = (await lastValueFrom(events.pipe(tap(hear)))) as Extract<DiagramEvent, { type: 'end' }>;
  const result = curveOptions ? await withCurves(end.result, path, curveOptions, printer) : end.result;
  const about = aboutOf(request, H);
  return {
    ...judge(result),
    result: { ...shown(result), ...names },
    ending: { cost: end.cost },
    text: () => dynamicsTables(result, H, noise, flags, printer.digits),
    rows: () => dynamicsRows(result, H, flags),
    report: ({ dynamicsReport }) => dynamicsReport({ ...result, message: inCommandTerms(result.message) }, about),
    charts: ({ dynamicsCharts }) => dynamicsCharts(result, about),
  };
}
