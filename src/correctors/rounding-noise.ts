import type { Probe } from './probe.js';

/** Relative spacings of the samples. */
const RUNGS: readonly number[] = [1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5];
const SAMPLES: number = 8;
/** From one rung to the next, a smooth function's third differences grow 10⁶ times. Noise stays about level. */
const LEVEL: number = 30;
/** Noise counts only beside a smooth change this many times larger, or a wild function would pass for noisy. */
const SIGNAL_TO_NOISE: number = 1e3;

/**
 * The rounding noise in each equation near x, or 0 where none shows. Terms that cancel inside F leave no trace in
 * the Jacobian, so the noise is measured: by third differences at several spacings, after Moré and Wild (2011).
 */
export function roundingNoise(probe: Probe, x: Float64Array, residual: Float64Array, size: Float64Array): Float64Array {
  const m = residual.length;
  const noise = new Float64Array(m);
  const below = new Float64Array(m);
  const samples = Array.from({ length: SAMPLES }, () => new Float64Array(m));
  samples[0].set(residual);
  for (const spacing of RUNGS) {
    for (let k = 1; k < SAMPLES; k++) samples[k].set(probe.near(x, size, k * spacing, 0));
    for (let i = 0; i < m; i++) {
      let third = 0;
      for (let k = 3; k < SAMPLES; k++) {
        const difference = samples[k][i] - 3 * samples[k - 1][i] + 3 * samples[k - 2][i] - samples[k - 3][i];
        third = Math.max(third, Math.abs(difference));
      }
      const change = Math.abs(samples[SAMPLES - 1][i] - residual[i]);
      const level = third <= LEVEL * below[i] && below[i] <= LEVEL * third;
      if (level && change >= SIGNAL_TO_NOISE * third && noise[i] === 0) noise[i] = Math.max(third, below[i]);
      below[i] = third;
    }
  }
  return noise;
}
