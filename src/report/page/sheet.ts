import type { Chart } from './page.js';

/** Up to this many charts stand in one column, and more in two. */
const MOST_IN_A_COLUMN: number = 3;

function sizeOf({ svg }: Chart): { width: number; height: number } {
  const [width, height] = ['width', 'height'].map((name) => Number(svg.match(` ${name}="([\\d.]+)"`)?.[1]));
  return { width, height };
}

/** Charts of one width, as one SVG file. */
export function chartSheet(charts: readonly Chart[]): string {
  if (charts.length === 1) return charts[0].svg;
  const columns = charts.length > MOST_IN_A_COLUMN ? 2 : 1;
  const { width } = sizeOf(charts[0]);
  const placed: string[] = [];
  let top = 0;
  for (let first = 0; first < charts.length; first += columns) {
    const row = charts.slice(first, first + columns);
    placed.push(...row.map(({ svg }, k) => `<g transform="translate(${k * width},${top})">${svg}</g>`));
    top += Math.max(...row.map((chart) => sizeOf(chart).height));
  }
  const size = `width="${columns * width}" height="${top}" viewBox="0 0 ${columns * width} ${top}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}><rect width="100%" height="100%" fill="#fff"/>${placed.join('\n')}</svg>`;
}
