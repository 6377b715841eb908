import { hasFailed } from '../../compare/outcome.js';
import type { ComparedStep } from '../../compare/types.js';
import type { Cost } from '../../linalg/cost.js';
import type { Axis, ChartPlan, Point, Series } from '../draw/chart.js';
import { INK, lookOf } from '../draw/palette.js';
import { extentOf, LOG_RATIO } from '../draw/scale.js';
import { formatNumber } from '../page/html.js';
import type { ShownRun } from './runs.js';

/** A way to count cost. */
export interface Measure {
  readonly id: string;
  readonly title: string;
  readonly unit: string;
  readonly whole?: boolean;
  of(cost: Cost): number;
}

export const MEASURES: readonly Measure[] = [
  { id: 'iterations', title: 'Iterations', unit: 'corrector iterations', whole: true, of: (cost) => cost.iterations },
  {
    id: 'evaluations',
    title: 'Evaluations',
    unit: 'residuals + Jacobians',
    of: (cost) => cost.residuals + cost.jacobians,
  },
  { id: 'flops', title: 'Flops', unit: 'estimated operations', of: (cost) => cost.flops },
  { id: 'time', title: 'Time', unit: 'milliseconds', of: (cost) => cost.ms },
];

const NO_STEPS: string = 'No step was taken.';

/** The costs of more steps than this would fill a chart in, and one corrector's would hide another's. */
const MOST_STEPS_SHOWN: number = 500;

/** How many neighbouring steps share a point, in a run of this many. */
function groupSize(steps: number): number {
  return Math.max(1, Math.ceil(steps / MOST_STEPS_SHOWN));
}

function groupMeans(line: readonly Point[]): Point[] {
  const size = groupSize(line.length);
  return Array.from({ length: Math.ceil(line.length / size) }, (_, k) => {
    const group = line.slice(k * size, (k + 1) * size);
    return { x: group[group.length >> 1].x, y: group.reduce((sum, { y }) => sum + y, 0) / group.length };
  });
}

function runningSums(values: readonly number[]): number[] {
  let sum = 0;
  return values.map((value) => {
    sum += value;
    return sum;
  });
}

function runsOneWay({ steps }: ShownRun, heading: number): boolean {
  return steps.every(({ t, dt }, k) => !(dt * heading < 0 || (k > 0 && (t - steps[k - 1].t) * heading < 0)));
}

/**
 * The charts of a comparison. Correctors take different steps, so they are lined up by the parameter, or where the
 * path turns back by the distance that the parameter has travelled. The parameter rises to the right, as on a path's chart.
 */
export class ComparisonCharts {
  private readonly along: Axis;
  /** Whether the path runs to the right (1) or to the left (−1) on that axis. */
  private readonly sense: number;
  /** For each run, where each of its steps ends on that axis. */
  private readonly places: number[][];

  constructor(
    private readonly runs: readonly ShownRun[],
    private readonly parameter: string,
  ) {
    const first = runs.find(({ steps }) => steps.length > 0)?.steps[0];
    const heading = first && first.dt < 0 ? -1 : 1;
    const oneWay = runs.every((run) => runsOneWay(run, heading));
    this.along = oneWay
      ? { label: heading < 0 ? `${parameter} (the path runs ←)` : parameter, covers: first && [first.t - first.dt] }
      : { label: `distance travelled in ${parameter}`, covers: [0] };
    this.sense = oneWay ? heading : 1;
    this.places = runs.map(({ steps }) =>
      oneWay ? steps.map(({ t }) => t) : runningSums(steps.map(({ dt }) => Math.abs(dt))),
    );
  }

