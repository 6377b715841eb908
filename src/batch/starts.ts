import { checkOptions, isArrayLike, oneOf, readVector, wholeNumber, wrongArgument } from '../core/arguments.js';
import { grouped } from '../core/phrases.js';
import { seededRandom } from '../linalg/random.js';
import { readPoint } from '../systems/names.js';
import type { ParameterValues } from '../systems/parameters.js';
import type { Problem } from '../systems/system.js';
import type { JobStart, JobStartRange, PathsJob } from './job.js';

/** Every result is held in memory, at about a kilobyte each. */
const MAX_STARTS: number = 1_000_000;

/** A checked start, with a value for every parameter. */
export interface Start {
  readonly x: Float64Array;
  readonly parameters: ParameterValues;
}

/** A job's starts. Each depends on its index alone, so any worker can make any of them. */
export interface Starts {
  readonly count: number;
  at(index: number): Start;
}

function readStart(name: string, start: JobStart, problem: Problem): Start {
  if (typeof start !== 'object' || start === null || isArrayLike(start)) {
    return { x: readVector(name, start, problem.variableCount), parameters: { ...problem.parameters } };
  }
  checkOptions(name, start, ['x', 'parameters']);
  const { x, parameters = {} } = start as Exclude<JobStart, readonly number[]>;
  return {
    x: readPoint(`${name}.x`, x, problem),
    parameters: problem.parameterSet.changed(`${name}.parameters`, parameters).named,
  };
}

function readRange(range: JobStartRange, problem: Problem, seed: number | string): Starts {
  checkOptions('starts', range, ['from', 'to', 'count', 'spacing']);
  const from = readStart('starts.from', range.from, problem);
  const to = readStart('starts.to', range.to, problem);
  const count = wholeNumber('starts.count', range.count, 1);
  const spacing = oneOf('starts.spacing', range.spacing ?? 'line', ['line', 'random']);
  return {
    count,
    at(index: number): Start {
      const share = spacing === 'random' ? seededRandom(`${seed} ${index}`) : () => index / Math.max(count - 1, 1);
      const between = (a: number, b: number): number => {
        const weight = share();
        return a === b ? a : (1 - weight) * a + weight * b;
      };
      const x = from.x.map((value, j) => between(value, to.x[j]));
      const values = Object.entries(from.parameters).map(([key, value]) => [key, between(value, to.parameters[key])]);
      return { x, parameters: Object.fromEntries(values) };
    },
  };
}

function readList(list: readonly JobStart[], problem: Problem): Starts {
  if (list.length === 0) throw new RangeError('starts is empty. Give at least one start.');
  const starts = Array.from(list, (start, index) => readStart(`starts[${index}]`, start, problem));
  return { count: starts.length, at: (index) => starts[index] };
}

export function readStarts({ starts, seed = 0 }: PathsJob, problem: Problem): Starts {
  if (typeof starts !== 'object' || starts === null) {
    throw wrongArgument('starts', 'a list of starts, or a range { from, to, count }', starts);
  }
  const read = Array.isArray(starts) ? readList(starts, problem) : readRange(starts as JobStartRange, problem, seed);
  if (read.count <= MAX_STARTS) return read;
  const limit = grouped(MAX_STARTS);
  throw new RangeError(`A job takes up to ${limit} starts, but this one has ${read.count}. Split it.`);
}
