import { adaptiveStep } from '../../../control/adaptive-step.js';
import {
  checkOptions,
  checkVersion,
  describe,
  isArrayLike,
  oneOf,
  readFlag,
  wrongArgument,
} from '../../../core/arguments.js';
import { listNames } from '../../../core/phrases.js';
import { checkSameDomain } from '../../../systems/moving-parameters.js';
import type { Homotopy } from '../../../systems/system.js';
import type { TrackOptions } from '../../../tracker/options.js';
import { readSettings, type Settings, TRACK_OPTIONS } from '../../../tracker/settings.js';
import { readEquilibriumPoint } from '../../normal-form/start-point.js';
import { checkVectorField } from '../../normal-form/vector-field.js';
import { FreedConstant } from '../system/freed-constant.js';
import type { CodimensionTwo, CurveEnd, CurveOptions, CurveResult, CurveSample, CurveStart } from '../types.js';
import { Coordinates } from './coordinates.js';

const OPTIONS: readonly string[] = [
  'parameter',
  ...TRACK_OPTIONS.filter((name) => !['from', 'to', 'by', 'stability'].includes(name)),
];
const KINDS: readonly CodimensionTwo[] = ['cusp', 'bogdanov-takens', 'generalized-hopf', 'zero-hopf', 'double-hopf'];
/** The longest step, as a share of the range: short enough for a line through the steps to look smooth. */
const LONGEST_STEP: number = 0.04;
/** A start this far outside the bounds, as a share of their size, was located on one of them. */
const ON_BOUND: number = 1e-9;

type Bounds = readonly [number, number];

/** What is known of a curve before a run: its start alone, or an earlier result. */
export type KnownCurve = Pick<CurveResult, 'points' | 'samples' | 'path' | 'warnings'> & {
  readonly ends: readonly (CurveSample & Partial<CurveEnd>)[];
};

/** The arguments of a curve, checked and with defaults filled in. */
export interface CurvePlan {
  readonly H: Homotopy;
  readonly coordinates: Coordinates;
  readonly known: KnownCurve;
  /** Of the homotopy's parameter, and of the freed constant. */
  readonly bounds: readonly [Bounds, Bounds];
  readonly wanted: readonly CodimensionTwo[];
  readonly keepPath: boolean;
  /** The tracker's settings for H, whose events read the constants that `constant` holds. */
  settingsFor(constant: FreedConstant): Settings;
}

export function readCurvePlan(owner: string, H: Homotopy, point: CurveStart, options: CurveOptions): CurvePlan {
  checkVectorField(owner, H);
  checkOptions(owner, options, OPTIONS);
  const { parameter, bounds: given = {}, detect = KINDS, keepPath = true, ...shared } = options;
  checkFreed(H, parameter);
  if (!isArrayLike(detect)) throw wrongArgument('detect', 'a list', detect);
  const { coordinates, known } = readStart(owner, H, parameter, point);
  const bounds = readBounds(given, coordinates.names, known.ends);
  const tracking = { ...shared, step: shared.step ?? adaptiveStep({ max: LONGEST_STEP }) } as TrackOptions;
  const settingsFor = ({ parameters }: FreedConstant): Settings =>
    readSettings(owner, tracking, H.model, H, parameters);
  // Wrong options are refused at the call, and not when a stream is subscribed to.
  settingsFor(new FreedConstant(H, parameter));
  const wanted = Array.from(detect, (kind, k) => oneOf(`detect[${k}]`, kind, KINDS));
  return { H, coordinates, known, bounds, wanted, keepPath: readFlag('keepPath', keepPath), settingsFor };
}

