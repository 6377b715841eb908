import * as Plot from '@observablehq/plot';
import { solve } from 'homotrack';
import { problem, problems } from 'homotrack/problems';
import { parseHTML } from 'linkedom';
import { CONTESTANTS, type Contestant } from './correctors.js';
import type { Run } from './counting.js';
import { markdownTable } from './markdown.js';

/** Even and square, so that every sized problem has it. */
const SIZE: number = 16;
const TOLERANCE: number = 1e-8;
const LIMIT: number = 10_000;
const LARGEST_RATIO: number = 1e4;
const TABULATED_RATIOS: readonly number[] = [1, 2, 10, 100];
const PANEL: { readonly width: number; readonly height: number } = { width: 760, height: 250 };
const LEGEND: { readonly width: number; readonly line: number } = { width: 230, line: 20 };
/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS: readonly string[] = [
  '#000000',
  '#e69f00',
  '#56b4e9',
  '#009e73',
  '#999999',
  '#0072b2',
  '#d55e00',
  '#cc79a7',
];

/** For each method, its cost on each run as a multiple of the least on that run. A failure costs Infinity. */
export function performanceRatios(costs: readonly (readonly number[])[]): number[][] {
  const least = costs[0].map((_, run) => Math.min(...costs.map((method) => method[run])));
  return costs.map((method) => method.map((cost, run) => (cost === Infinity ? Infinity : cost / least[run])));
}

/** Dolan and Moré's profile (2002): the share of the runs solved within a factor of the best. */
export function shareWithin(ratios: readonly number[], factor: number): number {
  return ratios.filter((ratio) => ratio <= factor && ratio < Infinity).length / ratios.length;
}

function allRuns(): Run[] {
  return problems.flatMap(({ id, defaults }) => {
    const built = problem(id, (defaults.n ?? 0) > SIZE ? { n: SIZE } : {});
    return built.kind === 'system' ? built.starts.map((start) => ({ system: built.system, start })) : [];
  });
}

function flopsOf({ corrector }: Contestant, { system, start }: Run): number {
  const { ok, cost } = solve(system, start, { corrector, tolerance: TOLERANCE, maxIterations: LIMIT });
  return ok ? cost.flops : Infinity;
}

/** One method's ratios. */
export interface Curve extends Pick<Contestant, 'label' | 'family'> {
  readonly ratios: readonly number[];
}

function panel(curves: readonly Curve[], document: Document): string {
  const lines = curves.map(({ ratios }, k) => {
    const corners = [1, ...ratios.filter((ratio) => ratio < LARGEST_RATIO), LARGEST_RATIO].sort((a, b) => a - b);
    const points = corners.map((factor) => [factor, 100 * shareWithin(ratios, factor)]);
    return Plot.line(points, { curve: 'step-after', stroke: COLOURS[k] });
  });
  const legend = curves.flatMap(({ label }, k) => {
    const place = { frameAnchor: 'top-right', textAnchor: 'start', dy: LEGEND.line * (k + 1) } as const;
    return [Plot.text(['■'], { ...place, dx: 12, fill: COLOURS[k] }), Plot.text([label], { ...place, dx: 28 })];
  });
  return Plot.plot({
    document,
    ...PANEL,
    marginTop: 30,
    marginBottom: 40,
    marginRight: LEGEND.width,
    style: { fontSize: '12px' },
    x: { type: 'log', domain: [1, LARGEST_RATIO], label: 'flops, as a multiple of the fewest', labelAnchor: 'center' },
    y: { domain: [0, 100], grid: true, label: `${curves[0].family}: runs solved (%)` },
    marks: [...lines, ...legend],
  }).outerHTML;
}

/** An SVG file with a panel for each family. */
export function profileChart(curves: readonly Curve[]): string {
  const { document } = parseHTML('<html></html>');
  const families = [...new Set(curves.map(({ family }) => family))];
  const panels = families.map((name, k) => {
    const drawing = panel(
      curves.filter(({ family }) => family === name),
      document,
    );
    return `<g transform="translate(0 ${k * PANEL.height})">${drawing}</g>`;
  });
  const size = `width="${PANEL.width}" height="${families.length * PANEL.height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} color="black"><rect ${size} fill="white"/>${panels.join('')}</svg>\n`;
}

/** The profile of every corrector: a section of the page, and the chart that it shows from `chartPath`. */
export function profile(chartPath: string): { section: string; chart: string } {
  const runs = allRuns();
  const ratios = performanceRatios(CONTESTANTS.map((contestant) => runs.map((run) => flopsOf(contestant, run))));
  const curves = CONTESTANTS.map((contestant, k) => ({ ...contestant, ratios: ratios[k] }));
  const factors = [...TABULATED_RATIOS, Infinity];
  const section = [
    '## Performance profile',
    `Every corrector alone, from each start of each system in \`homotrack/problems\`: ${runs.length} runs, with n = ${SIZE} for the large families, to ‖F‖ ≤ 10⁻⁸ within ${LIMIT.toLocaleString('en-US')} iterations. Each curve is the share of the runs that a corrector solves within a given multiple of the fewest flops that any needed (Dolan and Moré, 2002). On these square systems \`gaussNewton\` is \`newton\`, and \`gradientFlow\` with no options is \`levenbergMarquardt\`, so their curves coincide.`,
    `![The share of runs that each corrector solves, against its cost](${chartPath})`,
    markdownTable(
      ['runs solved', 'cheapest', ...TABULATED_RATIOS.slice(1).map((factor) => `within ${factor}×`), 'at all'],
      curves.map(({ label, ratios }) => [
        label,
        ...factors.map((factor) => String(Math.round(runs.length * shareWithin(ratios, factor)))),
      ]),
    ),
  ].join('\n\n');
  return { section, chart: profileChart(curves) };
}
