// The page: its toolbar, its address, and the start.
import { Subject, throttleTime } from 'rxjs';
import { LIMITS } from '../../src/expression/limits.js';
import type { Inputs, PageState } from '../state/inputs.js';
import { readLink, writeLink } from '../state/link.js';
import type { Fault } from '../state/messages.js';
import { PRESETS } from '../state/presets.js';
import { byId, element } from './dom.js';
import { faultText } from './errors.js';
import { Explorer } from './explorer.js';

/** The worker's code, which `worker.js` defines in a page and runs in a worker. */
declare const homotrackWorker: () => void;

/** The least time between changes of the address, in milliseconds. Safari refuses more than 100 in 30 seconds. */
const ADDRESS_INTERVAL: number = 350;

const presets: HTMLSelectElement = byId('preset');
const filePicker: HTMLInputElement = byId('file');
const changes: Subject<void> = new Subject();
const explorer: Explorer = new Explorer({ inputs: PRESETS[0].inputs, viewports: {} }, spawn, changed, opened);

/** A page from the disk may not start a worker from a file, and a strict policy allows no other kind. */
function spawn(): Worker {
  if (location.protocol !== 'file:') return new Worker('worker.js');
  return new Worker(URL.createObjectURL(new Blob([`(${homotrackWorker})()`], { type: 'text/javascript' })));
}

function notify(text: string, tone: 'failure' | 'note' = 'failure'): void {
  Object.assign(byId('notice'), { textContent: text, className: tone, hidden: text === '' });
}

/** Other equations are the user's own, and choosing the same example again must bring it back. */
function namePreset(): void {
  const index = PRESETS.findIndex(({ inputs }) => inputs.equations === explorer.state.inputs.equations);
  presets.selectedIndex = index < 0 ? PRESETS.length : index;
}

function changed(): void {
  notify('');
  namePreset();
  changes.next();
}

function load(state: PageState): void {
  explorer.load(state);
  namePreset();
}

function storeInAddress(): void {
  history.replaceState(null, '', writeLink(explorer.state));
}

/** Turns to another model, and leaves the one before to the browser's Back button. */
function turnTo(inputs: Inputs): void {
  storeInAddress();
  notify('');
  load({ inputs, viewports: {} });
  history.pushState(null, '', writeLink(explorer.state));
}

function opened(outcome: Inputs | Fault): void {
  if ('message' in outcome) {
    load(explorer.state);
    notify(`The file was not opened. ${faultText(outcome)}`);
  } else turnTo(outcome);
}

async function openFile(file: File | undefined): Promise<void> {
  if (!file) return;
  if (file.size > LIMITS.odeCharacters) notify('The file was not opened: it is too large for an .ode file.');
  else
    await file.text().then(
      (text) => explorer.open(text),
      () => notify('The file could not be read.'),
    );
  filePicker.value = '';
}

/** A link that cannot be read stays in the address bar until something is changed. */
function followAddress(): void {
  notify('');
  try {
    load(location.hash.length > 1 ? readLink(location.hash) : explorer.state);
  } catch (error) {
    load(explorer.state);
    notify(`${(error as Error).message} What is shown below is not from the link.`);
  }
}

async function copyLink(): Promise<void> {
  storeInAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    notify('The link is copied. It holds the equations and every setting.', 'note');
  } catch {
    notify('Copy the link from the address bar. It holds the equations and every setting.', 'note');
  }
}

/** What lies above a slider keeps its height while that is held, or the slider would move from under the finger. */
function holdStill(): void {
  const { style, offsetHeight } = byId('stage');
  style.height = `${offsetHeight}px`;
  for (const type of ['pointerup', 'pointercancel'])
    addEventListener(type, () => style.removeProperty('height'), { once: true });
}

presets.append(...PRESETS.map(({ name }) => element('option', {}, name)));
presets.append(element('option', { hidden: true, disabled: true }, 'Your own equations'));
presets.addEventListener('change', () => turnTo(PRESETS[presets.selectedIndex].inputs));
for (const view of ['explore', 'compare'] as const)
  byId(view).addEventListener('click', () => explorer.change({ view }));
byId('open').addEventListener('click', () => filePicker.click());
filePicker.addEventListener('change', () => openFile(filePicker.files?.[0]));
byId('share').addEventListener('click', copyLink);
byId('export').addEventListener('click', () => explorer.export());
byId('stop').addEventListener('click', () => explorer.stop());
byId('again').addEventListener('click', () => explorer.change({}));
byId('sliders').addEventListener('pointerdown', holdStill);
addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Escape') explorer.stop();
  if (key === 'Enter' && (ctrlKey || metaKey)) explorer.change({});
});
addEventListener('hashchange', followAddress);
// The first change is stored at once, so that a reload straight after it keeps it.
changes.pipe(throttleTime(ADDRESS_INTERVAL, undefined, { leading: true, trailing: true })).subscribe(storeInAddress);
followAddress();
