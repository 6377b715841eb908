import { numberIn } from '../../src/batch/method-description.js';
import { MEASURES } from '../../src/report/comparison/charts.js';
import { CORRECTOR_LABELS } from '../state/correctors.js';
import { type Constant, constantAt, type Inputs, movingIn, PAGE_LIMITS } from '../state/inputs.js';
import type { Fault, Outline } from '../state/messages.js';
import { button, byId, element } from './dom.js';
import { clearFault, showFault } from './errors.js';
import { Sliders } from './sliders.js';

/** The inputs that have one control each, with the same id. */
const CONTROLS = [
  'equations',
  'parameter',
  'start',
  'mode',
  'from',
  'to',
  'low',
  'high',
  'stepping',
  'size',
  'stability',
  'corrector',
  'quantity',
  'second',
  'sameSteps',
  'measure',
] as const;

/** So many correctors are always in view. The others fold away. */
const USUAL_CORRECTORS: number = 8;
const [FEWEST_ROWS, MOST_ROWS]: readonly number[] = [3, 12];

function correctorBoxes(): HTMLInputElement[] {
  return [...document.querySelectorAll<HTMLInputElement>('.choices input')];
}

function restingParameter({ parameter, from, to, low, high }: Inputs): Constant {
  const usual = constantAt(parameter.trim(), numberIn(from) ?? 0);
  const ends = [from, to, low, high].map((text) => numberIn(text) ?? NaN).filter(Number.isFinite);
  const [least, greatest] = [Math.min(...ends), Math.max(...ends)];
  return least < greatest ? { ...usual, low: least, high: greatest } : usual;
}

function listChoices(): void {
  for (const [k, [value, label]] of [...CORRECTOR_LABELS].entries()) {
    const box = element('label', { className: 'check' }, element('input', { type: 'checkbox', value }), label);
    byId(k < USUAL_CORRECTORS ? 'usual-correctors' : 'other-correctors').append(box);
    byId('corrector').append(element('option', { value }, label));
  }
  byId('measure').append(...MEASURES.map(({ id, title }) => element('option', { value: id }, title.toLowerCase())));
}

/** The controls. Each edit goes to `change`, which is told whether more keys are likely to follow. */
export class Form {
  private readonly sliders: Sliders;
  /** The parameter of the last run that could be read, as a constant that rests at its start. */
  private resting: Constant | undefined;

  constructor(private readonly change: (changes: Partial<Inputs>, typing?: boolean) => void) {
    listChoices();
    this.sliders = new Sliders(() => change({ constants: this.sliders.constants }));
    for (const key of CONTROLS) byId(key).addEventListener('input', () => this.edited(key));
    const ticked = (): string[] => correctorBoxes().flatMap((box) => (box.checked ? [box.value] : []));
    for (const box of correctorBoxes()) box.addEventListener('input', () => change({ correctors: ticked() }));
    byId('new-constant').addEventListener('change', () => this.addTyped());
    byId('form').addEventListener('submit', (event) => event.preventDefault());
  }

  /** What is wrong with the controls themselves, and so is not in the inputs. */
  get fault(): Fault | undefined {
    const name = this.sliders.faulty;
    return name === undefined ? undefined : { field: 'constants', message: `Give ${name} a number, such as 1.5.` };
  }

  fill(inputs: Inputs): void {
    this.set(inputs);
    for (const box of correctorBoxes()) box.checked = inputs.correctors.includes(box.value);
    this.sliders.fill(inputs.constants);
  }

  /** Shows only the controls that these inputs have a use for. */
  arrange({ view, mode, equations }: Inputs): void {
    Object.assign(byId('page').dataset, { view, mode });
    for (const id of ['explore', 'compare']) byId(id).ariaPressed = String(view === id);
    for (const id of ['low', 'high', 'to']) byId<HTMLInputElement>(id).placeholder = mode === 'arclength' ? 'none' : '';
    byId<HTMLTextAreaElement>('equations').rows = Math.min(
      Math.max(equations.split('\n').length + 1, FEWEST_ROWS),
      MOST_ROWS,
    );
  }

  describe(outline: Outline, inputs: Inputs): void {
    this.resting = restingParameter(inputs);
    clearFault();
    byId('unknowns').textContent = outline.summary;
    this.sliders.describe(outline, this.resting.name);
  }

  showFault(fault: Fault): void {
    if (fault.field === 'equations') byId('unknowns').textContent = '';
    showFault(fault, (name) => [
      button(`Add a slider for ${name}`, () => this.add([constantAt(name, 1)])),
      button(`Make ${name} the parameter`, () => {
        this.set({ parameter: name });
        this.edited('parameter');
      }),
    ]);
  }

  private set(values: Partial<Inputs>): void {
    for (const key of CONTROLS) {
      const value = values[key];
      if (value !== undefined) Object.assign(byId(key), typeof value === 'boolean' ? { checked: value } : { value });
    }
  }

  private edited(key: (typeof CONTROLS)[number]): void {
    const { type, checked, value } = byId<HTMLInputElement>(key);
    const constant = key === 'parameter' && this.sliders.constants.find(({ name }) => name === value.trim());
    const exchange = constant ? this.exchangeParameter(constant) : {};
    this.change({ ...exchange, [key]: type === 'checkbox' ? checked : value }, type.startsWith('text'));
  }

  /** A constant becomes the parameter, and the parameter before it gets a slider. */
  private exchangeParameter(constant: Constant): Partial<Inputs> {
    const { resting, sliders } = this;
    if (resting && !sliders.constants.some(({ name }) => name === resting.name)) {
      sliders.fill([...sliders.constants, resting].slice(0, PAGE_LIMITS.constants));
    }
    this.set(movingIn(constant));
    return { ...movingIn(constant), constants: sliders.constants };
  }

  /** Reads `a = 2, b`, where a constant with no value gets 1. */
  private addTyped(): void {
    const field = byId<HTMLInputElement>('new-constant');
    const items = field.value.split(/[,;]/).filter((item) => item.trim() !== '');
    const constants = items.map((item) => {
      const [name, value = '1', extra] = item.split('=');
      return constantAt(name.trim(), extra === undefined ? (numberIn(value) ?? NaN) : NaN);
    });
    if (constants.every(({ name, value }) => /^[\p{L}_]\S*$/u.test(name) && Number.isFinite(value))) {
      field.value = '';
      this.add(constants);
    } else this.showFault({ field: 'constants', message: 'Write a name and a number, as in k = 1.5.' });
  }

  private add(added: readonly Constant[]): void {
    const constants = [...new Map([...this.sliders.constants, ...added].map((one) => [one.name, one])).values()];
    if (constants.length > PAGE_LIMITS.constants) {
      this.showFault({
        field: 'constants',
        message: `The playground takes at most ${PAGE_LIMITS.constants} constants.`,
      });
      return;
    }
    this.sliders.fill(constants);
    this.change({ constants });
  }
}
