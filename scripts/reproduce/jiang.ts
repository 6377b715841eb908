import { type Corrector, columnBlockDescent, gradientDescent, scbn, stochasticGradientDescent } from 'homotrack';
import { problem } from 'homotrack/problems';
import { countByResidual } from './counting.js';
import { BROYDEN, JIANG_SIZES, type JiangSeries, TRIDIAGONAL } from './figures/jiang.js';
import { type Cell, type Count, countCell, type Extent, meanOver, type Row, randomCell, type Table } from './table.js';

const TOLERANCE: number = 1e-6;
const LIMIT: number = 200_000;
const SEEDS: number = 10;

function correctorOf({ method, q, alpha }: JiangSeries, seed: number): Corrector {
  if (method === 'GD') return gradientDescent();
  if (method === 'SGD') return stochasticGradientDescent({ batch: q, seed });
  return method === 'SCBN' ? scbn({ block: q, alpha, seed }) : columnBlockDescent({ block: q, seed });
}

function labelOf({ method, q, alpha }: JiangSeries): string {
  return `${method}${q ? `, q = ${q}` : ''}${alpha ? `, α = ${alpha}` : ''}`;
}

function mean(id: 'jiang-broyden' | 'jiang-tridiagonal', series: JiangSeries, n: number, seeds: number): Count {
  const run = problem(id, { n });
  return meanOver(seeds, (seed) => countByResidual(run, correctorOf(series, seed), TOLERANCE, LIMIT));
}

function broydenCell(series: JiangSeries, column: number, n: number): Cell {
  if (series.method === 'GD') return countCell(series.printed[column], mean('jiang-broyden', series, n, 1));
  return randomCell(series, column, mean('jiang-broyden', series, n, SEEDS));
}

function tridiagonalCell(series: JiangSeries, column: number, n: number): Cell {
  const printed = series.printed[column];
  const reason = 'The printed count does not follow from the printed problem.';
  return countCell(printed, mean('jiang-tridiagonal', series, n, 1), printed === null ? undefined : reason);
}

export function* jiangTables(extent: Extent): Generator<Table> {
  const sizes = JIANG_SIZES.slice(0, extent === 'quick' ? 1 : undefined);
  const header = ['method', ...sizes.map((n) => `n = ${n}`)];
  const rowsOf = (table: readonly JiangSeries[], compute: typeof broydenCell): Row[] =>
    table.map((series) => ({ label: labelOf(series), cells: sizes.map((n, k) => compute(series, k, n)) }));
  yield {
    title: 'Jiang et al., table 3.1',
    introduction: `\`jiang-broyden\`, to ‖F‖ ≤ 10⁻⁶, with means of ${SEEDS} runs. Our block methods check the full residual once in n/q iterations, which adds half that many to a mean. SCBN is a reconstruction, and this table is the evidence for it.`,
    header,
    rows: rowsOf(BROYDEN, broydenCell),
  };
  if (extent === 'quick') return;
  yield {
    title: 'Jiang et al., table 3.2',
    introduction:
      '`jiang-tridiagonal`, one run each, with a limit of 200,000 iterations. **This table does not follow from its paper**, and an independent implementation differs from it as ours does: GD needs nearly three times the printed count, SGD reaches the limit, and SCBN diverges. A faulty Jacobian is a likely cause, though unproven: with most of its superdiagonal dropped, that implementation comes within 5% of the printed GD, SGD and SCBN counts, but not of the SCBGD ones.',
    header,
    rows: rowsOf(TRIDIAGONAL, tridiagonalCell),
  };
}
