import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Cell, Table } from './table.js';

/** Writes a page and formats it, so that the lint passes on it as it stands. */
export function writePage(page: URL, text: string): void {
  writeFileSync(page, text);
  const biome = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');
  execFileSync(process.execPath, [biome, 'format', '--write', fileURLToPath(page)]);
}

/** A table whose first column is labels and whose others are figures. */
export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const rule = header.map((_, k) => (k === 0 ? '---' : '--:'));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Two significant digits, without an exponent. */
export function roughly(value: number): string {
  return Number(value.toPrecision(2)).toLocaleString('en-US', { maximumSignificantDigits: 2 });
}

/** A section with the table, and under it a lettered note for each reason why figures differ. */
export function tableSection({ title, introduction, header, rows }: Table): string {
  const reasons = [...new Set(rows.flatMap(({ cells }) => cells.flatMap(({ reason }) => reason ?? [])))];
  const mark = (reason: string): string => `<sup>${String.fromCharCode(97 + reasons.indexOf(reason))}</sup>`;
  const show = ({ expected, ours, reason }: Cell): string => `${expected} / ${ours}${reason ? mark(reason) : ''}`;
  const table = markdownTable(
    header,
    rows.map(({ label, cells }) => [label, ...cells.map(show)]),
  );
  return [`## ${title}`, introduction, table, ...reasons.map((reason) => `${mark(reason)} ${reason}`)].join('\n\n');
}
