import { numberIn } from '../../src/batch/method-description.js';
import type { Constant } from '../state/inputs.js';
import type { Outline } from '../state/messages.js';
import { button, byId, element } from './dom.js';

/** A slider has at least this many places, at multiples of a power of ten. */
const FEWEST_PLACES: number = 100;

type Part = 'value' | 'low' | 'high';

/** One constant's value, its slider, and the slider's ends. */
class Slider {
  readonly element: HTMLElement;
  private readonly range: HTMLInputElement = element('input', { type: 'range', step: 'any' });
  private readonly note: HTMLElement = element('span', { className: 'note' });
  private readonly fields: Readonly<Record<Part, HTMLInputElement>>;
  private whole: boolean = false;

  constructor(
    public constant: Constant,
    private readonly changed: () => void,
    remove: () => void,
  ) {
    const { name } = constant;
    const field = (part: Part, ariaLabel: string): HTMLInputElement =>
      element('input', { className: part, ariaLabel, oninput: () => this.typed(part) });
    this.fields = {
      value: field('value', name),
      low: field('low', `Least ${name}`),
      high: field('high', `Greatest ${name}`),
    };
    const { value, low, high } = this.fields;
    this.range.ariaLabel = `Slider for ${name}`;
    this.range.oninput = () => this.slid();
    const cross = button('×', remove, { ariaLabel: `Remove ${name}`, className: 'remove' });
    const head = element('div', {}, element('var', {}, name), '=', value, this.note, cross);
    this.element = element('div', { className: 'slider' }, head, element('div', {}, low, this.range, high));
    this.display();
  }

  /** Whether a field holds something that the constant could not take. */
  get faulty(): boolean {
    return this.fields.value.ariaInvalid === 'true';
  }

  describe({ unused, sizes }: Outline, parameter: string): void {
    const { name } = this.constant;
    this.whole = sizes.includes(name);
    this.range.step = this.whole && Number.isInteger(this.constant.low) ? '1' : 'any';
    this.range.disabled = name === parameter;
    this.note.textContent = name === parameter ? 'is the parameter' : unused.includes(name) ? 'not used' : '';
  }

  private slid(): void {
    const { low, high, value: before } = this.constant;
    const step = this.whole ? 1 : 10 ** Math.floor(Math.log10(high / FEWEST_PLACES - low / FEWEST_PLACES));
    const near = Number((Math.round(this.range.valueAsNumber / step) * step).toPrecision(12));
    const value = Math.min(Math.max(near, low), high);
    if (value === before || Number.isNaN(value)) return;
    this.constant = { ...this.constant, value };
    this.display(this.range);
    this.changed();
  }

  /** A value beyond an end of the slider moves that end. */
  private typed(part: Part): void {
    const field = this.fields[part];
    const next = { ...this.constant, [part]: numberIn(field.value) ?? NaN };
    const valid = Number.isFinite(next[part]) && next.low < next.high;
    if (valid) {
      this.constant =
        part === 'value'
          ? { ...next, low: Math.min(next.low, next.value), high: Math.max(next.high, next.value) }
          : next;
      this.display(field);
    }
    field.ariaInvalid = String(!valid);
    this.changed();
  }

  /** Shows the constant in every control but the one that is in the user's hands. */
  private display(source?: HTMLInputElement): void {
    const { low, high, value } = this.constant;
    if (source !== this.range) Object.assign(this.range, { min: String(low), max: String(high), value: String(value) });
    for (const [part, field] of Object.entries(this.fields)) {
      if (field !== source) Object.assign(field, { value: String(this.constant[part as Part]), ariaInvalid: 'false' });
    }
  }
}

/** The sliders of all constants. */
export class Sliders {
  private sliders: Slider[] = [];

  constructor(private readonly changed: () => void) {}

  get constants(): Constant[] {
    return this.sliders.map(({ constant }) => constant);
  }

  /** The name of a constant whose value is not a number. */
  get faulty(): string | undefined {
    return this.sliders.find(({ faulty }) => faulty)?.constant.name;
  }

  fill(constants: readonly Constant[]): void {
    this.sliders = constants.map(
      (constant, k) =>
        new Slider(constant, this.changed, () => {
          this.fill(this.constants.toSpliced(k, 1));
          this.changed();
        }),
    );
    byId('sliders').replaceChildren(...this.sliders.map((slider) => slider.element));
  }

  describe(outline: Outline, parameter: string): void {
    for (const slider of this.sliders) slider.describe(outline, parameter);
  }
}
