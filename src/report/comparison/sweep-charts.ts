import { byCorrector, growthExponent, type SweptCorrector } from '../../compare/by-corrector.js';
import { hasFailed } from '../../compare/outcome.js';
import type { ComparisonSweep } from '../../compare/types.js';
import type { Axis, ChartPlan, Series } from '../draw/chart.js';
import { lookOf } from '../draw/palette.js';
import { MEASURES } from './charts.js';

/** The measures whose growth with n the legend gives. */
const GROWING: Readonly<Record<string, 'flops' | 'ms'>> = { flops: 'flops', time: 'ms' };

/** Each measure of cost against the number of unknowns, or against the error at the end. Failed runs are left out. */
export function sweepCharts(sweep: ComparisonSweep): ChartPlan[] {
  const correctors = byCorrector(sweep);
  const sized = sweep.over === 'size';
  // Without a reference end there are no errors, and the tolerance is all that is known of the precision.
  const byError = correctors.some(({ runs }) => runs.some(({ error }) => error !== undefined));
  const against = sized ? 'n' : byError ? 'error' : 'tolerance';
  const x: Axis = { label: byError ? 'relative error at the end' : against, kind: 'log' };
  const nameOf = (corrector: SweptCorrector, measure: string): string => {
    const failures = corrector.runs.filter(({ result }) => hasFailed(result)).length;
    const exponent = sized && GROWING[measure] ? growthExponent(corrector, GROWING[measure]) : undefined;
    const growth = exponent === undefined ? '' : ` ~ n^${exponent.toFixed(1)}`;
    return `${corrector.label}${growth}${failures > 0 ? ` (${failures} failed)` : ''}`;
  };
  return MEASURES.toReversed().map(({ id, title, unit, whole, of }) => ({
    id: `${id}-by-${sized ? 'size' : 'precision'}`,
    title: `${title} against ${against}`,
    x,
    y: { label: unit, whole, kind: sized && GROWING[id] ? 'log' : 'size' },
    series: correctors.map((corrector, place): Series => {
      const line = corrector.runs.flatMap(({ value, error, result }) => {
        const at = byError ? error : value;
        return at === undefined || hasFailed(result) ? [] : { x: at, y: of(result.cost) };
      });
      return { name: nameOf(corrector, id), look: lookOf(place), lines: [line] };
    }),
    empty: 'No run finished.',
  }));
}
