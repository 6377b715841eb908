import { catchError, debounceTime, EMPTY, fromEvent, merge, type Observable, type Subscription } from 'rxjs';
import { hasFailed } from '../../src/compare/outcome.js';
import { listNames } from '../../src/core/phrases.js';
import { byId, element } from './dom.js';
import { FieldError } from './fields.js';
import { clearErrors, fillForm, labelOf, listCorrectors, readForm, showError, showModeFields } from './form.js';
import { type Job, readHomotopy, readJob } from './job.js';
import { LiveRun } from './live-run.js';
import { PRESETS } from './presets.js';
import { Results } from './results.js';

/** The equations are read once typing has paused for this many milliseconds. */
const TYPING_PAUSE: number = 400;

const form: HTMLFormElement = byId('form');
const presets: HTMLSelectElement = byId('preset');
const slow: HTMLInputElement = byId('slow');
const stopButton: HTMLButtonElement = byId('stop');
const results: Results = new Results();
let current: { readonly runs: readonly LiveRun[]; readonly subscription: Subscription } | undefined;
/** Whether the fields have changed since they were last checked. */
let edited: boolean = false;

function say(text: string, kind: 'note' | 'success' | 'failure'): void {
  Object.assign(byId('status'), { textContent: text, className: kind });
}

/** Reads part of the form afresh, and shows what is wrong in its place. */
function checked<Value>(read: () => Value, focus: boolean): Value | undefined {
  edited = false;
  clearErrors();
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    showError(error, focus);
    return undefined;
  }
}

function showUnknowns(variables: readonly string[] = []): void {
  const rates = readForm().stability ? ` The lines give ${listNames(variables.map((name) => `${name}′`))}.` : '';
  byId('unknowns').textContent = variables.length > 0 ? `Unknowns: ${listNames(variables)}.${rates}` : '';
}

function finish(): void {
  current?.subscription.unsubscribe();
  current = undefined;
  if (document.activeElement === stopButton) byId('run').focus({ preventScroll: true });
  stopButton.disabled = true;
  results.draw();
}

function stop(): void {
  if (!current) return;
  for (const run of current.runs) run.abandon('cancelled', 'Stopped before the end.');
  finish();
  say('Stopped. The charts show what was reached.', 'note');
}

function conclude(runs: readonly LiveRun[]): void {
  finish();
  const failed = runs.filter(({ result }) => hasFailed(result));
  if (failed.length === 0) say(runs[0].result.message, 'success');
  else if (failed.length === runs.length) say(runs[0].result.message, 'failure');
  else say(`Failed: ${failed.map(({ label }) => label).join(', ')}. The reason is under the totals.`, 'failure');
}

function start({ homotopy, streams }: Job): void {
  const runs = streams.map(({ name }) => new LiveRun(labelOf(name)));
  const changes = runs.map((run, k): Observable<void> => {
    const failed = (error: Error): Observable<never> => {
      run.abandon('error', error.message);
      return EMPTY;
    };
    return run.follow(streams[k].events, () => slow.checked).pipe(catchError(failed));
  });
  say('Running…', 'note');
  stopButton.disabled = false;
  results.show(homotopy, runs);
  const subscription = merge(...changes).subscribe({ next: () => results.drawSoon(), complete: () => conclude(runs) });
  current = { runs, subscription };
}

/** Runs what the form holds, in place of any run that is going. Returns whether it could. */
function run(): boolean {
  stop();
  const job = checked(() => readJob(readForm()), true);
  if (job) {
    showUnknowns(job.homotopy.variables);
    start(job);
  } else say('Not run: see the message in the form. The charts are of the run before.', 'failure');
  return job !== undefined;
}

function loadPreset(): void {
  const { about, fields } = PRESETS[presets.selectedIndex];
  byId('about').textContent = about;
  fillForm(fields);
  run();
}

listCorrectors();
presets.append(...PRESETS.map(({ name }) => element('option', {}, name)));
presets.append(element('option', { hidden: true, disabled: true }, 'Your own equations'));
presets.addEventListener('change', loadPreset);
slow.checked = !matchMedia('(prefers-reduced-motion: reduce)').matches;
byId('mode').addEventListener('change', showModeFields);
stopButton.addEventListener('click', stop);
form.addEventListener('submit', (event) => {
  event.preventDefault();
  // On a narrow screen the results are below the form, and out of sight.
  const below = byId('results').offsetTop > form.offsetTop + form.offsetHeight / 2;
  if (run() && below) byId('results').scrollIntoView();
});
document.addEventListener('keydown', (event) => {
  if (event.key === 'Escape') stop();
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  form.requestSubmit();
});
byId('equations').addEventListener('input', () => {
  // The equations are the user's own now, and choosing the same example again must bring it back.
  presets.selectedIndex = PRESETS.length;
  byId('about').textContent = 'Ctrl+Enter runs, and Escape stops.';
});
const typing: Observable<Event> = fromEvent(
  ['equations', 'parameter', 'constants', 'start', 'stability'].map(byId),
  'input',
);
typing.subscribe(() => {
  edited = true;
});
typing.pipe(debounceTime(TYPING_PAUSE)).subscribe(() => {
  if (edited) showUnknowns(checked(() => readHomotopy(readForm()), false)?.variables);
});
loadPreset();
