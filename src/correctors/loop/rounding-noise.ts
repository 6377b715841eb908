import type { Probe } from './probe.js';

/** The widest spacing of the samples, as a share of each unknown's size, and the ratio between spacings. */
const WIDEST: number = 1e-3;
const SPACING_RATIO: number = 100;
const MAX_SPACINGS: number = 17;
/**
 * Where the samples lie, in spacings. They are uneven, so as not to keep in step with a staircase of roundings,
 * and they leave out x itself, so that a jump or a kink there is not taken for noise.
 */
const PLACES: readonly number[] = [1, 2.0731, 2.9177, 4.1093, 5.0419, 5.8863, 7.0957, 8];
const SAMPLES: number = PLACES.length;
/** From one spacing to the next, a smooth function's third differences grow 10⁶ times. Noise stays about level. */
const LEVEL: number = 30;
const SMOOTH: number = 1e3;
/** The rounding of a sample's own value, which says nothing about terms that cancel. */
const OWN_ROUNDING: number = 32 * Number.EPSILON;
/** A residual is noise only beside a change this many times larger, or a wild function would pass for noisy. */
const SIGNAL_TO_NOISE: number = 1e3;

/**
 * Whether noise accounts for the residual of each listed equation. Terms that cancel inside F leave no trace in the
 * Jacobian, so the noise is measured: by third differences at widening spacings, after Moré and Wild (2011).
 */
export function isRoundingNoise(
  probe: Probe,
  x: Float64Array,
  residual: Float64Array,
  size: Float64Array,
  rows: readonly number[],
): boolean {
  // The samples go the way that stays in the domain.
  const far = probe.near(x, size, SAMPLES * WIDEST, 0);
  const sign = rows.every((i) => Number.isFinite(far[i])) ? 1 : -1;
  // Several places, since a wild function may have a pole near any one.
  for (const place of PLACES.slice(-3)) {
    const value = probe.near(x, size, sign * place * WIDEST, 0);
    const signal = (SIGNAL_TO_NOISE * place) / SAMPLES;
    if (!rows.every((i) => Math.abs(value[i] - residual[i]) >= signal * Math.abs(residual[i]))) return false;
  }

  const finest = x.reduce((least, value, j) => Math.min(least, Math.abs(value) / size[j] || 1), 1) * 1e-15;
  const count = Math.min(Math.ceil(Math.log(WIDEST / finest) / Math.log(SPACING_RATIO)), MAX_SPACINGS);
  let open = rows.map((row) => ({ row, below: 0, growths: 0 }));
  for (let k = count; k >= 0 && open.length > 0; k--) {
    const spacing = (sign * WIDEST) / SPACING_RATIO ** k;
    const samples = PLACES.map((place) => probe.near(x, size, place * spacing, 0).slice());
    open = open.filter((state) => {
      const { row, below } = state;
      const differences = thirdDifferences(samples, row);
      const third = Math.max(...differences.map(Math.abs));
      // Noise sets in at once. What builds up over two spacings is a smooth wave, however like noise it looks from afar.
      if (state.growths < 2) state.growths = below > 0 && third > SMOOTH * below ? state.growths + 1 : 0;
      state.below = third;
      const level = state.growths < 2 && third <= LEVEL * below && below <= LEVEL * third;
      const cancelled = third > OWN_ROUNDING * Math.abs(samples[SAMPLES - 1][row]);
      // Those of √x are level too, but keep their sign.
      const rough = Math.min(Math.max(...differences), -Math.min(...differences)) * LEVEL >= third;
      return !(level && cancelled && rough && Math.abs(residual[row]) <= 2 * Math.max(third, below));
    });
  }
  return open.length === 0;
}

function thirdDifferences(samples: readonly Float64Array[], i: number): number[] {
  const table = samples.map((sample) => sample[i]);
  for (let order = 1; order <= 3; order++) {
    for (let k = 0; k + order < SAMPLES; k++) {
      table[k] = (order * (table[k + 1] - table[k])) / (PLACES[k + order] - PLACES[k]);
    }
  }
  return table.slice(0, -3);
}
