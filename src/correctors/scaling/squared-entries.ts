import type { Cost } from '../../linalg/cost.js';
import { forEachColumn } from '../../linalg/entries.js';
import { hasRealEntries, type LinearOperator, type StoredJacobian } from '../../linalg/linearization.js';
import { probeWeight } from '../loop/probe.js';
import type { Scales, SquaredEntries } from './equilibration.js';
import { ScaledOperator } from './scaled-operator.js';

/** Random products on each side, which give each norm to about 1/√(2·PROBES) = 14%. */
const PROBES: number = 24;
/** The mean square of a probe's entries, which are uniform in magnitude from ½ to 1. */
const PROBE_VARIANCE: number = 7 / 12;
/** Up to this many columns, one product for each costs less than a few passes of estimates. */
const FEW_COLUMNS: number = 4 * PROBES;

/** A Jacobian's entries: those that it stores, or those of a small one from products, or else estimates. */
export function squaredEntries(jacobian: LinearOperator, cost: Cost): SquaredEntries {
  if (hasRealEntries(jacobian)) return fromValues(jacobian, cost);
  const { rows, columns } = jacobian;
  if (columns > FEW_COLUMNS) return fromProbes(jacobian, cost);
  const values = new Float64Array(rows * columns);
  forEachColumn(jacobian, (j, column): void => {
    for (let i = 0; i < rows; i++) values[i * columns + j] = column[i];
  });
  return fromValues({ values, pattern: undefined }, cost);
}

function fromValues(matrix: Pick<StoredJacobian, 'values' | 'pattern' | 'squaredNorms'>, cost: Cost): SquaredEntries {
  const { values, pattern } = matrix;
  function addTo({ rows: rowSums, columns: columnSums }: Scales, { rows, columns }: Scales): void {
    for (let i = 0, k = 0; i < rows.length; i++) {
      const first = k;
      let sum = 0;
      for (const end = pattern ? pattern.rowStart[i + 1] : k + columns.length; k < end; k++) {
        const j = pattern ? pattern.columnIndex[k] : k - first;
        const entry = rows[i] * values[k] * columns[j];
        sum += entry * entry;
        columnSums[j] += entry * entry;
      }
      rowSums[i] += sum;
    }
    cost.flops += 5 * values.length;
  }
  function writeUnscaled({ rows, columns }: Scales): boolean {
    const written = matrix.squaredNorms?.(rows, columns) ?? false;
    if (written) cost.flops += 4 * values.length;
    return written;
  }
  return { estimated: false, hasColumns: true, addTo, writeUnscaled };
}

/** For v with independent entries of variance 1, (A·v)ᵢ² has the mean ‖row i‖² (Bradley and Murray 2011). */
function fromProbes(jacobian: LinearOperator, cost: Cost): SquaredEntries {
  const hasColumns = jacobian.transposable !== false;
  const short = new Float64Array(jacobian.columns);
  const long = new Float64Array(jacobian.rows);
  let drawn = 0;
  function draw(probe: Float64Array): Float64Array {
    drawn++;
    for (let k = 0; k < probe.length; k++) probe[k] = probeWeight(k, drawn);
    return probe;
  }
  function gather(product: Float64Array, sums: Float64Array): void {
    for (let k = 0; k < sums.length; k++) sums[k] += (product[k] * product[k]) / (PROBES * PROBE_VARIANCE);
    cost.flops += 3 * sums.length;
  }
  function addTo(sums: Scales, scales: Scales): void {
    const scaled = new ScaledOperator(scales, cost);
    scaled.inner = jacobian;
    for (let probe = 0; probe < PROBES; probe++) {
      scaled.apply(draw(short), long);
      gather(long, sums.rows);
      if (!hasColumns) continue;
      scaled.applyTranspose(draw(long), short);
      gather(short, sums.columns);
    }
  }
  return { estimated: true, hasColumns, addTo };
}
