import { addScaled, maxNorm } from '../../linalg/vector.js';
import { type Law, tidied } from './law.js';
import type { Samples } from './sampler.js';
import { ROUNDING, STRAY_WEIGHT } from './tuning.js';

/** One equation's values at all samples, as a combination of the scaled equations. */
interface Row {
  readonly index: number;
  readonly values: Float64Array;
  readonly combination: Float64Array;
}

/** The combinations of equations that vanish at every sample, by Gaussian elimination with complete pivoting. */
export function lawsFromSamples({ points, terms }: Samples): Law[] {
  const scale = terms.map((size) => size || 1);
  let rows = Array.from(scale, (size, index): Row => {
    const combination = scale.map((_, i) => (i === index ? 1 : 0));
    return { index, combination, values: Float64Array.from(points, ({ residual }) => residual[index] / size) };
  });
  const isLive = ({ values, combination }: Row): boolean =>
    maxNorm(values) > ROUNDING * combination.reduce((sum, value) => sum + Math.abs(value), 0);
  for (let live = rows.filter(isLive); live.length > 0; live = rows.filter(isLive)) {
    const sizes = live.map(({ values }) => maxNorm(values));
    const largest = Math.max(...sizes);
    const pivot = live[sizes.indexOf(largest)];
    const column = pivot.values.findIndex((value) => Math.abs(value) === largest);
    rows = rows.filter((row) => row !== pivot);
    for (const { values, combination } of live.filter((row) => row !== pivot)) {
      const factor = -values[column] / pivot.values[column];
      addScaled(values, factor, pivot.values, values);
      addScaled(combination, factor, pivot.combination, combination);
    }
  }
  return rows.map(({ index, combination }) => {
    const weights = combination.map((value, i) =>
      Math.abs(value) > STRAY_WEIGHT ? (value * scale[index]) / scale[i] : 0,
    );
    return { pivot: index, weights: tidied(weights, STRAY_WEIGHT) };
  });
}
