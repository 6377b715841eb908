import { BLUE, DARK, DARK_CHART_STYLE, GREEN, LIGHT, ORANGE, VERMILION } from '../draw/palette.js';

export const TABLE_FONT_SIZE: number = 13;
export const CELL_PADDING: number = 8;
/** A page has no script to measure its tables, so each is put in one of these classes by the width that it needs. */
const TABLE_WIDTHS: readonly number[] = [280, 325, 380, 450, 550, 650, 760, 870, 990, 100_000];

export function widthClass(width: number): string {
  return `needs-${TABLE_WIDTHS.find((most) => width <= most) ?? TABLE_WIDTHS.at(-1)}`;
}

/** In less room than it needs, a table's rows wrap, with each value under its name. */
const WRAPPED_TABLES: string = TABLE_WIDTHS.map((width) => {
  const table = `.needs-${width}`;
  return `@container (width < ${width}px) {
  ${table} { display: block; width: 100%; } ${table} thead { display: none; } ${table} tbody { display: block; }
  ${table} tr { display: flex; flex-wrap: wrap; padding: 4px 2px; } ${table} tr + tr { border-top: 1px solid var(--rule); }
  ${table} td { min-width: 68px; padding-block: 3px; border: 0; text-align: left; }
  ${table} td:empty { display: none; }
  ${table} td.words:first-child { width: 100%; font-weight: 600; }
  ${table} td::before { content: attr(data-head); display: block; color: var(--muted); font-size: 12px; font-weight: 400; overflow-wrap: anywhere; white-space: normal; }
  ${table} td.words:first-child::before { display: inline; margin-right: 8px; }
}`;
}).join('\n');

/** The style sheet of the reports, which the playground builds on. */
export const PAGE_STYLE: string = `
:root {
  color-scheme: light dark;
  --ink: ${LIGHT.ink}; --paper: ${LIGHT.paper}; --page: #f4f6f8; --muted: #57606a; --rule: #d5dbe1; --link: ${BLUE};
}
@media (prefers-color-scheme: dark) {
  :root { --ink: ${DARK.ink}; --paper: ${DARK.paper}; --page: #0d1117; --muted: #9da7b3; --rule: #343c46; --link: #6cb8ec; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; }
.report { max-width: 1020px; margin: 0 auto; padding: 24px 14px 48px; }
h1, h2, p, dd { overflow-wrap: anywhere; }
h1 { margin: 0 0 12px; font-size: 26px; line-height: 1.2; }
h2 { margin: 28px 0 8px; font-size: 18px; }
p { margin: 8px 0; }
a { color: var(--link); }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
.note { color: var(--muted); font-size: 14px; }
.success, .warning, .failure { padding: 8px 12px; border-left: 4px solid ${GREEN}; border-radius: 4px; background: var(--paper); }
.warning { border-color: ${ORANGE}; }
.failure { border-color: ${VERMILION}; }
.figures { display: flex; flex-wrap: wrap; gap: 8px 32px; margin: 14px 0; }
.figures dt { color: var(--muted); font-size: 13px; }
.figures dd { margin: 0; font-size: 20px; font-weight: 600; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 400px), 1fr)); gap: 12px; margin: 12px 0; }
figure, table, .about { margin: 0; border: 1px solid var(--rule); border-radius: 8px; background: var(--paper); }
figure { position: relative; min-width: 0; padding-bottom: 14px; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
figure svg { display: block; width: 100%; height: auto; }
figure a { position: absolute; right: 4px; bottom: 0; padding: 4px 8px; font-size: 12px; }
.on-tablet, .on-phone { display: none; }
@media (max-width: 850px) { .on-tablet { display: block; } .wide .on-desk { display: none; } }
@media (max-width: 600px) { .on-phone { display: block; } .on-desk, .on-tablet { display: none; } }
.table { container-type: inline-size; overflow-x: auto; }
table { min-width: min(100%, 490px); border-spacing: 0; font-size: ${TABLE_FONT_SIZE}px; font-variant-numeric: tabular-nums; }
th, td { padding: 6px ${CELL_PADDING}px; text-align: right; white-space: nowrap; }
th { color: var(--muted); font-weight: 600; }
td { border-top: 1px solid var(--rule); }
.words { text-align: left; }
.long { white-space: normal; overflow-wrap: anywhere; }
${WRAPPED_TABLES}
.about { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 8px 20px; padding: 12px; }
.about dt { color: var(--muted); font-size: 13px; }
.about dd { margin: 0; font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; }
.about .item { display: inline-block; margin-right: 2ch; }
@media (max-width: 600px) { .figures { gap: 4px 20px; } .figures dd { font-size: 16px; } }
@media (max-width: 600px) { .about { display: block; } .about dd + dt { margin-top: 8px; } }
@media print { figure a { display: none; } }
${DARK_CHART_STYLE}
`;
