import { isArrayLike } from '../../core/arguments.js';
import { counted } from '../../core/phrases.js';
import { VERSION } from '../../core/version.js';
import { escaped } from '../draw/markup.js';
import type { ReportOptions } from '../options.js';
import { section } from './html.js';

/** A generated model may have thousands of lines or constants. The page quotes this many, and says how many are left. */
const MOST_ITEMS: number = 60;
const LONGEST_ITEM: number = 600;
/** Options hold lists and objects to this depth, as in `events: [{ name }]`. The bound also ends a circle. */
const DEEPEST: number = 3;

function abridged(items: readonly string[], noun: string): string[] {
  const shown = items
    .slice(0, MOST_ITEMS)
    .map((item) => (item.length > LONGEST_ITEM ? `${item.slice(0, LONGEST_ITEM)} …` : item));
  return items.length > MOST_ITEMS ? [...shown, `… and ${counted(items.length - MOST_ITEMS, `more ${noun}`)}`] : shown;
}

/** An option's value. A corrector, predictor or controller is known by its name. */
function valueText(value: unknown, depth: number = 0): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if ('start' in value && 'name' in value) return String(value.name);
  if (depth >= DEEPEST) return '…';
  if (!isArrayLike(value)) return `{ ${entriesOf(value, depth + 1).join(', ')} }`;
  return `[${abridged(
    Array.from(value, (item) => valueText(item, depth + 1)),
    'value',
  ).join(', ')}]`;
}

/** A flag of the command is written as it was typed. */
function entriesOf(options: object, depth: number = 0): string[] {
  return Object.entries(options)
    .filter(([name, value]) => value !== undefined && name !== 'signal')
    .flatMap(([name, value]) => {
      if (!name.startsWith('--')) return `${name}: ${valueText(value, depth)}`;
      return [value].flat().map((one) => (one === true ? name : `${name} ${one}`));
    });
}

function linesOf({ problem, equations = problem?.family.source }: ReportOptions): string[] {
  if (equations !== undefined)
    return [equations]
      .flat()
      .flatMap((text) => text.split(/\r\n?|\n/))
      .filter((line) => line.trim());
  return problem
    ? [
        `${counted(problem.equationCount, 'equation')} in ${counted(problem.variableCount, 'unknown')}, not given as text`,
      ]
    : [];
}

/** What was solved, how, and by which version, so that a page can be understood and made again by itself. */
export function aboutSection(options: ReportOptions): string {
  const items = (texts: string[]): string =>
    texts.map((text) => `<span class="item">${escaped(text)}</span>`).join('<wbr>');
  const constants = Object.entries(options.problem?.parameters ?? {}).map(
    ([name, value]) => `${name} = ${valueText(value)}`,
  );
  const rows = Object.entries({
    Equations: abridged(linesOf(options), 'line').map(escaped).join('\n'),
    Constants: items(abridged(constants, 'constant')),
    Options: items(abridged(entriesOf(options.options ?? {}), 'option')),
    Version: `homotrack ${VERSION}`,
  }).filter(([, markup]) => markup);
  return section(
    'What was solved',
    `<dl class="about">${rows.map(([name, markup]) => `<dt>${name}</dt><dd>${markup}</dd>`).join('')}</dl>`,
  );
}
