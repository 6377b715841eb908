import type { Work } from '../../core/work.js';
import type { LinearOperator } from '../../linalg/linearization.js';
import { dot, maxNorm } from '../../linalg/vector.js';
import type { DetectorFactory, Refusal } from '../detectors/detector.js';
import type { Geometry } from '../geometry/geometry.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import { nearlySingular } from '../geometry/significance.js';
import type { Settings } from '../settings.js';
import { lawsFromSamples } from './dense-laws.js';
import { hasTotals, type Total } from './held-model.js';
import { asAmounts, type Law, sizeOfTerms } from './law.js';
import { Sampler, type Samples } from './sampler.js';
import { lawsFromJacobian } from './sparse-laws.js';
import { BLURRED_CONDITION, LEAST_RATE, MAX_SAMPLED, RATES_READ, SPARE_SAMPLES, SPREADS } from './tuning.js';

/**
 * Whether the Jacobian at a user's start is singular, as a law makes it everywhere. That takes a Jacobian and a solve,
 * which a large problem pays only if it is `thorough`, and factorizes at every step anyway.
 */
export function startsSingular(geometry: Geometry, start: PathPoint, thorough: boolean): boolean {
  const { evaluator, settings, curve } = geometry;
  const affordable =
    evaluator.variables <= MAX_SAMPLED || (thorough && settings.corrector.factorizes && !evaluator.matrixFree);
  if (!settings.source || !curve || evaluator.variables === 1 || !affordable) return false;
  start.evaluate(evaluator);
  return Number.isFinite(start.norm) && isSingular(geometry, start);
}

/** The totals that x′ = H(x, t) conserves, with their values at `start`. None, if it is not known which rate is whose. */
export function findTotals(geometry: Geometry, start: PathPoint): Total[] {
  const { evaluator, settings, natural } = geometry;
  if (settings.source?.family.orderAccidental || evaluator.variables !== evaluator.equations) return [];
  const sampler = new Sampler(evaluator, start, natural.span);
  for (const spread of SPREADS) {
    const near = sampler.take(SPARE_SAMPLES, spread);
    if (!near) continue;
    if (!isSingular(geometry, near.points[0])) return [];
    const laws = findLaws(sampler, spread);
    if (laws.length === 0) continue;
    if (isRedundancy(laws, settings)) return [];
    natural.linearize(near.points[0]);
    return laws.map((law) => ({ ...law, value: dot(law.weights, start.x), rate: rateOf(law, near, natural.jacobian) }));
  }
  return [];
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

/** Refuses a step to other totals than are held, as where a law that held near the start has ceased to. */
export function driftDetector(totals: readonly Total[]): DetectorFactory {
  return ({ geometry }) => ({
    *detect({ b }: Segment): Work<[] | Refusal> {
      const sizes = b.x.map((value, j) => Math.max(Math.abs(value), geometry.metric.scale[j]));
      return hasTotals(totals, b.x, sizes, b.norm) ? [] : 'jump';
    },
  });
}

function isSingular({ natural, evaluator, settings }: Geometry, point: PathPoint): boolean {
  const { x } = point;
  const usual = maxNorm(x) || 1;
  const exact = evaluator.exactJacobian && settings.corrector.factorizes;
  natural.linearize(point);
  return nearlySingular(natural, (j) => Math.abs(x[j]) || usual, exact ? undefined : BLURRED_CONDITION);
}

/** The evaluator's Jacobian must be that at a sample. */
function findLaws(sampler: Sampler, spread: number): Law[] {
  const { variables: n, cost, stored } = sampler.evaluator;
  const holds = sampler.testAt(spread);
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
