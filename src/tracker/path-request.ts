import { checkVersion, finiteNumber, isArrayLike, numberBetween, oneOf, readVector } from '../core/arguments.js';
import { isResult, type Point, readPoint } from '../systems/names.js';
import type { Homotopy } from '../systems/system.js';
import type { PathStart } from './events.js';
import type { TrackOptions } from './options.js';

/** Where and in which direction a path first set out, each as x followed by t. */
export interface Departure {
  readonly point: Float64Array;
  readonly direction: Float64Array;
}

/** Where one run starts and what it makes for. */
export interface PathRequest {
  readonly x: Float64Array;
  readonly from: number;
  readonly to: number;
  readonly by: 'parameter' | 'arclength';
  /** Whether t is to rise (1) or fall (−1) at first. By default, towards `to`. */
  readonly heading?: number;
  /** Whether an earlier run ended here, and has reported what lies at the start. */
  readonly resumed?: boolean;
  /** The memory that a kept path may take, if it shares the usual amount with others. */
  readonly keptBytes?: number;
  /** From a checkpoint. */
  readonly direction?: Float64Array;
  /** Whether `direction` gives only the sense of travel and a plane to correct the start in, and not the tangent. */
  readonly approximate?: boolean;
  readonly scale?: Float64Array;
  readonly departure?: Departure;
}

/** A vector that may have been through JSON, where a typed array becomes an object with numbers for keys. */
export function readStoredVector(name: string, value: unknown, length: number): Float64Array {
  const plain = typeof value === 'object' && value !== null && !isArrayLike(value);
  return readVector(name, plain ? Object.values(value) : value, length);
}

export function isPathStart(start: Point | PathStart): start is PathStart {
  return isResult(start) && ('t' in start || 'checkpoint' in start);
}

/** Reads the start of a run, which is a vector or a place to go on from, and the options that say where to go. */
export function readPathRequest(
  start: Point | PathStart,
  options: Pick<TrackOptions, 'from' | 'to' | 'by'>,
  H: Homotopy,
  [low, high]: readonly [number, number],
): PathRequest {
  const resumed = isPathStart(start) ? start : undefined;
  const checkpoint = resumed?.checkpoint;
  if (checkpoint !== undefined) checkVersion('checkpoint', checkpoint);
  const x = readPoint('x0', start, H);
  if (resumed && options.from !== undefined && options.from !== resumed.t) {
    throw new RangeError(`from is ${options.from}, but the path goes on from t = ${resumed.t}. Leave from out.`);
  }
  const from = resumed ? finiteNumber('x0.t', resumed.t) : finiteNumber('from', options.from ?? H.family.from ?? 1);
  const storedEnd = checkpoint ? (checkpoint.to ?? checkpoint.heading * Infinity) : 0;
  const to = numberBetween('to', options.to ?? storedEnd, -Infinity, Infinity);
  const by = oneOf('by', options.by ?? checkpoint?.by ?? 'parameter', ['parameter', 'arclength']);
  if (from < low || from > high) throw new RangeError(`from is ${from}, which is outside bounds [${low}, ${high}].`);
  if (by === 'parameter' && !Number.isFinite(Math.min(Math.max(to, low), high))) {
    throw new RangeError(`to is ${to}, which needs finite bounds or by: 'arclength'.`);
  }
  if (!checkpoint) return { x, from, to, by };
  const vector = (name: string, value: unknown): Float64Array =>
    readStoredVector(`checkpoint.${name}`, value, H.variableCount + 1);
  const { heading, direction, scale, origin } = checkpoint;
  return {
    x,
    from,
    to,
    by,
    resumed: true,
    heading: by === 'arclength' ? oneOf('checkpoint.heading', heading, [1, -1]) : undefined,
    direction: direction && vector('direction', direction),
    scale: direction && vector('scale', scale),
    departure:
      by === 'arclength' && origin
        ? {
            point: vector('origin.point', origin.point),
            direction: vector('origin.direction', origin.direction),
          }
        : undefined,
  };
}
