import type { LinearOperator } from '../../linalg/linearization.js';
import { dot } from '../../linalg/vector.js';
import type { Geometry } from '../geometry/geometry.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Settings } from '../settings.js';
import { lawsFromSamples } from './dense-laws.js';
import type { Total } from './held-model.js';
import { asAmounts, type Law, sizeOfTerms } from './law.js';
import type { Sampler, Samples } from './sampler.js';
import { lawsFromJacobian } from './sparse-laws.js';
import { LEAST_RATE, MAX_SAMPLED, NEARER, RATES_READ, ROUNDING, SPARE_SAMPLES } from './tuning.js';

/** The totals to hold, where the Jacobian is singular at `near`. Undefined if no law shows within this `spread`. */
export function totalsNear(
  { settings, natural }: Geometry,
  start: PathPoint,
  sampler: Sampler,
  near: Samples,
  spread: number,
): Total[] | undefined {
  const laws = findLaws(sampler, spread);
  if (laws.length === 0) return undefined;
  if (isRedundancy(laws, settings)) return [];
  natural.linearize(near.points[0]);
  return laws.map((law) => ({ ...law, value: dot(law.weights, start.x), rate: rateOf(law, near, natural.jacobian) }));
}

/**
 * Equations with two sides, of which no stability is asked, need not be rates. Unless their laws are sums of amounts,
 * one of them just repeats the others, and holding a total would pick out a path for no reason.
 */
function isRedundancy(laws: readonly Law[], { source, exactPoints }: Settings): boolean {
  const { text, source: written = '' } = source?.family ?? {};
  if (text?.rates || exactPoints || !/[^:<>=!]=[^=]/.test(String(written))) return false;
  return asAmounts(laws).some((weights) => weights.some((weight) => weight < 0));
}

/** A test of weights against fresh samples, both within `spread` and much nearer. */
function testAt(sampler: Sampler, spread: number): (weights: Float64Array) => boolean {
  const sets = [spread, NEARER * spread].map((distance) => sampler.take(SPARE_SAMPLES, distance));
  return (weights) =>
    sets.every((set) => {
      const noise = set ? 10 * ROUNDING * sizeOfTerms(weights, set.terms) : Number.NaN;
      return set?.points.every(({ residual }) => Math.abs(dot(weights, residual)) <= noise);
    });
}

/** The evaluator's Jacobian must be that at a sample. */
function findLaws(sampler: Sampler, spread: number): Law[] {
  const { variables: n, cost, stored } = sampler.evaluator;
  const holds = testAt(sampler, spread);
  if (n > MAX_SAMPLED) return stored ? lawsFromJacobian(stored, cost, holds) : [];
  const samples = sampler.take(n + SPARE_SAMPLES, spread);
  const laws = samples ? lawsFromSamples(samples) : [];
  cost.flops += 2 * n ** 3;
  return laws.every(({ weights }) => holds(weights)) ? laws : [];
}

/**
 * As fast as the fluxes that a total is made of, so that their rounding moves it by no more than its own. Where they
 * all but vanish, as with a trace of infection, the Jacobian's diagonal keeps the held equations well conditioned.
 */
function rateOf({ weights, pivot }: Law, { points, terms }: Samples, jacobian: LinearOperator): number {
  let rate = sizeOfTerms(weights, terms) / sizeOfTerms(weights, points[0].x);
  const [axis, column] = [new Float64Array(weights.length), new Float64Array(weights.length)];
  const members = [...weights.keys()].filter((j) => j !== pivot && weights[j] !== 0);
  for (const j of [pivot, ...members].slice(0, RATES_READ)) {
    axis.fill(0)[j] = 1;
    jacobian.apply(axis, column);
    rate = Math.max(rate, LEAST_RATE * Math.abs(column[j]));
  }
  return rate > 0 && rate < Infinity ? rate : 1;
}
