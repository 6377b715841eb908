import { catchError, defer, EMPTY, type Observable, tap } from 'rxjs';
import {
  type CurveResult,
  type CyclePoint,
  type CycleResult,
  type Orbit,
  traceBifurcationCurve,
  traceCycles,
} from '../../src/dynamics/index.js';
import type { SpecialPoint } from '../../src/index.js';
import { extentOf } from '../../src/report/draw/scale.js';
import { formatNumber } from '../../src/report/page/html.js';
import { type Picture, POINT_NAMES } from '../../src/report/path/charts.js';
import type { Offshoot } from '../state/inputs.js';
import type { Remark } from '../state/messages.js';
import type { Job } from './job.js';
import { inPageTerms, outcomeOf, warningRemarks } from './wording.js';

type Bounds = readonly [number, number];

/** Each orbit is kept with its whole mesh, so a branch of them gets far fewer steps than a curve. */
const MOST_ORBITS: number = 2000;

export function originKind(kind: Offshoot['kind']): 'fold' | 'hopf' {
  return kind === 'fold' ? 'fold' : 'hopf';
}

export function pointName({ kind, t }: SpecialPoint, parameter: string): string {
  return `${POINT_NAMES[kind]} at ${parameter} = ${formatNumber(t, 4)}`;
}

/** Lowest and Highest. Where one is blank: as far as the equilibria go, and this share of their width beyond. */
function boundsOf({ options: { bounds } }: Job, { curves, points }: Picture, margin: number): Bounds {
  const { least, greatest } = extentOf([...curves.flatMap(({ path }) => path), ...points].map(({ t }) => t));
  const beyond = margin * (greatest - least);
  return [
    Number.isFinite(bounds[0]) ? bounds[0] : least - beyond,
    Number.isFinite(bounds[1]) ? bounds[1] : greatest + beyond,
  ];
}

/** The ends of the second constant's slider. */
export function secondBounds({ inputs, outline }: Job): Bounds | undefined {
  const constant = inputs.constants.find(({ name }) => name === outline.second);
  return constant && [Math.min(constant.low, constant.value), Math.max(constant.high, constant.value)];
}

/** The cycles or the curve that is followed from one special point. Its failure leaves the rest of the page standing. */
export class OffshootRun {
  /** The orbits so far. */
  growing: { path: Orbit[]; points: CyclePoint[] } | undefined;
  cycles: CycleResult | undefined;
  curve: CurveResult | undefined;
  private refusal: string | undefined;

  constructor(
    private readonly kind: Offshoot['kind'],
    private readonly point: SpecialPoint,
    private readonly name: string,
  ) {}

  work(job: Job, picture: Picture): Observable<unknown> {
    if (this.cycles || this.curve || this.refusal) return EMPTY;
    return defer(() => (this.kind === 'cycles' ? this.growCycles(job, picture) : this.followCurve(job, picture))).pipe(
      catchError((error: Error) => {
        this.refusal = inPageTerms(error.message);
        return EMPTY;
      }),
    );
  }

  remarks(): Remark[] {
    const prefix = `${this.kind === 'cycles' ? 'Cycles' : 'Curve'} from the ${this.name}: `;
    if (this.refusal) return [{ tone: 'failure', text: prefix + this.refusal }];
    const result = this.cycles ?? this.curve;
    return result ? [outcomeOf(result, prefix), ...warningRemarks(result.warnings)] : [];
  }

  private growCycles(job: Job, picture: Picture): Observable<unknown> {
    this.growing = { path: [], points: [] };
    return traceCycles(job.H, this.point, { bounds: boundsOf(job, picture, 0), maxSteps: MOST_ORBITS }).pipe(
      tap((event) => {
        if (event.type === 'start' || event.type === 'step') this.growing?.path.push(event);
        else if (event.type === 'point') this.growing?.points.push(event.point);
        else if (event.type === 'end') [this.cycles, this.growing] = [event.result, undefined];
      }),
    );
  }

  private followCurve(job: Job, picture: Picture): Observable<unknown> {
    const { H, outline, options } = job;
    const second = secondBounds(job);
    if (!second) throw new RangeError('There is no second constant to follow it in. Add one to the equations.');
    // A fold is often where the equilibria go furthest, and its curve needs room to move.
    const bounds = { [H.parameter]: boundsOf(job, picture, 1), [outline.second]: second };
    return traceBifurcationCurve(H, this.point, { parameter: outline.second, bounds, maxSteps: options.maxSteps }).pipe(
      tap((event) => {
        if (event.type === 'end') this.curve = event.result;
      }),
    );
  }
}
