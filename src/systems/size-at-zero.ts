/** The steps that are tried: from 10⁻²⁴ up to 10⁸. */
const FINEST: number = 1e-24;
const RUNG: number = 100;
const RUNGS: number = 17;
/** A change of slope in this range is above the rounding of a good difference, and still of first order. */
const LEAST_BEND: number = 1e-7;
const MOST_BEND: number = 0.1;

/** An unknown that is 0, and the equations that it enters and that are exactly 0 too. */
export interface ZeroColumn {
  readonly index: number;
  readonly rows: readonly number[];
}

/**
 * Finds the sizes of unknowns that have only ever been 0, as on a trivial branch, from their slopes over ever wider
 * steps. Slopes can agree falsely at both ends: where rounding swallows a term, and where a term saturates. Only true
 * curvature makes their difference grow steadily with the step, and it reaches 1 at about the unknown's size.
 * The columns must share no row. A size is 0 where no curvature shows.
 */
export function sizesAtZero(
  columns: readonly ZeroColumn[],
  x: Float64Array,
  evaluate: (point: Float64Array) => Float64Array,
): number[] {
  const point = x.slice();
  const searches = columns.map((column) => ({ ...column, size: 0, slopes: [] as number[], bends: [] as number[] }));
  for (let rung = 0, step = FINEST; rung < RUNGS && searches.some(({ size }) => size === 0); rung++, step *= RUNG) {
    for (const { index, size } of searches) point[index] = size === 0 ? step : 0;
    const value = evaluate(point);
    for (const search of searches.filter(({ size }) => size === 0)) {
      const slopes = search.rows.map((i) => value[i] / step);
      search.bends.push(
        slopes.reduce((most, slope, k) => Math.max(most, Math.abs(1 - search.slopes[k] / slope) || 0), 0),
      );
      search.slopes = slopes;
      const [before, bend, after] = search.bends.slice(-3);
      const steady = bend > 0.3 * RUNG * before && after > 5 * bend;
      if (steady && bend > LEAST_BEND && bend < MOST_BEND) search.size = step / RUNG / bend;
    }
  }
  return searches.map(({ size }) => size);
}
