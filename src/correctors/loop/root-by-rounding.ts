/** A line is sampled this many times, evenly in the logarithm, between these multiples of the way to the root. */
const SAMPLES: number = 32;
const NEAREST: number = 0.35;
const FARTHEST: number = 16;
/** A simple root changes F's sign once. This many changes may be the teeth of a rounding error. */
const ERRATIC: number = 3;
/** Noise cannot keep its sign in most of many equations over the first few samples, so a large system stops there. */
const FIRST_LOOK: number = 4;
const MANY_ROWS: number = 32;
/** How many of the changes are bisected. Every other one is the sloping side of a tooth. */
const MAX_BISECTED: number = 6;
const BISECTIONS: number = 52;
/** A jump is within this factor of F's usual size. What is less is a root's own rounding, and what is more a pole. */
const JUMP_RANGE: number = 1e3;
/** Places on the way to the root, near one of which F must be clear of its noise. */
const EARLIER: readonly number[] = [1e-2, 1e-4, 1e-8, 1e-12, 1e-16];
const STEADY_SAMPLES: number = 8;

/** F at a place on a line, on which 1 is the root. The vector may be reused. */
type Line = (place: number) => Float64Array;

/** The k-th sample's place. The irregular shift keeps the samples out of step with any staircase. */
function placeOf(k: number): number {
  return NEAREST * (FARTHEST / NEAREST) ** ((k + 0.4 * Math.sin(k * k + 1)) / SAMPLES);
}

/**
 * Whether a root is one of the many that rounding makes where F has faded into its own noise, as x·log(1 + 1/x) − 1
 * has beyond 10⁸. F then changes sign again and again along the line, by jumps, where a wave would do so smoothly.
 * `negligible` holds, for each equation, the values that count as 0.
 */
export function isMadeByRounding(line: Line, negligible: Float64Array): boolean {
  const row = erraticRow(line, negligible);
  if (row < 0) return false;
  const f = (place: number): number => line(place)[row];
  // Along a line of true roots there is nothing but noise.
  return changesSignByJumps(f) && EARLIER.some((place) => isSteady(f, place));
}

/** An equation that often changes sign, if each one does or else stays negligible; otherwise −1. */
function erraticRow(line: Line, negligible: Float64Array): number {
  const sign = new Float64Array(negligible.length).fill(Number.NaN);
  const changes = new Uint8Array(negligible.length);
  const matters = new Uint8Array(negligible.length);
  for (let k = 0; k < SAMPLES; k++) {
    const value = line(placeOf(SAMPLES - 1 - k));
    for (let i = 0; i < value.length; i++) {
      if (!Number.isFinite(value[i])) continue;
      if (Math.abs(Math.sign(value[i]) - sign[i]) > 0) changes[i]++;
      sign[i] = Math.sign(value[i]);
      if (Math.abs(value[i]) > negligible[i]) matters[i] = 1;
    }
    if (k + 1 === FIRST_LOOK && isMostlySteady(matters, changes)) return -1;
  }
  return matters.some((mark, i) => mark && changes[i] < ERRATIC) ? -1 : matters.indexOf(1);
}

function isMostlySteady(matters: Uint8Array, changes: Uint8Array): boolean {
  const steady = matters.reduce((count, mark, i) => count + (changes[i] === 0 ? mark : 0), 0);
  return steady >= MANY_ROWS && steady > matters.length / 2;
}

function changesSignByJumps(f: (place: number) => number): boolean {
  const values = Float64Array.from({ length: SAMPLES }, (_, k) => f(placeOf(k)));
  const sizes = values.map(Math.abs).filter((size) => size > 0 && size < Infinity);
  const usual = sizes.sort()[sizes.length >> 1];
  for (let k = 1, tried = 0; k < SAMPLES && tried < MAX_BISECTED; k++) {
    const sign = Math.sign(values[k - 1]);
    if (!(Math.abs(Math.sign(values[k]) - sign) > 0)) continue;
    tried++;
    let [before, after] = [placeOf(k - 1), placeOf(k)];
    for (let halving = 0; halving < BISECTIONS; halving++) {
      const middle = (before + after) / 2;
      if (Math.sign(f(middle)) === sign) before = middle;
      else after = middle;
    }
    const jump = Math.abs(f(after) - f(before));
    if (jump > usual / JUMP_RANGE && jump < usual * JUMP_RANGE) return true;
  }
  return false;
}

function isSteady(f: (place: number) => number, near: number): boolean {
  let sum = 0;
  for (let k = 0; k < STEADY_SAMPLES; k++) sum += Math.sign(f(near * placeOf(k)));
  return Math.abs(sum) === STEADY_SAMPLES;
}
