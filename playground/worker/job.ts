import { brief, listNames } from '../../src/core/phrases.js';
import {
  adaptiveStep,
  fixedStep,
  type Homotopy,
  type ParameterValues,
  parseSystem,
  type StepController,
  solve,
  trackPath,
} from '../../src/index.js';
import { type Inputs, PAGE_LIMITS } from '../state/inputs.js';
import type { Outline, Remark } from '../state/messages.js';
import { outlineOf } from './equations.js';
import { FieldError, inField } from './faults.js';
import { readNumber, readStart } from './values.js';
import { warningRemarks } from './wording.js';

interface Range {
  readonly from: number;
  readonly to: number;
  readonly by: 'parameter' | 'arclength';
  readonly bounds: readonly [number, number];
}

/** Inputs that have been checked. */
export interface Job {
  readonly inputs: Inputs;
  readonly H: Homotopy;
  readonly outline: Outline;
  readonly start: ArrayLike<number>;
  /** Says so, if the start is not the one that was given. */
  readonly remarks: readonly Remark[];
  readonly options: Range & { readonly step: StepController; readonly maxSteps: number };
}

function readStep({ stepping, size }: Inputs): StepController {
  if (stepping === 'adaptive' && size.trim() === '') return adaptiveStep();
  const value = readNumber(size);
  if (value <= 0) throw new RangeError('The size of a step must be greater than 0.');
  return stepping === 'fixed' ? fixedStep(value) : adaptiveStep({ max: value });
}

/** Where one curve stands for a diagram, as in a comparison, it sets out towards the further bound. */
function readRange(inputs: Inputs): Range {
  const number = (field: 'from' | 'to' | 'low' | 'high', blank?: number): number =>
    blank !== undefined && inputs[field].trim() === '' ? blank : inField(field, () => readNumber(inputs[field]));
  const from = number('from');
  if (inputs.mode === 'parameter') return { from, to: number('to'), by: 'parameter', bounds: [-Infinity, Infinity] };
  const open = inputs.mode === 'arclength';
  const [low, high] = [number('low', open ? -Infinity : undefined), number('high', open ? Infinity : undefined)];
  if (low >= high) throw new FieldError('high', 'Highest must be greater than Lowest.');
  if (from < low || from > high) throw new FieldError('from', 'From must lie between Lowest and Highest.');
  const further = high - from >= from - low ? high : low;
  return { from, to: open ? number('to', Infinity) : further, by: 'arclength', bounds: [low, high] };
}

function valuesAt(H: Homotopy, t: number): ParameterValues {
  return { ...H.parameters, [H.parameter]: t };
}

/** A slider can leave the start far behind, and that of an .ode file is seldom steady. A solution is then sought. */
function usableStart(
  H: Homotopy,
  given: number[],
  range: Range,
  equations: string,
): { start: ArrayLike<number>; warnings: string[] } {
  const asGiven = { start: given, warnings: [] };
  if (trackPath(H, given, { ...range, maxSteps: 0 }).status !== 'bad-start') return asGiven;
  const { ok, x } = solve(parseSystem(equations, { parameters: valuesAt(H, range.from) }), given);
  if (!ok) return asGiven;
  const place = listNames(H.variables.map((name, j) => `${name} = ${brief(x[j], 6)}`));
  const message = `Start is not near a solution, so one was sought: ${place}. There may be others.`;
  return { start: x, warnings: [message] };
}

/** Checks the inputs. What is wrong is thrown as a `FieldError`. */
export function readJob(H: Homotopy, inputs: Inputs): Job {
  const range = readRange(inputs);
  const given = inField('start', () => readStart(inputs.start, H.variables, valuesAt(H, range.from)));
  const step = inField('size', () => readStep(inputs));
  const maxSteps = Math.min(PAGE_LIMITS.steps, Math.ceil(PAGE_LIMITS.numbers / H.variableCount));
  const { start, warnings } = inField('equations', () => usableStart(H, given.start, range, inputs.equations));
  const remarks = warningRemarks([...given.warnings, ...warnings].map((message) => ({ message })));
  return { inputs, H, outline: outlineOf(H, inputs), start, remarks, options: { ...range, step, maxSteps } };
}
