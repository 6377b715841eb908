import {
  checkMethod,
  checkOptions,
  describe,
  isArrayLike,
  numberBetween,
  readFlag,
  wrongArgument,
} from '../core/arguments.js';
import type { Pacer } from '../core/pacer.js';
import type { Work } from '../core/work.js';
import type { Corrector } from '../correctors/corrector.js';
import { newton } from '../correctors/index.js';
import type { Point } from '../systems/names.js';
import type { Homotopy } from '../systems/system.js';
import { readTracking } from '../tracker/entry/track.js';
import type { PathEvent, PathResult, PathStart } from '../tracker/events.js';
import { followOnce } from '../tracker/loop/path-tracker.js';
import type { TrackOptions } from '../tracker/options.js';
import { TRACK_OPTIONS } from '../tracker/settings.js';
import { recordSteps, replaySteps } from './same-steps.js';
import { StepCollector } from './step-collector.js';
import type { ComparedRun, CompareOptions, ComparisonEvent } from './types.js';

/** One corrector on one path, ready to run any number of times. */
export interface Entrant {
  readonly label: string;
  /** With `iterations`, each iteration is an event too. */
  follow(pacer: Pacer, iterations: boolean): Work<PathResult, PathEvent>;
}

/** Long enough for V8 to optimize a small problem's code, and short enough not to be waited for. */
const DEFAULT_TIMING_BUDGET: number = 200;

export const COMPARE_OPTIONS: readonly string[] = [
  'correctors',
  'sameSteps',
  'timingBudget',
  ...TRACK_OPTIONS.filter((key) => key !== 'corrector' && key !== 'iterations'),
];

export function readTimingBudget({ timingBudget = DEFAULT_TIMING_BUDGET }: Partial<CompareOptions>): number {
  return numberBetween('timingBudget', timingBudget, 0, Infinity);
}

/** The correctors by label. In a list, the second of a name is "name 2". */
function readCorrectors(correctors: CompareOptions['correctors']): Map<string, Corrector> {
  if (typeof correctors !== 'object' || !correctors || Object.keys(correctors).length === 0) {
    throw wrongArgument(
      'correctors',
      'a list such as [newton()], or an object such as { Newton: newton() }',
      correctors,
    );
  }
  const listed = isArrayLike(correctors);
  const labelled = new Map<string, Corrector>();
  for (const [key, corrector] of Object.entries(correctors)) {
    checkMethod(`correctors[${listed ? key : describe(key)}]`, corrector, 'newton()');
    const name = listed ? String(corrector.name ?? 'corrector') : key;
    let label = name;
    for (let count = 2; labelled.has(label); count++) label = `${name} ${count}`;
    labelled.set(label, corrector);
  }
  return labelled;
}

/** The options that `track` takes too. */
function trackOptionsOf({ correctors, sameSteps, timingBudget, ...shared }: CompareOptions): TrackOptions {
  return shared;
}

/**
 * The run that the others are measured against. It is Newton's, unless no listed corrector factorizes: the problem may
 * then be too large for that.
 */
export function readReference(
  owner: string,
  H: Homotopy,
  x0: Point | PathStart,
  options: CompareOptions,
): ReturnType<typeof readTracking> {
  const listed = [...readCorrectors(options.correctors).values()];
  const corrector = listed.some(({ factorizes }) => factorizes) ? newton() : listed[0];
  return readTracking(owner, H, x0, { ...trackOptionsOf(options), corrector });
}

/** Checks the arguments of one comparison. Returns the work that makes its entrants ready. */
export function readEntrants(
  owner: string,
  H: Homotopy,
  x0: Point | PathStart,
  options: CompareOptions,
): (pacer: Pacer) => Work<Entrant[]> {
  checkOptions(owner, options, COMPARE_OPTIONS);
  const plans = [...readCorrectors(options.correctors)].map(([label, corrector]) => ({
    label,
    ...readTracking(owner, H, x0, { ...trackOptionsOf(options), corrector }),
  }));
  const reference = readFlag('sameSteps', options.sameSteps) ? readReference(owner, H, x0, options) : undefined;
  return function* (pacer): Work<Entrant[]> {
    const recording = reference && (yield* recordSteps(H.model, reference.settings, reference.request, pacer));
    return plans.map(({ label, settings, request }) => ({
      label,
      follow: (pacer, iterations) =>
        recording
          ? replaySteps({ ...settings, iterations }, request, recording, pacer)
          : followOnce(H.model, { ...settings, iterations }, request, pacer, true),
    }));
  };
}

/** One run, with its steps gathered. */
export function* runEntrant(
  { label, follow }: Entrant,
  pacer: Pacer,
  iterations: boolean,
): Work<ComparedRun, ComparisonEvent> {
  const collector = new StepCollector();
  pacer.lap();
  const work = follow(pacer, iterations);
  for (let next = work.next(); ; next = work.next()) {
    if (next.done) return { label, result: next.value, steps: collector.steps };
    const event = next.value;
    if (event) collector.hear(event);
    if (event?.type === 'end') {
      yield { type: 'run', run: { label, result: event.result, steps: collector.steps }, cost: event.cost };
    } else if (event?.type !== 'iteration') yield event && { ...event, label };
  }
}
