import { maxNorm, scaleInto } from '../../linalg/vector.js';
import type { Geometry, Scaling } from './geometry.js';
import type { Parametrization } from './parametrization.js';
import type { PathPoint } from './path-point.js';
import { nearlySingular } from './significance.js';
import { sizeAcross, sizeFromCurvature, sizeFromTangent, sizeNewcomers, sizePlainUnknowns } from './sizing.js';
import { DIFFERENCED_NOISE, EXACT_NOISE, WIDEST_RANGE } from './tuning.js';

/** For unknowns in any units: each is measured against the largest size that it has had, or is predicted to have. */
export const REAL_SCALING: Scaling = {
  start(geometry: Geometry, point: PathPoint, regular: boolean): 'regular' | 'fold' | 'singular' {
    const { metric, natural } = geometry;
    sizePlainUnknowns(metric, geometry.given);
    sizePlainUnknowns(metric, point.x);
    let reach = regular && !nearlySingular(natural, metric.sizeOf) ? sizeFromTangent(metric, natural, point) : 0;
    if (reach === 1) reach = sizeFromCurvature(metric, natural, point);
    if (reach > 0) {
      geometry.rescaleT(Math.min(1, WIDEST_RANGE * reach) * metric.range);
      return 'regular';
    }
    return geometry.curve && startOnFold(geometry, point) ? 'fold' : 'singular';
  },

  update({ metric }: Geometry, point: PathPoint, linearized?: Parametrization): boolean {
    if (linearized) {
      const reach = 1 / Math.max(linearized.along(point.tangent), metric.length(point.tangent));
      sizeNewcomers(metric, linearized, point, reach);
    }
    return metric.update(point.x);
  },

  refine({ metric, evaluator }: Geometry): void {
    metric.removeOffsets(evaluator.exactJacobian ? EXACT_NOISE : DIFFERENCED_NOISE);
  },
};

/** At a fold [J ∂H/∂t] still has one null vector. Of its two senses, the path takes that in which x mostly grows. */
function startOnFold({ metric, arclength, natural, evaluator }: Geometry, point: PathPoint): boolean {
  arclength.alignArbitrarily();
  if (!arclength.findTangent(point) || nearlySingular(arclength, metric.sizeOf)) return false;
  const { tangent, x } = point;
  const rate = tangent.subarray(0, x.length);
  const longest = maxNorm(rate);
  if (longest === 0) return false;
  sizeAcross(metric, evaluator, point, tangent);
  const leaning = (point.tSlope / metric.range / metric.length(tangent)) * natural.handedness;
  const sense = Math.abs(leaning) > 1e-12 ? leaning : (rate.find((value) => Math.abs(value) === longest) as number);
  scaleInto(Math.sign(sense), tangent, tangent);
  point.orientation *= Math.sign(sense);
  return true;
}
