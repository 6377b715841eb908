import { checkOptions, wrongArgument } from '../core/arguments.js';
import { fixedPointHomotopy, newtonHomotopy } from '../systems/homotopies.js';
import type { Homotopy, System } from '../systems/system.js';
import type { TextCondition, TrackOptions } from '../tracker/options.js';
import { TRACK_OPTIONS } from '../tracker/settings.js';
import { createCorrector, createPredictor, createStep, type MethodDescription } from './methods.js';

/** A number, with the infinities also as text, since JSON has no other way to write them. */
export type JobNumber = number | 'Infinity' | '-Infinity';

/** An event whose function is text, such as `'x + y = 1'`, in the unknowns, the parameters and t. */
export interface JobEvent extends TextCondition {}

/** The options of `track` as plain data. */
export interface JobPathOptions
  extends Pick<
    TrackOptions,
    'from' | 'tolerance' | 'by' | 'domain' | 'detect' | 'stability' | 'maxSteps' | 'maxIterations' | 'keepPath'
  > {
  readonly to?: JobNumber;
  readonly bounds?: readonly [JobNumber, JobNumber];
  readonly at?: readonly number[];
  readonly corrector?: MethodDescription;
  readonly predictor?: MethodDescription;
  readonly step?: number | MethodDescription;
  readonly events?: readonly (JobEvent | string)[];
}

/** The homotopies that lead from any start towards a root of a system. */
export type GlobalHomotopy = 'newton' | 'fixed-point';

export const GLOBAL_HOMOTOPIES: Readonly<Record<GlobalHomotopy, (F: System, x0: ArrayLike<number>) => Homotopy>> = {
  newton: newtonHomotopy,
  'fixed-point': fixedPointHomotopy,
};

function numberOf(name: string, value: JobNumber): number {
  // JSON.stringify turns Infinity into null, which must not pass for "no value".
  if (value === null) throw wrongArgument(name, 'a number, "Infinity" or "-Infinity"', value);
  return value === 'Infinity' || value === '-Infinity' ? Number(value) : value;
}

/** Turns plain options into those of `track`, which checks what is left. */
export function compilePathOptions(options: JobPathOptions, seed?: number | string): TrackOptions {
  const known = TRACK_OPTIONS.filter((key) => key !== 'signal' && key !== 'iterations');
  checkOptions('A job of paths', options, known);
  const { to, bounds, corrector, predictor, step, ...plain } = options;
  const { events = [] } = plain;
  if (!Array.isArray(events)) throw wrongArgument('events', 'a list', events);
  for (const [index, event] of events.entries()) {
    if (typeof (event?.g ?? event) !== 'string')
      throw wrongArgument(`events[${index}].g`, 'an equation as text', event?.g);
  }
  if (bounds !== undefined && !Array.isArray(bounds)) throw wrongArgument('bounds', '[lo, hi]', bounds);
  return {
    ...plain,
    to: to === undefined ? undefined : numberOf('to', to),
    bounds: bounds?.map((end) => numberOf('Each of bounds', end)) as TrackOptions['bounds'],
    corrector: corrector === undefined ? undefined : createCorrector(corrector, seed),
    predictor: predictor === undefined ? undefined : createPredictor(predictor),
    step: step === undefined ? undefined : createStep(step),
  };
}
