import { parseHTML } from 'linkedom';
import type { ChartPlan } from '../draw/chart.js';
import { drawChart } from '../draw/draw.js';
import { escaped, svgAddress, svgText } from '../draw/markup.js';
import { DARK_CHART_STYLE } from '../draw/palette.js';
import type { ChartOptions } from '../options.js';
import { PAGE_STYLE } from './style.js';

/** One chart of a report, ready to be saved. */
export interface Chart {
  /** Unique among a report's charts, and safe as a file name, such as `flops-cumulative`. */
  readonly id: string;
  readonly title: string;
  /** A complete SVG file. */
  readonly svg: string;
}

/** The widths at which charts are drawn, so that their text is shown at about its own size. */
const WIDTHS: Readonly<Record<'full' | 'half' | 'phone' | 'file', number>> = {
  full: 990,
  half: 488,
  phone: 360,
  file: 720,
};

/** The page can neither run a script nor make a request, whatever it holds. */
const POLICY: string = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

function drawn(plan: ChartPlan, width: number, style?: string): string {
  const { document } = parseHTML('<html></html>');
  return svgText(drawChart(plan, width, document as unknown as Document), style);
}

export function standaloneCharts(plans: readonly ChartPlan[], options: ChartOptions): Chart[] {
  const { width = WIDTHS.file, theme, title } = options;
  return plans.map((plan) => {
    const titled = { ...plan, title: title ?? plan.title };
    const svg = drawn(titled, width, theme === 'auto' ? DARK_CHART_STYLE : undefined);
    return { id: plan.id, title: titled.title, svg };
  });
}

/** Charts two to a row, each with a link that saves it. Of an odd number, the first has a row to itself. */
export function chartGrid(plans: readonly ChartPlan[]): string {
  const figures = plans.map((plan, k) => {
    const wide = k === 0 && plans.length % 2 === 1;
    const svg = drawn(plan, wide ? WIDTHS.full : WIDTHS.half);
    const name = escaped(`Save SVG: ${plan.title}`);
    return `<figure id="${plan.id}"${wide ? ' class="wide"' : ''}>
<div class="on-desk">${svg}</div>${wide ? `<div class="on-tablet">${drawn(plan, WIDTHS.file)}</div>` : ''}
<div class="on-phone">${drawn(plan, WIDTHS.phone)}</div>
<a download="${plan.id}.svg" aria-label="${name}" href="${svgAddress(svg)}">Save SVG</a></figure>`;
  });
  return figures.length > 0 ? `<div class="charts">${figures.join('\n')}</div>` : '';
}

/** A whole page. The parts are markup. */
export function page(title: string, ...parts: string[]): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="homotrack">
<title>${escaped(title)}</title>
<link rel="icon" href="data:,">
<style>${PAGE_STYLE}</style>
</head>
<body><main class="report">
<h1>${escaped(title)}</h1>
${parts.filter(Boolean).join('\n')}
</main></body>
</html>
`;
}
