import type { Observable } from 'rxjs';
import { createCorrector } from '../../src/batch/methods.js';
import { listNames } from '../../src/core/phrases.js';
import {
  adaptiveStep,
  type Detectable,
  type DiagramEvent,
  fixedStep,
  type Homotopy,
  type PathEvent,
  parseHomotopy,
  type StepController,
  traceDiagram,
  track,
} from '../../src/index.js';
import { FieldError, type Fields, inField } from './fields.js';
import { readAssignments, readNumber, readStart } from './values.js';

/** A checked form: a cold stream for each corrector. */
export interface Job {
  readonly homotopy: Homotopy;
  readonly streams: readonly { readonly name: string; readonly events: Observable<PathEvent | DiagramEvent> }[];
}

/** A stream cannot pause inside an eigenvalue computation, and a larger one would make Stop wait. */
const MOST_FOR_STABILITY: number = 100;
/** The page keeps every step. These bound its memory: the steps of a path, and the numbers in all paths. */
const MOST_STEPS: number = 100_000;
const MOST_NUMBERS: number = 3e7;

/**
 * The unknowns in the order that the user means, since stability pairs the kth equation with the kth unknown: as the
 * start names them, or else x1, x2, … by number, or else as they first appear.
 */
function inOrder(variables: readonly string[], start: string): readonly string[] {
  const named = [...new Set(start.match(/[^\s,;=]+(?=\s*=)/g))];
  if (named.length === variables.length && named.every((name) => variables.includes(name))) return named;
  const stems = new Set(variables.map((name) => name.replace(/\d+/, '#')));
  return stems.size === 1 ? variables.toSorted(new Intl.Collator('en', { numeric: true }).compare) : variables;
}

export function readHomotopy({ equations, parameter, constants, start }: Fields): Homotopy {
  const parameters = inField('constants', () => Object.fromEntries(readAssignments(constants)));
  const name = parameter.trim() || 't';
  try {
    const homotopy = parseHomotopy(equations, { parameter: name, parameters });
    const variables = inOrder(homotopy.variables, start);
    if (String(variables) === String(homotopy.variables)) return homotopy;
    return parseHomotopy(equations, { parameter: name, parameters, variables });
  } catch (error) {
    // A ParseError has a place in the text. Any other is about a name that was declared.
    const { message, line } = error as Error & { line?: number };
    const declared = message.includes(`"${name}"`) ? 'parameter' : 'constants';
    throw new FieldError(line === undefined ? declared : 'equations', message, error);
  }
}

function readStep({ stepping, size }: Fields): StepController {
  if (stepping === 'adaptive' && size.trim() === '') return adaptiveStep();
  const value = readNumber(size);
  if (value <= 0) throw new RangeError('The size of a step must be greater than 0.');
  return stepping === 'fixed' ? fixedStep(value) : adaptiveStep({ max: value });
}

function readRange(fields: Fields): { from: number; to: number; bounds: [number, number] } {
  const number = (field: 'from' | 'to' | 'low' | 'high', blank?: number): number =>
    blank !== undefined && fields[field].trim() === '' ? blank : inField(field, () => readNumber(fields[field]));
  const from = number('from');
  if (fields.mode === 'parameter') return { from, to: number('to'), bounds: [-Infinity, Infinity] };
  const open = fields.mode === 'arclength';
  const to = open ? number('to', Infinity) : Infinity;
  const [low, high] = [number('low', open ? -Infinity : undefined), number('high', open ? Infinity : undefined)];
  if (low >= high) throw new FieldError('high', 'Highest must be greater than Lowest.');
  if (from < low || from > high) throw new FieldError('from', 'From must lie between Lowest and Highest.');
  return { from, to, bounds: [low, high] };
}

/** Checks the form. What is wrong is thrown as a `FieldError`. */
export function readJob(fields: Fields): Job {
  const homotopy = readHomotopy(fields);
  const { variables, variableCount, equationCount } = homotopy;
  if (variableCount > equationCount) {
    throw new FieldError(
      'equations',
      `There are more unknowns (${listNames(variables)}) than equations. Name the one that moves under Parameter, and give the fixed ones under Constants.`,
    );
  }
  const start = inField('start', () => readStart(fields.start, variables));
  const { from, to, bounds } = readRange(fields);
  const step = inField('size', () => readStep(fields));
  const { mode, stability, correctors } = fields;
  if (stability && (variableCount > MOST_FOR_STABILITY || variableCount !== equationCount)) {
    const needs = `as many equations as unknowns, and in the playground at most ${MOST_FOR_STABILITY}`;
    throw new FieldError('stability', `Stability needs ${needs}.`);
  }
  if (correctors.length === 0) throw new FieldError('correctors', 'Choose at least one corrector.');
  const detect: Detectable[] = fields.detect ? ['fold', 'branch'] : [];
  if (stability) detect.push('hopf');
  const maxSteps = Math.min(MOST_STEPS, Math.ceil(MOST_NUMBERS / variableCount / correctors.length));
  const streams = correctors.map((name) => {
    const corrector = createCorrector(name);
    const options = { from, bounds, step, detect, stability, maxSteps, corrector, iterations: true };
    const events = inField('equations', () =>
      mode === 'diagram'
        ? traceDiagram(homotopy, start, options)
        : track(homotopy, start, { ...options, to, by: mode }),
    );
    return { name, events };
  });
  return { homotopy, streams };
}
