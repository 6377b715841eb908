import { CORRECTORS } from '../../src/batch/methods.js';
import { ParseError } from '../../src/index.js';
import { byId, element } from './dom.js';
import { BLANK_FIELDS, type FieldError, type Fields } from './fields.js';

/** The correctors that are always in view, with labels short enough for a legend. The others fold away. */
const USUAL: Readonly<Record<string, string>> = {
  newton: 'Newton',
  broyden: 'Broyden',
  levenbergMarquardt: 'LM',
  gradientDescent: 'GD',
  stochasticGradientDescent: 'SGD',
  gradientFlow: 'Gradient flow',
};

/** Fields that stand in one row share the place for an error below it. */
const ERROR_PLACES: Partial<Record<keyof Fields, string>> = {
  parameter: 'names',
  constants: 'names',
  from: 'range',
  to: 'range',
  low: 'range',
  high: 'range',
};

/** How many characters of the line are shown on each side of a parse error. */
const CONTEXT: number = 24;

const CONTROLS: readonly (keyof Fields)[] = (Object.keys(BLANK_FIELDS) as (keyof Fields)[]).filter(
  (key) => key !== 'correctors',
);

export function labelOf(corrector: string): string {
  return USUAL[corrector] ?? corrector;
}

export function listCorrectors(): void {
  for (const { name, summary } of CORRECTORS) {
    const box = element('input', { type: 'checkbox', value: name });
    const list = byId(name in USUAL ? 'usual-correctors' : 'other-correctors');
    list.append(element('label', { className: 'check', title: summary }, box, labelOf(name)));
  }
}

function correctorBoxes(): HTMLInputElement[] {
  return [...byId('correctors').querySelectorAll('input')];
}

export function readForm(): Fields {
  const values = CONTROLS.map((key) => {
    const control = byId<HTMLInputElement>(key);
    return [key, control.type === 'checkbox' ? control.checked : control.value];
  });
  const correctors = correctorBoxes().flatMap((box) => (box.checked ? [box.value] : []));
  return { ...Object.fromEntries(values), correctors };
}

export function fillForm(fields: Fields): void {
  for (const key of CONTROLS) {
    const value = fields[key];
    Object.assign(byId(key), typeof value === 'boolean' ? { checked: value } : { value });
  }
  for (const box of correctorBoxes()) box.checked = fields.correctors.includes(box.value);
  showModeFields();
}

/** Hides the parts of the range that the mode does not use. */
export function showModeFields(): void {
  const { mode } = readForm();
  const needed = { to: mode !== 'diagram', low: mode !== 'parameter', high: mode !== 'parameter' };
  for (const [id, shown] of Object.entries(needed)) {
    const control = byId<HTMLInputElement>(id);
    control.closest('label')?.toggleAttribute('hidden', !shown);
    control.placeholder = mode !== 'arclength' ? '' : id === 'to' ? 'upward' : 'none';
  }
}

export function clearErrors(): void {
  for (const place of document.querySelectorAll('.error')) place.replaceChildren();
  for (const control of document.querySelectorAll('[aria-invalid]')) {
    control.removeAttribute('aria-invalid');
    control.removeAttribute('aria-errormessage');
  }
}

/** The faulty line with the place marked, and how far into the text that place is. */
function locate({ line, column }: ParseError, text: string): { excerpt: HTMLElement; offset: number } {
  const lines = text.split(/[\n\u0085\u2028\u2029]/);
  const faulty = lines[line - 1] ?? '';
  const [before, [letter = ' ', ...after]] = [faulty.slice(0, column - 1), [...faulty.slice(column - 1)]];
  const excerpt = element(
    'pre',
    {},
    (before.length > CONTEXT ? '…' : '') + before.slice(-CONTEXT),
    element('mark', {}, letter),
    after.slice(0, CONTEXT).join('') + (after.length > CONTEXT ? '…' : ''),
  );
  return { excerpt, offset: lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, before.length) };
}

/** Shows an error under its field. With `focus`, the cursor goes to the fault. */
export function showError({ field, message, cause }: FieldError, focus: boolean): void {
  const control = field === 'correctors' ? correctorBoxes()[0] : byId<HTMLInputElement>(field);
  const place = byId(`${ERROR_PLACES[field] ?? field}-error`);
  control.setAttribute('aria-invalid', 'true');
  control.setAttribute('aria-errormessage', place.id);
  if (cause instanceof ParseError) {
    const { excerpt, offset } = locate(cause, control.value);
    place.replaceChildren(`Line ${cause.line}, column ${cause.column}: ${cause.reason}`, excerpt);
    if (focus) control.setSelectionRange(offset, offset);
  } else place.replaceChildren(message);
  if (focus) control.focus();
}
