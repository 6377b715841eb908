import { brief } from '../../core/phrases.js';
import { escaped } from '../draw/markup.js';

/** A longer table is cut, and says so: the page is for reading, and the result holds everything. */
const MOST_ROWS: number = 200;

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

export function paragraph(text: string, kind: 'note' | 'success' | 'failure' = 'note'): string {
  return `<p class="${kind}">${escaped(text)}</p>`;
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

/** A table that scrolls sideways on a narrow screen, or nothing if there are no rows. */
export function table<Row>(name: string, columns: readonly Column<Row>[], rows: readonly Row[]): string {
  if (rows.length === 0) return '';
  const line = (tag: string, text: (column: Column<Row>) => string): string => {
    const cells = columns.map(
      (column) => `<${tag}${column.words ? ' class="words"' : ''}>${escaped(text(column))}</${tag}>`,
    );
    return `<tr>${cells.join('')}</tr>\n`;
  };
  const body = rows.slice(0, MOST_ROWS).map((row, index) => line('td', (column) => column.cell(row, index)));
  const cut = rows.length > MOST_ROWS ? paragraph(`The first ${MOST_ROWS} of ${formatCount(rows.length)} rows.`) : '';
  return `<div class="table" role="region" tabindex="0" aria-label="${escaped(name)}"><table>
<thead>${line('th', (column) => column.head)}</thead><tbody>${body.join('')}</tbody></table></div>${cut}`;
}
