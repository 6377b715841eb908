import type { ChartPlan } from '../../src/report/draw/chart.js';
import { drawWithLayout } from '../../src/report/draw/draw.js';
import type { Layout } from '../../src/report/draw/layout.js';
import { svgText } from '../../src/report/draw/markup.js';
import type { Offshoot, Viewport } from '../state/inputs.js';
import type { Target } from '../state/messages.js';
import { button, element, save } from './dom.js';
import { listenForGestures, type Pixel } from './gestures.js';
import { type Reading, readAt } from './read-out.js';
import { inViewport, moved, SIDES } from './viewport.js';

/** What a figure asks of the page. */
export interface FigureHost {
  viewportOf(chart: string): Viewport;
  setViewport(chart: string, viewport: Viewport): void;
  isFollowed(offshoot: Offshoot): boolean;
  toggle(offshoot: Offshoot): void;
}

const NARROWEST_CHART: number = 260;
/** What one press of + or − does to the ranges. */
const ZOOM_FACTOR: number = 2;

/** A chart that can be zoomed, read and clicked. Its controls outlive each drawing, so the focus stays where it is. */
export class Figure {
  readonly element: HTMLElement;
  private readonly holder: HTMLElement = element('div');
  private readonly ring: HTMLElement = element('div', { className: 'ring', hidden: true });
  private readonly readOut: HTMLElement = element('div', { className: 'read-out', hidden: true });
  private readonly surface: HTMLElement = element(
    'div',
    { className: 'surface' },
    this.holder,
    this.ring,
    this.readOut,
  );
  private readonly logButtons: HTMLButtonElement[] = SIDES.map((side) =>
    button(`Log ${side}`, () => this.toggleLog(side)),
  );
  private readonly reset: HTMLButtonElement = button('Reset', () => this.setViewport({}));
  private given: { readonly plan: ChartPlan; readonly targets: readonly Target[] } | undefined;
  private drawn: { readonly plan: ChartPlan; readonly layout: Layout } | undefined;

  constructor(private readonly host: FigureHost) {
    const tools = element(
      'div',
      { className: 'tools' },
      button('+', () => this.zoom(1 / ZOOM_FACTOR), { ariaLabel: 'Zoom in' }),
      button('−', () => this.zoom(ZOOM_FACTOR), { ariaLabel: 'Zoom out' }),
      this.reset,
      ...this.logButtons,
      button('Save SVG', () => this.saveSvg(), { className: 'last' }),
    );
    this.element = element('figure', {}, this.surface, tools);
    listenForGestures(this.surface, {
      move: (from, to, factor) => this.move(from, to, factor),
      point: (at, touch) => this.showReading(at && this.read(at, touch)),
      tap: (at, touch) => {
        const target = this.targetOf(this.read(at, touch));
        if (target) host.toggle(target.offshoot);
      },
      takesWheel: () => this.given?.plan.height !== undefined,
    });
  }

  show(plan: ChartPlan, targets: readonly Target[]): void {
    this.given = { plan, targets };
    this.draw();
  }

  private draw(): void {
    if (!this.given) return;
    const viewport = this.host.viewportOf(this.given.plan.id);
    const plan = inViewport(this.given.plan, viewport);
    const { svg, layout } = drawWithLayout(plan, Math.max(this.surface.clientWidth, NARROWEST_CHART), document);
    // The read-out takes the place of the browser's tooltips.
    for (const tip of svg.querySelectorAll('title')) tip.remove();
    this.holder.replaceChildren(svg);
    this.drawn = { plan, layout };
    this.showReading(undefined);
    this.reset.disabled = !viewport.x && !viewport.y;
    for (const [k, side] of SIDES.entries()) this.logButtons[k].ariaPressed = String(layout[side].logarithmic === true);
  }

  private setViewport(viewport: Viewport): void {
    if (this.given) this.host.setViewport(this.given.plan.id, viewport);
    this.draw();
  }

  private toggleLog(side: 'x' | 'y'): void {
    if (!this.drawn) return;
    this.setViewport({
      ...this.host.viewportOf(this.drawn.plan.id),
      [side]: { log: !this.drawn.layout[side].logarithmic },
    });
  }

  private zoom(factor: number): void {
    if (!this.drawn) return;
    const { left, right, top, bottom } = this.drawn.layout.frame;
    const centre: Pixel = [(left + right) / 2, (top + bottom) / 2];
    this.move(centre, centre, factor);
  }

  private move(from: Pixel, to: Pixel, factor: number): void {
    if (!this.drawn) return;
    const { layout } = this.drawn;
    const { left, right, top, bottom } = layout.frame;
    const across = ([x]: Pixel): number => (x - left) / (right - left);
    const up = ([, y]: Pixel): number => (bottom - y) / (bottom - top);
    const [x, y] = [moved(layout.x, across(from), across(to), factor), moved(layout.y, up(from), up(to), factor)];
    if (x && y) this.setViewport({ x, y });
  }

  private read(at: Pixel, touch: boolean): Reading | undefined {
    return this.drawn && readAt(this.drawn.plan, this.drawn.layout, at, touch);
  }

  private targetOf(reading: Reading | undefined): Target | undefined {
    return reading && this.given?.targets.find(({ at }) => at?.x === reading.point.x && at.y === reading.point.y);
  }

  private showReading(reading: Reading | undefined): void {
    const { ring, readOut, surface } = this;
    const target = this.targetOf(reading);
    surface.classList.toggle('on-target', target !== undefined);
    ring.hidden = readOut.hidden = !reading;
    if (!reading) return;
    const offer =
      target && `Click to ${this.host.isFollowed(target.offshoot) ? 'remove what is followed' : target.action}`;
    readOut.replaceChildren(reading.text, ...(offer ? [element('b', {}, offer)] : []));
    const [x, y] = reading.pixel;
    const left = Math.max(0, Math.min(x - readOut.offsetWidth / 2, surface.clientWidth - readOut.offsetWidth));
    ring.style.translate = `${x}px ${y}px`;
    readOut.style.translate = `${left}px ${y - readOut.offsetHeight}px`;
  }

  private saveSvg(): void {
    const [svg] = this.holder.children;
    if (this.drawn) save(`${this.drawn.plan.id}.svg`, new Blob([svgText(svg)], { type: 'image/svg+xml' }));
  }
}
