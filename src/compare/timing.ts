import type { Pacer } from '../core/pacer.js';
import { silently, type Work } from '../core/work.js';
import { type Entrant, runEntrant } from './entrants.js';
import type { ComparedRun } from './types.js';

/** Warming up takes some tens of milliseconds, so a run of more than this many is timed well enough by itself. */
const LONG_RUN: number = 500;
/** Cold repeats can use up a budget, so a run gets this many anyway, while together they make no long run. */
const LEAST_REPEATS: number = 4;
/** More repeats of a tiny problem would only use up the budget. */
const MOST_REPEATS: number = 300;
/** On a busy machine repeats are slow and the more needed, so they may take this many times their budget. */
const MOST_OVERRUN: number = 4;

/** A first run's time at the pace of its median step, which leaves out what it paid once to compile its code. */
function warmEstimate({ result: { cost }, steps }: ComparedRun): number {
  const paces = steps.map((step) => step.cost.ms / step.cost.flops).filter(Number.isFinite);
  const pace = median(paces);
  return pace === undefined ? cost.ms : Math.min(cost.ms, pace * cost.flops);
}

function median(values: readonly number[]): number | undefined {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The times of one entrant's runs. */
class Stopwatch {
  /** The milliseconds that went into repeats. */
  spent: number = 0;
  private readonly times: number[];
  private readonly expected: number;
  private fastest: ComparedRun;

  constructor(
    readonly entrant: Entrant,
    private readonly first: ComparedRun,
  ) {
    this.times = [first.result.cost.ms];
    this.expected = warmEstimate(first);
    this.fastest = first;
  }

  wantsRepeat(budget: number): boolean {
    const { length } = this.times;
    if (length === 1) return budget > 0 && this.expected <= Math.max(budget, LONG_RUN);
    const { ms } = this.fastest.result.cost;
    if (length <= LEAST_REPEATS && length * ms <= LONG_RUN) return true;
    return length <= MOST_REPEATS && length * ms <= budget && this.spent + ms <= MOST_OVERRUN * budget;
  }

  record(run: ComparedRun): void {
    const { ms } = run.result.cost;
    this.spent += ms;
    this.times.push(ms);
    if (ms < this.fastest.result.cost.ms) this.fastest = run;
  }

  /**
   * The first run's counts with the fastest one's times. Noise only ever adds time, so the least is the steadiest
   * estimate (Chen and Revels, 2016). The spread is taken from the later half of the runs, which are warm.
   */
  timed(): ComparedRun {
    const { first, fastest, times } = this;
    const { ms } = fastest.result.cost;
    const typical = median(times.slice((times.length - 1) >> 1)) ?? ms;
    const measured = times.length > 1 && ms > 0;
    // A user's function with a state of its own can make a repeat take other steps.
    const alike = fastest.steps.length === first.steps.length;
    const steps = first.steps.map((step, k) => {
      const share = alike ? fastest.steps[k].cost.ms : (step.cost.ms * ms) / first.result.cost.ms;
      return { ...step, cost: { ...step.cost, ms: share } };
    });
    return {
      ...first,
      result: { ...first.result, cost: { ...first.result.cost, ms } },
      steps,
      timing: { runs: times.length, ...(measured && { spread: typical / ms - 1 }) },
    };
  }
}

/**
 * Repeats the runs, for `budget` milliseconds each, and returns them with steadier times. The turn goes to the one that
 * has had least time, so that all share alike in the warm-up of the code and in any change in the machine's load.
 */
export function* retime(
  entrants: readonly Entrant[],
  runs: readonly ComparedRun[],
  budget: number,
  pacer: Pacer,
): Work<ComparedRun[]> {
  const watches = runs.map((run, k) => new Stopwatch(entrants[k], run));
  while (!pacer.aborted) {
    const waiting = watches.filter((watch) => watch.wantsRepeat(budget));
    if (waiting.length === 0) break;
    const next = waiting.reduce((least, watch) => (watch.spent < least.spent ? watch : least));
    const run = yield* silently(runEntrant(next.entrant, pacer, false));
    if (run.result.status !== 'cancelled') next.record(run);
  }
  return watches.map((watch) => watch.timed());
}

/** A short run that was timed once shows mostly how cold its code was. */
export function isTimed({ timing, result }: ComparedRun): boolean {
  return timing?.spread !== undefined || result.cost.ms > LONG_RUN;
}
