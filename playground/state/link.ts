import { MEASURES } from '../../src/report/comparison/charts.js';
import { CORRECTOR_LABELS } from './correctors.js';
import { type Inputs, isViewable, PAGE_LIMITS, type PageState } from './inputs.js';

const VERSION: string = '1';
/** Chromium takes no longer address. */
const LONGEST_LINK: number = 2_000_000;
const DAMAGED: string =
  'This link is damaged: part of it is missing or was changed. Ask for it again, and copy all of it.';

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === 'string' && value.length <= PAGE_LIMITS.characters;
const isFlag: Test = (value) => typeof value === 'boolean';
const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isRange = (low: unknown, high: unknown): boolean =>
  Number.isFinite(low) && Number.isFinite(high) && (low as number) < (high as number);

function oneOf(choices: readonly unknown[]): Test {
  return (value) => choices.includes(value);
}

function listOf(most: number, test: (item: Record<string, unknown>) => boolean): Test {
  return (value) => Array.isArray(value) && value.length <= most && value.every((item) => item !== null && test(item));
}

const isCorrector: Test = oneOf([...CORRECTOR_LABELS.keys()]);

const TESTS: Readonly<Record<keyof Inputs, Test>> = {
  view: oneOf(['explore', 'compare']),
  equations: isText,
  constants: listOf(
    PAGE_LIMITS.constants,
    ({ name, value, low, high }) => isText(name) && Number.isFinite(value) && isRange(low, high),
  ),
  parameter: isText,
  start: isText,
  mode: oneOf(['diagram', 'arclength', 'parameter']),
  from: isText,
  to: isText,
  low: isText,
  high: isText,
  stepping: oneOf(['adaptive', 'fixed']),
  size: isText,
  stability: isFlag,
  corrector: isCorrector,
  quantity: isText,
  offshoots: listOf(
    PAGE_LIMITS.offshoots,
    ({ kind, index }) => oneOf(['cycles', 'fold', 'hopf'])(kind) && Number.isInteger(index),
  ),
  second: isText,
  correctors: listOf(CORRECTOR_LABELS.size, isCorrector),
  sameSteps: isFlag,
  measure: oneOf(MEASURES.map(({ id }) => id)),
};

function isAxisSetting(setting: unknown = { log: false }): boolean {
  if (!isRecord(setting)) return false;
  const { log, range = [1, 2] } = setting;
  if (typeof log !== 'boolean' || !Array.isArray(range) || range.length !== 2) return false;
  return isRange(range[0], range[1]) && isViewable([range[0], range[1]], log);
}

/** The 32-bit FNV-1a hash. Without it, a changed letter could pass for another model. */
function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let k = 0; k < text.length; k++) hash = Math.imul(hash ^ text.charCodeAt(k), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** The state as the fragment of an address, which a browser sends to no server. */
export function writeLink(state: PageState): string {
  const bytes = Array.from(new TextEncoder().encode(JSON.stringify(state)), (byte) => String.fromCharCode(byte));
  const text = btoa(bytes.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return `#version=${VERSION}&state=${text}&check=${checksum(text)}`;
}

function decoded(text: string): unknown {
  try {
    const bytes = Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

/** The state in a fragment. Throws a message for the user unless all of it is sound. */
export function readLink(fragment: string): PageState {
  if (fragment.length > LONGEST_LINK) throw new RangeError('This link is too long to be one of the playground’s.');
  const parts = new URLSearchParams(fragment.slice(1));
  const [version, text] = [parts.get('version') ?? '', parts.get('state') ?? ''];
  if (version !== VERSION && /^\d{1,4}$/.test(version)) {
    throw new RangeError(`This link has version ${version}, and this playground reads only version ${VERSION}.`);
  }
  const state = version === VERSION && parts.get('check') === checksum(text) ? decoded(text) : undefined;
  if (!isRecord(state) || !isRecord(state.inputs) || !isRecord(state.viewports)) throw new RangeError(DAMAGED);
  const { inputs, viewports } = state;
  const faulty = Object.entries(TESTS).find(([key, test]) => !test(inputs[key]));
  if (faulty)
    throw new RangeError(`This link cannot be opened: its “${faulty[0]}” is not valid, or is beyond the limits.`);
  const isViewport: Test = (value) => isRecord(value) && isAxisSetting(value.x) && isAxisSetting(value.y);
  if (!Object.values(viewports).every(isViewport)) throw new RangeError(DAMAGED);
  const known = Object.fromEntries(Object.keys(TESTS).map((key) => [key, inputs[key]]));
  return { inputs: known, viewports } as unknown as PageState;
}
