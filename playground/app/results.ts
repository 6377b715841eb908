import type { Remark, Target, View } from '../state/messages.js';
import { button, byId, element, setChoices } from './dom.js';
import { Figure, type FigureHost } from './figure.js';

/** The diagram's frame takes this share of the window's height, within these shares of its own width. */
const HEIGHT_SHARE: number = 0.5;
const [FLATTEST, TALLEST]: readonly number[] = [0.25, 0.6];

function capitalized(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** The status, the charts and the tables. */
export class Results {
  private readonly figures: Figure[] = [];
  private shown: { readonly view: View; readonly exploring: boolean } | undefined;
  private tables: string = '';
  private offers: string = '';

  constructor(private readonly host: FigureHost) {
    let width = innerWidth;
    window.addEventListener('resize', () => {
      // A phone's height changes with every scroll and keyboard.
      if (width !== innerWidth) this.drawCharts();
      width = innerWidth;
    });
  }

  /** `state` is `busy` while a run is going. After it, what is drawn is all of it, a part, or of other inputs. */
  say({ tone, text }: Remark, state: 'busy' | 'current' | 'partial' | 'stale'): void {
    const status = byId('status');
    // The chart would jump with every short message in between two long ones.
    status.style.minHeight = state === 'busy' ? `${status.offsetHeight}px` : '';
    Object.assign(status, { className: tone, textContent: text });
    byId('page').dataset.state = state;
    byId('stop').hidden = state !== 'busy';
    byId('again').hidden = state === 'busy' || state === 'current' || tone === 'failure';
    byId<HTMLButtonElement>('export').disabled = state !== 'current';
  }

  show(view: View, exploring: boolean): void {
    this.shown = { view, exploring };
    this.drawCharts();
    setChoices(byId('quantity'), view.outline.quantities, view.outline.quantity);
    setChoices(byId('second'), view.outline.free, view.outline.second);
    byId('second-choice').hidden = view.outline.free.length < 2 || view.targets.length === 0;
    this.offer(view.targets);
    // Bad news stands by the chart. Good news comes after the buttons that bring it, and so does not move them.
    const [good, bad] = [true, false].map((wanted) =>
      view.remarks.filter(({ tone }) => (tone === 'success') === wanted),
    );
    byId('remarks').replaceChildren(...bad.map(({ tone, text }) => element('p', { className: tone }, text)));
    byId('notes').replaceChildren(...good.map(({ text }) => element('p', { className: 'note' }, text)));
    if (view.tables !== this.tables) byId('tables').innerHTML = view.tables;
    this.tables = view.tables;
  }

  /** The first chart has the top of the page, and of a comparison the second stands beside it if there is room. */
  private drawCharts(): void {
    if (!this.shown) return;
    const { view, exploring } = this.shown;
    const { figures } = this;
    while (figures.length < view.charts.length) figures.push(new Figure(this.host));
    for (const figure of figures.splice(view.charts.length)) figure.element.remove();
    const onTop = exploring || matchMedia('(max-width: 800px)').matches ? 1 : 2;
    for (const [k, figure] of figures.entries()) {
      const holder = byId(k < onTop ? 'first-charts' : 'other-charts');
      if (holder.children[k < onTop ? k : k - onTop] !== figure.element) holder.append(figure.element);
    }
    for (const [k, plan] of view.charts.entries()) {
      const width = figures[k].element.clientWidth;
      const height = Math.min(Math.max(HEIGHT_SHARE * innerHeight, FLATTEST * width), TALLEST * width);
      if (exploring && k === 0) figures[k].show({ ...plan, height }, view.targets);
      else figures[k].show(plan, []);
    }
  }

  /** A button for all that a click on the chart does, and for following Hopf points too. */
  private offer(targets: readonly Target[]): void {
    const holder = byId('targets');
    const offers = JSON.stringify(targets.map(({ offshoot }) => offshoot));
    if (offers !== this.offers)
      holder.replaceChildren(...targets.map(({ offshoot }) => button('', () => this.host.toggle(offshoot))));
    this.offers = offers;
    for (const [k, { name, action, offshoot }] of targets.entries()) {
      holder.children[k].replaceChildren(`${capitalized(name)}: `, element('b', {}, action));
      holder.children[k].ariaPressed = String(this.host.isFollowed(offshoot));
    }
  }
}