function checkFreed(H: Homotopy, name: unknown): void {
  const { names } = H.parameterSet;
  const known = names.length > 0 ? `The constants are: ${listNames(names)}.` : 'The equations have none.';
  if (typeof name !== 'string' || !names.includes(name)) {
    const fault = name === H.parameter ? 'which moves already' : 'which is not one';
    throw new TypeError(`parameter must name a constant to move as well, but is ${describe(name)}, ${fault}. ${known}`);
  }
  const other = H.parameterSet.changed('parameter', { [name]: H.parameters[name] * 2 || 1 });
  if (H.family.resized?.(other)) throw new RangeError(`${name} sets the number of equations, so it cannot move.`);
  checkSameDomain(H, H.parameterSet, other);
}

function readStart(
  owner: string,
  H: Homotopy,
  name: string,
  point: CurveStart,
): Pick<CurvePlan, 'coordinates' | 'known'> {
  if (typeof point === 'object' && point !== null && 'ends' in point) return readEarlier(H, name, point);
  const { kind, t, x, frequency } = readEquilibriumPoint(owner, H, point, ['fold', 'hopf'], 'a fold or a Hopf point');
  const coordinates = new Coordinates(H, name, kind);
  const start = coordinates.read('point', {
    x,
    frequency,
    parameters: { [H.parameter]: t, [name]: H.parameters[name] },
  });
  return { coordinates, known: { ends: [start, start], points: [], samples: [], path: [], warnings: [] } };
}

function readEarlier(H: Homotopy, name: string, earlier: CurveResult): Pick<CurvePlan, 'coordinates' | 'known'> {
  checkVersion('The earlier result', earlier);
  const coordinates = new Coordinates(H, name, oneOf('point.kind', earlier.kind, ['fold', 'hopf'] as const));
  if (String(earlier.parameters) !== String(coordinates.names)) {
    const [was, is] = [earlier.parameters, coordinates.names].map((names) => String(names).replace(',', ' and '));
    throw new TypeError(`The earlier result is a curve in ${was}, so it cannot go on in ${is}.`);
  }
  function list<Item extends CurveSample>(field: string, items: readonly Item[]): Item[] {
    if (!Array.isArray(items)) throw wrongArgument(`point.${field}`, 'a list', items);
    return items.map((item, k) => coordinates.read(`point.${field}[${k}]`, item));
  }
  const ends = list('ends', earlier.ends);
  if (ends.length !== 2) throw wrongArgument('point.ends', 'a list of two', earlier.ends);
  const [points, samples, path] = [
    list('points', earlier.points),
    list('samples', earlier.samples),
    list('path', earlier.path),
  ];
  return { coordinates, known: { ends, points, samples, path, warnings: [...(earlier.warnings ?? [])] } };
}

function readBounds(
  given: unknown,
  names: readonly [string, string],
  starts: readonly CurveSample[],
): [Bounds, Bounds] {
  if (typeof given !== 'object' || given === null || isArrayLike(given)) {
    throw wrongArgument('bounds', `ranges by name, such as { ${names[0]}: [0, 1], ${names[1]}: [0, 1] }`, given);
  }
  const ranges = new Map(Object.entries(given));
  const stray = [...ranges.keys()].find((name) => !names.includes(name));
  if (stray !== undefined) {
    throw new TypeError(
      `bounds names ${describe(stray)}, but only ${names.join(' and ')} move. Bound an unknown with domain.`,
    );
  }
  function read(name: string): Bounds {
    const range: unknown = ranges.get(name) ?? [-Infinity, Infinity];
    const [low, high, extra] = isArrayLike(range) ? Array.from(range) : [];
    if (!(typeof low === 'number' && typeof high === 'number' && low < high && extra === undefined)) {
      throw new RangeError(`bounds.${name} must be [lo, hi] with lo < hi, but is ${JSON.stringify(range)}.`);
    }
    for (const value of starts.map(({ parameters }) => parameters[name])) {
      const slack = ON_BOUND * (high - low < Infinity ? high - low : Math.abs(value));
      if (value < low - slack || value > high + slack)
        throw new RangeError(`The start has ${name} = ${value}, which is outside bounds [${low}, ${high}].`);
    }
    return [low, high];
  }
  return [read(names[0]), read(names[1])];
}