  /** The cost of each step, and the running total. */
  cost({ id, title, unit, whole, of }: Measure): ChartPlan[] {
    const y: Axis = { label: unit, kind: 'size', whole };
    const each = (steps: readonly ComparedStep[]): number[] => steps.map((step) => of(step.cost));
    const totals = this.lines((steps) => runningSums(each(steps)));
    // A running total always starts small, so only the final ones tell whether a logarithmic axis is needed.
    const { leastPositive, greatest } = extentOf(totals.map(({ lines }) => lines?.[0].at(-1)?.y ?? 0));
    const sums: Axis = greatest > LOG_RATIO * leastPositive ? y : { label: unit, whole, covers: [0] };
    const means = this.lines(each).map((series) => ({ ...series, lines: series.lines?.map(groupMeans) }));
    const size = groupSize(Math.max(0, ...this.runs.map(({ steps }) => steps.length)));
    const perStep = `${title} per step${size > 1 ? ` (means of up to ${size})` : ''}`;
    const common = { x: this.along, y, empty: NO_STEPS };
    return [
      { ...common, id: `${id}-per-step`, title: perStep, series: means },
      { ...common, id: `${id}-cumulative`, title: `${title}, cumulative`, y: sums, series: totals },
    ];
  }

  /** The residual by iteration, in each corrector's step nearest to `at`, or to the middle of the longest run. */
  convergence(at?: number): ChartPlan {
    const span = (places: number[]): number => Math.abs((places.at(-1) ?? 0) - (this.along.covers?.[0] ?? 0));
    const reach = Math.max(0, ...this.places.map(span).filter(Number.isFinite));
    const middle = (this.along.covers?.[0] ?? 0) + (this.sense * reach) / 2;
    const series = this.runs.map(({ label, steps }, r): Series => {
      // Unless a place is asked for, a step whose prediction needed no correcting shows nothing worth seeing.
      const distance = ({ t, convergence }: ComparedStep, k: number): number =>
        at === undefined
          ? Math.abs(this.places[r][k] - middle) + (convergence.length > 1 ? 0 : reach)
          : Math.abs(t - at);
      const step =
        steps[steps.reduce((best, one, k) => (distance(one, k) < distance(steps[best], best) ? k : best), 0)];
      return {
        name: step ? `${label}, ${this.parameter} = ${formatNumber(step.t, 3)}` : `${label} (no step)`,
        look: lookOf(r),
        lines: [step?.convergence.map(({ index, residual }) => ({ x: index, y: residual })) ?? []],
      };
    });
    return {
      id: 'convergence',
      title: 'Convergence within one step',
      x: { label: 'iteration', kind: 'size', whole: true },
      y: { label: 'residual ‖H‖', kind: 'log' },
      series,
      empty: NO_STEPS,
    };
  }

  /** The size of each step, and of each rejected attempt at the place where it set out. */
  stepSizes(): ChartPlan {
    const rejected = this.runs.map(({ label, steps }, r): Series => {
      const markers = steps.flatMap(({ rejections }, k) =>
        rejections.map(({ dt, reason }) => ({
          x: this.places[r][k - 1] ?? this.along.covers?.[0],
          y: Math.abs(dt),
          tip: `${label}: ${reason}`,
        })),
      );
      return { look: { colour: lookOf(r).colour, shape: 'times', radius: 4 }, markers };
    });
    const key: Series = { name: 'rejected attempt', look: { colour: INK, shape: 'times', radius: 4 } };
    const any = rejected.some(({ markers }) => markers?.length);
    return {
      id: 'step-sizes',
      title: 'Step sizes and rejections',
      x: this.along,
      y: { label: `|Δ${this.parameter}|`, kind: 'size' },
      series: [...this.lines((steps) => steps.map(({ dt }) => Math.abs(dt))), ...rejected, ...(any ? [key] : [])],
      empty: NO_STEPS,
    };
  }

  /** A line for each run. A failed run says so in the legend, as its lower total is no merit. */
  private lines(heights: (steps: readonly ComparedStep[]) => number[]): Series[] {
    return this.runs.map(({ label, steps, result }, r) => ({
      name: hasFailed(result) ? `${label} (${result.status})` : label,
      look: lookOf(r),
      lines: [heights(steps).map((y, k): Point => ({ x: this.places[r][k], y }))],
    }));
  }
}
