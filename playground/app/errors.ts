import type { Fault } from '../state/messages.js';
import { byId, element } from './dom.js';

/** How many characters of the line are shown on each side of a parse error. */
const CONTEXT: number = 24;

export function clearFault(): void {
  for (const place of document.querySelectorAll('.error')) place.replaceChildren();
  for (const control of document.querySelectorAll('[aria-errormessage]')) {
    control.removeAttribute('aria-invalid');
    control.removeAttribute('aria-errormessage');
  }
}

/** The faulty line, with the place marked. */
function excerpt({ line, column }: NonNullable<Fault['place']>, text: string): HTMLElement {
  const faulty = text.split(/[\n\u0085\u2028\u2029]/)[line - 1] ?? '';
  const [before, [letter = ' ', ...after]] = [faulty.slice(0, column - 1), [...faulty.slice(column - 1)]];
  return element(
    'pre',
    {},
    (before.length > CONTEXT ? '…' : '') + before.slice(-CONTEXT),
    element('mark', {}, letter),
    after.slice(0, CONTEXT).join('') + (after.length > CONTEXT ? '…' : ''),
  );
}

export function faultText({ message, place }: Fault): string {
  return place ? `Line ${place.line}, column ${place.column}: ${message}` : message;
}

/** Shows a fault in the place that follows its field, with the offers for each name that has no role yet. */
export function showFault(fault: Fault, offersFor: (name: string) => HTMLElement[]): void {
  clearFault();
  if (!fault.field) return;
  const control = byId<HTMLInputElement>(fault.field);
  const holder = document.querySelector(`.error[data-for~="${fault.field}"]`);
  if (!holder) return;
  control.setAttribute('aria-invalid', 'true');
  control.setAttribute('aria-errormessage', holder.id);
  control.closest('details')?.setAttribute('open', '');
  const offers = fault.candidates?.map((name) => element('div', {}, ...offersFor(name))) ?? [];
  holder.append(
    element('div', {}, faultText(fault)),
    fault.place ? excerpt(fault.place, control.value) : '',
    ...offers,
  );
}
