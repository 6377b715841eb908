import { hasFailed } from '../../src/compare/outcome.js';
import type { Homotopy } from '../../src/index.js';
import { ComparisonCharts, MEASURES } from '../../src/report/comparison/charts.js';
import { totalsTable } from '../../src/report/comparison/tables.js';
import type { ChartPlan } from '../../src/report/draw/chart.js';
import { drawChart } from '../../src/report/draw/draw.js';
import { svgAddress, svgText } from '../../src/report/draw/markup.js';
import { FEW_UNKNOWNS } from '../../src/report/options.js';
import { section } from '../../src/report/page/html.js';
import { type Picture, pathChart } from '../../src/report/path/charts.js';
import { pointsWithoutNoise } from '../../src/report/path/curve.js';
import { pointsTable } from '../../src/report/path/tables.js';
import { byId, element } from './dom.js';
import type { LiveRun } from './live-run.js';

/** The path, cost per step, cumulative cost, convergence, and step sizes. */
const CHART_COUNT: number = 5;
const NARROWEST_CHART: number = 260;
/** How many unknowns the menu offers. */
const MOST_CHOICES: number = 100;
/** After drawing, the streams get this many times as long to work. */
const WORK_PER_DRAWING: number = 3;

/** A chart that is drawn again and again. Its link stays, so that the keyboard's focus is not lost. */
class LiveFigure {
  readonly figure: HTMLElement;
  private readonly holder: HTMLElement = element('div');
  private readonly link: HTMLAnchorElement = element('a', { href: '#' }, 'Save SVG');

  constructor(wide: boolean) {
    this.figure = element('figure', { className: wide ? 'wide' : '' }, this.holder, this.link);
    const prepare = (): void => {
      this.link.href = svgAddress(svgText(this.holder.children[0]));
    };
    this.link.addEventListener('click', prepare);
    this.link.addEventListener('contextmenu', prepare);
  }

  draw(plan: ChartPlan, width: number): void {
    this.holder.replaceChildren(drawChart(plan, Math.max(width, NARROWEST_CHART), document));
    this.link.download = `${plan.id}.svg`;
    this.link.ariaLabel = `Save SVG: ${plan.title}`;
  }
}

/** The charts and tables of the current runs. */
export class Results {
  private readonly figures: LiveFigure[] = Array.from({ length: CHART_COUNT }, (_, k) => new LiveFigure(k === 0));
  private readonly quantity: HTMLSelectElement = byId('quantity');
  private readonly measure: HTMLSelectElement = byId('measure');
  private readonly markup: Map<string, string> = new Map();
  private shown: { readonly homotopy: Homotopy; readonly runs: readonly LiveRun[] } | undefined;
  private timer: number | undefined;
  private nextDrawing: number = 0;

  constructor() {
    byId('charts').append(...this.figures.map(({ figure }) => figure));
    this.measure.append(...MEASURES.map(({ id, title }) => element('option', { value: id }, title.toLowerCase())));
    for (const menu of [this.quantity, this.measure]) menu.addEventListener('change', () => this.draw());
    window.addEventListener('resize', () => this.drawSoon());
  }

  /** Turns to new runs. The unknown that was chosen stays chosen if these equations have it too. */
  show(homotopy: Homotopy, runs: readonly LiveRun[]): void {
    const { variables } = homotopy;
    if (String(variables) !== String(this.shown?.homotopy.variables)) {
      const options = variables.slice(0, MOST_CHOICES).map((name, j) => element('option', { value: String(j) }, name));
      this.quantity.replaceChildren(...options, element('option', { value: 'norm' }, 'norm ‖x‖'));
      this.quantity.value = variables.length > FEW_UNKNOWNS ? 'norm' : String(variables.length - 1);
    }
    this.shown = { homotopy, runs };
    this.draw();
  }

  /** Asks for a drawing, which comes late enough to leave the streams most of the time. */
  drawSoon(): void {
    this.timer ??= window.setTimeout(() => this.draw(), this.nextDrawing - performance.now());
  }

  draw(): void {
    window.clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.shown) return;
    const began = performance.now();
    const { homotopy, runs } = this.shown;
    const costs = new ComparisonCharts(runs, homotopy.parameter);
    const run = runs.find(({ result }) => !hasFailed(result)) ?? runs[0];
    const picture = pictureOf(run, homotopy);
    const path = pathChart(picture, this.quantity.value === 'norm' ? 'norm' : Number(this.quantity.value));
    const plans = [
      { ...path, title: `${path.title}, by ${run.label}` },
      ...costs.cost(MEASURES[this.measure.selectedIndex]),
      costs.convergence(),
      costs.stepSizes(),
    ];
    const widths = this.figures.map(({ figure }) => figure.clientWidth);
    for (const [k, figure] of this.figures.entries()) figure.draw(plans[k], widths[k]);
    this.fill('totals', section('Totals', totalsTable(runs)));
    this.fill('points', section('Special points', pointsTable(picture.points, picture)));
    const ended = performance.now();
    this.nextDrawing = ended + WORK_PER_DRAWING * (ended - began);
  }

  /** Sets markup that the reports' functions made, in which all text is escaped. */
  private fill(id: string, markup: string): void {
    if (this.markup.get(id) === markup) return;
    this.markup.set(id, markup);
    const holder = byId(id);
    const [focused, scrolled] = [holder.contains(document.activeElement), holder.querySelector('.table')?.scrollLeft];
    holder.innerHTML = markup;
    const table = holder.querySelector<HTMLElement>('.table');
    if (scrolled) table?.scrollTo(scrolled, 0);
    if (focused) table?.focus({ preventScroll: true });
  }
}

function pictureOf({ curves, points, origin, latest, result }: LiveRun, { variables, parameter }: Homotopy): Picture {
  const end = hasFailed(result) ? 'last good point' : 'end';
  const places = latest ? { start: curves[0].path.slice(0, 1), [end]: [latest] } : {};
  return { curves, points: pointsWithoutNoise(points, curves), places, origin, variables, parameter };
}
