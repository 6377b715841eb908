import type { Work } from '../../../core/work.js';
import type { Box } from '../../../systems/domain.js';
import type { Detector, Finding, Refusal } from '../../../tracker/detectors/detector.js';
import type { PathPoint } from '../../../tracker/geometry/path-point.js';
import type { Segment } from '../../../tracker/geometry/segment.js';
import type { CycleContext } from './context.js';

/** An unknown that rests on a bound may be beyond it by this share of its unit. */
const ROUNDING: number = 1e-9;

/** Ends a branch where its orbits first touch the edge of the unknowns' domain. */
export function domainDetector(context: CycleContext, { lower, upper }: Box): Detector {
  function room(point: PathPoint): number {
    const { max, min, units } = context.cycleAt(point);
    const rooms = units.map((unit, j) => Math.min(min[j] - lower[j], upper[j] - max[j]) / unit);
    return Math.min(...rooms) + ROUNDING;
  }
  return {
    *detect(segment: Segment): Work<Finding[] | Refusal> {
      if (room(segment.b) > 0) return [];
      const point = room(segment.a) > ROUNDING / 2 ? yield* segment.zero(room) : segment.a;
      return point ? [context.end(point, context.endings.domain(point.t))] : 'unresolved';
    },
  };
}
