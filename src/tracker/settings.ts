import { adaptiveStep } from '../control/adaptive-step.js';
import type { StepController } from '../control/controller.js';
import { readStep } from '../control/step-control.js';
import {
  checkMethod,
  checkOptions,
  checkSignal,
  isArrayLike,
  oneOf,
  readFlag,
  readTolerance,
  readVector,
  wholeNumber,
  wrongArgument,
} from '../core/arguments.js';
import type { Corrector } from '../correctors/corrector.js';
import { newton } from '../correctors/newton/newton.js';
import { hermite } from '../predictors/hermite.js';
import type { Predictor } from '../predictors/predictor.js';
import { secant } from '../predictors/secant.js';
import { type Box, readDomain } from '../systems/domain.js';
import type { Model } from '../systems/model.js';
import type { ParameterSet } from '../systems/parameters.js';
import type { Homotopy } from '../systems/system.js';
import type { Detectable, PathCondition, TextCondition, TrackOptions } from './options.js';
import { checkRates } from './rates.js';

/** The options that hold for every run of a tracker, checked and with defaults filled in. */
export interface Settings {
  /** The name of t in messages. */
  readonly parameter: string;
  /** What the user wrote, if the model's unknowns are that homotopy's. */
  readonly source: Homotopy | undefined;
  readonly corrector: Corrector;
  readonly predictor: Predictor;
  readonly step: StepController;
  readonly tolerance: number | undefined;
  readonly bounds: readonly [number, number];
  /** The bounds on the unknowns, for the present values of the parameters. */
  readonly domain: (() => Box | undefined) | undefined;
  readonly detect: readonly Detectable[];
  readonly stability: boolean;
  readonly events: readonly PathCondition[];
  /** Ascending and distinct. */
  readonly at: readonly number[] | undefined;
  readonly maxSteps: number;
  readonly maxIterations: number | undefined;
  readonly keepPath: boolean;
  readonly iterations: boolean;
  /** Whether each tangent must come from its own point's Jacobian, by a sharp solve, as locating points needs. */
  readonly exactTangents: boolean;
  /** Whether each point must be sharper than a loose tolerance gives, as the signs of eigenvalues need. */
  readonly exactPoints: boolean;
}

export const TRACK_OPTIONS: readonly (keyof TrackOptions)[] = [
  'from',
  'to',
  'corrector',
  'predictor',
  'step',
  'tolerance',
  'by',
  'bounds',
  'domain',
  'detect',
  'stability',
  'events',
  'at',
  'maxSteps',
  'maxIterations',
  'keepPath',
  'iterations',
  'signal',
];

/** `source` is the homotopy that the model came from, if a user made it, and `parameters` what the model is bound to. */
export function readSettings(
  owner: string,
  options: TrackOptions,
  model: Model,
  source?: Homotopy,
  parameters: ParameterSet | undefined = source?.parameterSet,
): Settings {
  checkOptions(owner, options, TRACK_OPTIONS);
  checkSignal(options.signal);
  const { corrector = newton(), tolerance, maxIterations, at } = options;
  checkMethod('corrector', corrector, 'newton()');
  const step = readStep(options.step ?? adaptiveStep());
  const { predictor = corrector.factorizes || step.adaptive ? hermite() : secant() } = options;
  checkMethod('predictor', predictor, 'secant()');
  const detect = readList('detect', options.detect).map((kind, k) =>
    oneOf<Detectable>(`detect[${k}]`, kind, ['fold', 'branch', 'hopf']),
  );
  const stability = readFlag('stability', options.stability);
  const settings: Settings = {
    parameter: source?.parameter ?? 't',
    source: source?.variableCount === model.variables ? source : undefined,
    corrector,
    predictor,
    step,
    tolerance: readTolerance(tolerance),
    bounds: readBounds(options.bounds),
    domain: source && parameters && readPathDomain(source, parameters, options.domain),
    detect,
    stability,
    exactTangents: detect.length > 0,
    exactPoints: stability || detect.includes('hopf'),
    events: readList('events', options.events).map((event, index) => readCondition(event, index, source, parameters)),
    at: at === undefined ? undefined : [...new Set(readVector('at', at, readList('at', at).length).sort())],
    maxSteps: wholeNumber('maxSteps', options.maxSteps ?? (step.adaptive ? 1e4 : 1e6), 0),
    maxIterations: maxIterations === undefined ? undefined : wholeNumber('maxIterations', maxIterations, 0),
    keepPath: readFlag('keepPath', options.keepPath),
    iterations: readFlag('iterations', options.iterations),
  };
  checkFit(settings, options.by === 'arclength', model, source);
  return settings;
}

function readList(name: string, value: unknown): unknown[] {
  if (value === undefined) return [];
  if (!isArrayLike(value)) throw wrongArgument(name, 'a list', value);
  return Array.from(value);
}

function readBounds(bounds: unknown): [number, number] {
  if (bounds === undefined) return [-Infinity, Infinity];
  const [low, high, extra] = readList('bounds', bounds);
  if (typeof low === 'number' && typeof high === 'number' && low < high && extra === undefined) return [low, high];
  throw new RangeError(`bounds must be [lo, hi] with lo < hi, but is [${readList('bounds', bounds).join(', ')}].`);
}

function readPathDomain(H: Homotopy, parameters: ParameterSet, domain: unknown): Settings['domain'] {
  const unknowns = {
    get variables(): readonly string[] {
      return H.variables;
    },
    statedDomain: (): Box | undefined => H.family.domain?.(parameters),
  };
  let box = readDomain(unknowns, domain);
  let { revision } = parameters;
  if (!box) return undefined;
  return () => {
    if (revision !== parameters.revision) box = readDomain(unknowns, domain);
    revision = parameters.revision;
    return box;
  };
}

function readCondition(given: unknown, index: number, H?: Homotopy, parameters?: ParameterSet): PathCondition {
  const owner = `events[${index}]`;
  const condition = (typeof given === 'function' || typeof given === 'string' ? { g: given } : given) as
    | PathCondition
    | TextCondition;
  checkOptions(owner, condition, ['g', 'name', 'stop', 'direction']);
  const { g: stated, name = typeof stated === 'string' ? stated : String(index), direction } = condition;
  const g =
    typeof stated === 'string' && H && parameters ? (H.family.condition?.(stated, H, parameters) ?? stated) : stated;
  if (typeof g !== 'function')
    throw wrongArgument(
      `${owner}.g`,
      H?.family.condition ? 'a function or an equation' : 'a function, as the equations are',
      g,
    );
  if (typeof name !== 'string') throw wrongArgument(`${owner}.name`, 'a string', name);
  if (direction !== undefined) oneOf(`${owner}.direction`, direction, [1, -1]);
  return { g, name, direction, stop: readFlag(`${owner}.stop`, condition.stop) };
}

function checkFit(
  { detect, stability }: Settings,
  byArclength: boolean,
  model: Model,
  source: Homotopy | undefined,
): void {
  const shape = `the homotopy has ${model.equations} equations in ${model.variables} unknowns`;
  if ((byArclength || detect.length > 0) && model.equations < model.variables) {
    throw new RangeError(
      `${byArclength ? "by: 'arclength'" : 'detect'} needs a curve, but ${shape}, so its solutions form a surface.`,
    );
  }
  if (stability || detect.includes('hopf'))
    checkRates(stability ? 'stability' : "detect: ['hopf']", shape, model, source);
}
