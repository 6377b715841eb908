import { checkOptions, wrongArgument } from '../core/arguments.js';
import { fixedPointHomotopy, newtonHomotopy } from '../systems/homotopies.js';
import type { ParameterValues } from '../systems/parameters.js';
import { parseHomotopy } from '../systems/parse.js';
import type { Homotopy, Problem, System } from '../systems/system.js';
import type { PathCondition, TrackOptions } from '../tracker/options.js';
import { TRACK_OPTIONS } from '../tracker/settings.js';
import { createCorrector, createPredictor, createStep, type MethodDescription } from './methods.js';

/** A number, with the infinities also as text, since JSON has no other way to write them. */
export type JobNumber = number | 'Infinity' | '-Infinity';

/** An event whose function is text, such as `'x + y = 1'`, in the unknowns, the parameters and t. */
export interface JobEvent extends Omit<PathCondition, 'g'> {
  readonly g: string;
}

/** The options of `track` as plain data. */
export interface JobPathOptions
  extends Pick<
    TrackOptions,
    'from' | 'tolerance' | 'by' | 'detect' | 'stability' | 'maxSteps' | 'maxIterations' | 'keepPath'
  > {
  readonly to?: JobNumber;
  readonly bounds?: readonly [JobNumber, JobNumber];
  readonly at?: readonly number[];
  readonly corrector?: MethodDescription;
  readonly predictor?: MethodDescription;
  readonly step?: number | MethodDescription;
  readonly events?: readonly JobEvent[];
}

/** The homotopies that lead from any start towards a root of a system. */
export type GlobalHomotopy = 'newton' | 'fixed-point';

export const GLOBAL_HOMOTOPIES: Readonly<Record<GlobalHomotopy, (F: System, x0: ArrayLike<number>) => Homotopy>> = {
  newton: newtonHomotopy,
  'fixed-point': fixedPointHomotopy,
};

/** The names that an event's text may use. */
type Names = Pick<Problem, 'variables' | 'parameters'> & { readonly parameter: string };

function numberOf(name: string, value: JobNumber): number {
  // JSON.stringify turns Infinity into null, which must not pass for "no value".
  if (value === null) throw wrongArgument(name, 'a number, "Infinity" or "-Infinity"', value);
  return value === 'Infinity' || value === '-Infinity' ? Number(value) : value;
}

function compileEvent(event: JobEvent, index: number, names: Names): (values: ParameterValues) => PathCondition {
  checkOptions(`events[${index}]`, event, ['g', 'name', 'stop', 'direction']);
  if (typeof event.g !== 'string') throw wrongArgument(`events[${index}].g`, 'an equation as text', event.g);
  const { variables, parameters, parameter } = names;
  const compiled = parseHomotopy([event.g], { variables, parameters, parameter });
  if (compiled.equationCount !== 1) throw wrongArgument(`events[${index}].g`, 'one equation', event.g);
  const out = new Float64Array(1);
  return (values) => {
    const { model } = compiled.withParameters(values);
    const g = (x: Float64Array, t: number): number => {
      model.residual(x, t, out);
      return out[0];
    };
    return { name: event.g, ...event, g };
  };
}

/** Turns plain options into those of `track`, for given values of the parameters. `track` checks what is left. */
export function compilePathOptions(
  options: JobPathOptions,
  names: Names,
  seed?: number | string,
): (values: ParameterValues) => TrackOptions {
  const known = TRACK_OPTIONS.filter((key) => key !== 'signal' && key !== 'iterations');
  checkOptions('A job of paths', options, known);
  const { to, bounds, corrector, predictor, step, events = [], ...plain } = options;
  if (!Array.isArray(events)) throw wrongArgument('events', 'a list', events);
  if (bounds !== undefined && !Array.isArray(bounds)) throw wrongArgument('bounds', '[lo, hi]', bounds);
  const conditions = events.map((event, index) => compileEvent(event, index, names));
  const fixed: TrackOptions = {
    ...plain,
    to: to === undefined ? undefined : numberOf('to', to),
    bounds: bounds?.map((end) => numberOf('Each of bounds', end)) as TrackOptions['bounds'],
    corrector: corrector === undefined ? undefined : createCorrector(corrector, seed),
    predictor: predictor === undefined ? undefined : createPredictor(predictor),
    step: step === undefined ? undefined : createStep(step),
  };
  return (values) => ({ ...fixed, events: conditions.map((condition) => condition(values)) });
}
