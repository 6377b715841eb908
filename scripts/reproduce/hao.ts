import { gradientDescent, newton, parseSystem, stochasticGradientDescent } from 'homotrack';
import { problem } from 'homotrack/problems';
import { countByHao, type Run } from './counting.js';
import { CHAIN, HAO_SIZES, type HaoSeries, MANIFOLD, ORTHOGONAL, SPHERE } from './figures/hao.js';
import { type Cell, countCell, type Extent, meanOver, type Row, randomCell, roundedCell, type Table } from './table.js';

/** Above this size a dense problem gets fewer random runs, and Newton on the manifold is reduced to one unknown. */
const LARGEST_CHEAP: number = 256;
const SEEDS: number = 10;
const SEEDS_WHEN_COSTLY: number = 3;
const QUICK_COLUMNS: number = 2;
/** The one entry of tables 1 to 4 that the counting rule does not give. */
const CHAIN_EXCEPTION: { readonly n: number; readonly count: number } = { n: 16, count: 54 };

function labelOf({ g, method, share }: HaoSeries): string {
  return `${g ? `g = ${g}, ` : ''}${method}${share ? `, s = n/${1 / share}` : ''}`;
}

function haoCell(series: HaoSeries, column: number, run: Run, seeds: number): Cell {
  const printed = series.printed[column];
  if (series.method === 'Newton') return countCell(printed, countByHao(run, newton()));
  if (series.method === 'GD') return roundedCell(printed, countByHao(run, gradientDescent()));
  const batch = run.start.length * (series.share ?? 1);
  return randomCell(
    series,
    column,
    meanOver(seeds, (seed) => countByHao(run, stochasticGradientDescent({ batch, seed }))),
  );
}

/** Newton keeps the unknowns equal, so u = √n·xᵢ obeys one equation with the same norms of step and residual. */
function reducedManifold(n: number, g: HaoSeries['g']): Run {
  const factor = g === 'sin x' ? 'sin(u/r)' : g === 'x^3' ? '(u/r)^3' : '(u/r)';
  const r = Math.sqrt(n);
  return { system: parseSystem(`r*${factor}*(u^2 - 1)`, { parameters: { r } }), start: Float64Array.of(r) };
}

function chainCell(series: HaoSeries, column: number, n: number): Cell {
  const run = problem('hao-chain', { n });
  if (series.method !== 'GD' || n !== CHAIN_EXCEPTION.n) return haoCell(series, column, run, SEEDS);
  const ours = countByHao(run, gradientDescent());
  const reason = `Cause unknown. An independent implementation also counts ${CHAIN_EXCEPTION.count}.`;
  return countCell(series.printed[column], ours, ours === CHAIN_EXCEPTION.count ? reason : undefined);
}

function denseCell(series: HaoSeries, column: number, n: number): Cell {
  const { g, method } = series;
  const costly = n > LARGEST_CHEAP;
  if (g && costly && method === 'Newton') return haoCell(series, column, reducedManifold(n, g), 1);
  const run = g ? problem('hao-manifold', { n, g }) : problem('hao-orthogonal', { n });
  return haoCell(series, column, run, costly ? SEEDS_WHEN_COSTLY : SEEDS);
}

export function* haoTables(extent: Extent): Generator<Table> {
  const sizes = HAO_SIZES.slice(0, extent === 'quick' ? QUICK_COLUMNS : undefined);
  const header = ['method', ...sizes.map((n) => `n = ${n}`)];
  const rowsOf = (table: readonly HaoSeries[], compute: typeof chainCell): Row[] =>
    table.map((series) => ({ label: labelOf(series), cells: sizes.map((n, k) => compute(series, k, n)) }));
  const { system, starts } = problem('hao-sphere');
  yield {
    title: 'Hao, table 1',
    introduction:
      '`hao-sphere`. The paper does not say what its tolerance of 10⁻¹⁰ bounds. Its tables come out under this rule: stop after the first update that is shorter than that, or that was computed from a smaller residual (for SGD, from a smaller sample of it). The rule can stop SGD far from a root, so the library does not use it. Newton needs the pseudoinverse here.',
    header: ['method', ...starts.map((start) => `(${start.join(', ')})`)],
    rows: SPHERE.map((series) => ({
      label: series.method,
      cells: starts.map((start, k) => haoCell(series, k, { system, start }, 1)),
    })),
  };
  yield {
    title: 'Hao, table 2',
    introduction: `\`hao-chain\`. SGD draws s equations, and ours is the mean of ${SEEDS} runs.`,
    header,
    rows: rowsOf(CHAIN, chainCell),
  };
  const runs = `SGD is the mean of ${SEEDS} runs, or of ${SEEDS_WHEN_COSTLY} above n = ${LARGEST_CHEAP}.`;
  yield {
    title: 'Hao, table 3',
    introduction: `\`hao-orthogonal\`, with all singular values 1. ${runs}`,
    header,
    rows: rowsOf(ORTHOGONAL, denseCell),
  };
  yield {
    title: 'Hao, table 4',
    introduction: `\`hao-manifold\`. The paper gives no start; all ones gives its counts. ${runs} Above that size, Newton runs on the equivalent equation in one unknown.`,
    header,
    rows: rowsOf(MANIFOLD, denseCell),
  };
}
