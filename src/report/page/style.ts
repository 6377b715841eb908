import { BLUE, DARK, DARK_CHART_STYLE, GREEN, LIGHT, VERMILION } from '../draw/palette.js';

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
.success, .failure { padding: 8px 12px; border-left: 4px solid ${GREEN}; border-radius: 4px; background: var(--paper); }
.failure { border-color: ${VERMILION}; }
.figures { display: flex; flex-wrap: wrap; gap: 8px 32px; margin: 14px 0; }
.figures dt { color: var(--muted); font-size: 13px; }
.figures dd { margin: 0; font-size: 20px; font-weight: 600; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 400px), 1fr)); gap: 12px; margin: 12px 0; }
figure, .table { margin: 0; border: 1px solid var(--rule); border-radius: 8px; background: var(--paper); }
figure { position: relative; min-width: 0; padding-bottom: 14px; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
figure svg { display: block; width: 100%; height: auto; }
figure a { position: absolute; right: 4px; bottom: 0; padding: 4px 8px; font-size: 12px; }
.on-tablet, .on-phone { display: none; }
@media (max-width: 850px) { .on-tablet { display: block; } .wide .on-desk { display: none; } }
@media (max-width: 600px) { .on-phone { display: block; } .on-desk, .on-tablet { display: none; } }
.table { width: fit-content; min-width: min(100%, 490px); max-width: 100%; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 10px; text-align: right; white-space: nowrap; }
th { color: var(--muted); font-size: 13px; font-weight: 600; }
td { border-top: 1px solid var(--rule); }
.words { text-align: left; }
@media print { figure a { display: none; } }
${DARK_CHART_STYLE}
`;
