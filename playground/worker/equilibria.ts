import { EMPTY, type Observable, tap } from 'rxjs';
import { createCorrector } from '../../src/batch/methods.js';
import {
  type Detectable,
  type Diagram,
  type DiagramEvent,
  type PathEvent,
  type PathResult,
  type PathSample,
  type SpecialPoint,
  traceDiagram,
  track,
} from '../../src/index.js';
import type { Picture } from '../../src/report/path/charts.js';
import { pictureOf } from '../../src/report/path/picture.js';
import { textOf } from './equations.js';
import type { Job } from './job.js';

function eventsOf({ H, start, options, inputs }: Job): Observable<PathEvent | DiagramEvent> {
  const stability = inputs.stability && textOf(H).rates;
  const detect: Detectable[] = stability ? ['fold', 'branch', 'hopf'] : ['fold', 'branch'];
  const { to, by, ...shared } = { ...options, stability, detect, corrector: createCorrector(inputs.corrector) };
  if (inputs.mode === 'diagram') return traceDiagram(H, start, shared);
  return track(H, start, { ...shared, to, by, keepPath: true });
}

/** The solutions of the equations, as one curve or a whole diagram. */
export class Equilibria {
  result: PathResult | Diagram | undefined;
  /** What the events have told so far. */
  private curves: { path: PathSample[]; points: SpecialPoint[] }[] = [];

  work(job: Job): Observable<unknown> {
    if (this.result) return EMPTY;
    this.curves = [];
    return eventsOf(job).pipe(
      tap((event) => {
        if (event.type === 'start') this.curves.push({ path: [event], points: [] });
        else if (event.type === 'step') this.curves.at(-1)?.path.push(event);
        else if (event.type === 'point') this.curves.at(-1)?.points.push(event.point);
        else if (event.type === 'end') [this.result, this.curves] = [event.result, []];
      }),
    );
  }

  picture({ H }: Job): Picture {
    const { result, curves } = this;
    if (result) return pictureOf(result, { problem: H });
    const points = curves.flatMap((curve) => curve.points);
    return { curves, points, places: {}, origin: curves[0]?.path[0], variables: H.variables, parameter: H.parameter };
  }
}
