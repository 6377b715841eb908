import { brief } from '../../core/phrases.js';
import { escaped } from '../draw/markup.js';
import { textWidth } from '../draw/text.js';
import { CELL_PADDING, TABLE_FONT_SIZE, widthClass } from './style.js';

/** A longer table is cut, and says so: the page is for reading, and the result holds everything. */
const MOST_ROWS: number = 200;

/** Words wrap to about this many pixels, if there is no more room. Numbers never wrap. */
const WRAPPED_WORDS: number = 190;

/** A column of a table. Its cells are text, never markup. */
export interface Column<Row> {
  readonly head: string;
  /** Whether it holds words, which are set to the left. */
  readonly words?: boolean;
  cell(row: Row, index: number): string;
}

/** A measured or computed number. */
export function formatNumber(value: number, digits: number = 6): string {
  return typeof value === 'number' ? brief(value, digits).replace('e+', 'e').replaceAll('-', '−') : '?';
}

/** A count, which is fractional where part of the equations was evaluated. */
export function formatCount(value: number): string {
  if (!(Math.abs(value) < 1e12)) return formatNumber(value, 3);
  return Number(value).toLocaleString('en-US', { maximumFractionDigits: value < 100 ? 1 : 0 });
}

export function paragraph(text: string, kind: 'note' | 'success' | 'warning' | 'failure' = 'note'): string {
  return `<p class="${kind}">${escaped(text)}</p>`;
}

/** A result's warnings. One that an earlier release stored has none. */
export function warningsOf(warnings: readonly { readonly message: string }[] = []): string {
  return warnings.map(({ message }) => paragraph(`Warning: ${message}`, 'warning')).join('');
}

/** A titled part of a page, or nothing if its parts are empty. The parts are markup. */
export function section(title: string, ...parts: string[]): string {
  return parts.some(Boolean) ? `<section><h2>${escaped(title)}</h2>\n${parts.join('\n')}</section>` : '';
}

/** Headline figures, each under its name. */
export function figures(entries: Readonly<Record<string, string>>): string {
  const items = Object.entries(entries).map(
    ([name, value]) => `<div><dt>${escaped(name)}</dt><dd>${escaped(value)}</dd></div>`,
  );
  return `<dl class="figures">${items.join('')}</dl>`;
}

/** A table, or nothing if there are no rows. Where it would not fit, each row becomes a block of named values. */
export function table<Row>(name: string, columns: readonly Column<Row>[], rows: readonly Row[]): string {
  if (rows.length === 0) return '';
  const texts = rows.slice(0, MOST_ROWS).map((row, index) => columns.map((column) => column.cell(row, index)));
  const heads = columns.map(({ head }) => head);
  const widths = columns.map(({ words }, k) => {
    const widest = Math.max(...[heads, ...texts].map((cells) => textWidth(cells[k], TABLE_FONT_SIZE)));
    return words ? Math.min(widest, WRAPPED_WORDS) : widest;
  });
  const width = widths.reduce((sum, widest) => sum + widest + 2 * CELL_PADDING, 0);
  const line = (tag: 'th' | 'td', cells: readonly string[]): string => {
    const cell = (text: string, k: number): string => {
      const head = tag === 'td' ? ` data-head="${escaped(heads[k])}"` : '';
      return `<${tag}${columns[k].words ? ` class="words${widths[k] < WRAPPED_WORDS ? '' : ' long'}"` : ''}${head}>${escaped(text)}</${tag}>`;
    };
    return `<tr>${cells.map(cell).join('')}</tr>\n`;
  };
  const cut = rows.length > MOST_ROWS ? paragraph(`The first ${MOST_ROWS} of ${formatCount(rows.length)} rows.`) : '';
  return `<div class="table" role="region" tabindex="0" aria-label="${escaped(name)}"><table class="${widthClass(width)}">
<thead>${line('th', heads)}</thead><tbody>${texts.map((cells) => line('td', cells)).join('')}</tbody></table></div>${cut}`;
}
