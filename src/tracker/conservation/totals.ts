import type { Work } from '../../core/work.js';
import { maxNorm } from '../../linalg/vector.js';
import type { DetectorFactory, Refusal } from '../detectors/detector.js';
import type { Geometry } from '../geometry/geometry.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import { nearlySingular } from '../geometry/significance.js';
import { hasTotals, type Total } from './held-model.js';
import { totalsNear } from './law-search.js';
import { Sampler } from './sampler.js';
import { BLURRED_CONDITION, MAX_SAMPLED, SPARE_SAMPLES, SPREADS } from './tuning.js';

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
    const totals = totalsNear(geometry, start, sampler, near, spread);
    if (totals) return totals;
  }
  return [];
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
