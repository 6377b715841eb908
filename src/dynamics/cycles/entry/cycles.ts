import type { Observable } from 'rxjs';
import { checkOptions, isArrayLike, oneOf, readFlag, wrongArgument } from '../../../core/arguments.js';
import { Pacer } from '../../../core/pacer.js';
import { streamOf } from '../../../core/stream.js';
import { finish } from '../../../core/work.js';
import type { Homotopy } from '../../../systems/system.js';
import type { TrackOptions } from '../../../tracker/options.js';
import { readSettings } from '../../../tracker/settings.js';
import { checkVectorField } from '../../normal-form/vector-field.js';
import { Branch, type CycleSettings } from '../branch/branch.js';
import { readStart } from '../start/read-start.js';
import type { CycleCondition, CycleEvent, CycleOptions, CycleResult, CycleStart } from '../types.js';

const OPTIONS: readonly (keyof CycleOptions)[] = [
  'bounds',
  'domain',
  'at',
  'detect',
  'events',
  'direction',
  'corrector',
  'predictor',
  'step',
  'tolerance',
  'maxSteps',
  'maxIterations',
  'keepPath',
  'iterations',
  'signal',
];
const KINDS = ['fold', 'period-doubling', 'torus', 'branch'] as const;
/** The multipliers take dense matrices of six times this order, many times for each orbit. */
const MAX_UNKNOWNS: number = 100;
/** A start this far outside the bounds, as a share of their width, was located on one of them. */
const ON_BOUND: number = 1e-9;

export function readCycleSettings(owner: string, H: Homotopy, options: CycleOptions): CycleSettings {
  checkVectorField(owner, H);
  checkOptions(owner, options, OPTIONS);
  if (H.variableCount < 2 || H.variableCount > MAX_UNKNOWNS) {
    throw wrongArgument(`The number of unknowns given to ${owner}`, `from 2 to ${MAX_UNKNOWNS}`, H.variableCount);
  }
  const { detect = KINDS, direction = 1, keepPath = true, ...shared } = options;
  if (!isArrayLike(detect)) throw wrongArgument('detect', 'a list', detect);
  for (const event of Array.from(shared.events ?? []) as { g?: unknown }[]) {
    if (typeof (event?.g ?? event) === 'string')
      throw wrongArgument(`An event of ${owner}`, 'a function of an orbit', event.g ?? event);
  }
  // Events have the tracker's form, but for the argument of g.
  const tracking = readSettings(owner, shared as TrackOptions, H.model, H);
  return {
    tracking: { ...tracking, events: [] },
    conditions: tracking.events as unknown as CycleCondition[],
    wanted: [...Array.from(detect, (kind, k) => oneOf(`detect[${k}]`, kind, KINDS)), 'crossing'],
    direction: oneOf('direction', direction, [1, -1] as const),
    keepPath: readFlag('keepPath', keepPath),
    ownCorrector: (shared.corrector ?? shared.tolerance ?? shared.maxIterations) === undefined,
  };
}

function plan(
  owner: string,
  H: Homotopy,
  point: CycleStart,
  options: CycleOptions,
  listening: boolean,
): (pacer: Pacer) => Branch {
  const settings = readCycleSettings(owner, H, options);
  const start = readStart(owner, H, point);
  const [low, high] = settings.tracking.bounds;
  const slack = high - low < Infinity ? ON_BOUND * (high - low) : ON_BOUND * Math.max(Math.abs(start.t), 1);
  if (start.t < low - slack || start.t > high + slack) {
    throw new RangeError(`The start has ${H.parameter} = ${start.t}, which is outside bounds [${low}, ${high}].`);
  }
  return (pacer) => new Branch(H.model, start, settings, pacer, listening);
}

/**
 * Follows the periodic orbits of x′ = H(x, t) as t changes: from a Hopf point, from a period doubling or a branch point
 * of an earlier result, or from one period of a trajectory. Give an earlier result to go on from it.
 * @example
 * const H = parseHomotopy(['y', '(mu - x^2)*y - x'], { variables: ['x', 'y'], parameter: 'mu' });
 * const [hopf] = trackPath(H, [0, 0], { from: -1, to: 1, detect: ['hopf'] }).points;
 * cycles(H, hopf, { bounds: [-1, 100] }).period; // 162.837
 */
export function cycles(H: Homotopy, point: CycleStart, options: CycleOptions = {}): CycleResult {
  return finish(plan('cycles', H, point, options, false)(new Pacer(options.signal)).follow());
}

/**
 * {@link cycles} as a cold stream of events, which ends with one `end`. It stops when it is unsubscribed.
 * @example
 * traceCycles(H, hopf, { bounds: [-1, 100] }).pipe(steps()).subscribe(({ t, period }) => console.log(t, period));
 */
export function traceCycles(H: Homotopy, point: CycleStart, options: CycleOptions = {}): Observable<CycleEvent> {
  const branch = plan('traceCycles', H, point, options, true);
  return streamOf((pacer) => branch(pacer).follow(), options.signal);
}
