import type { Work } from '../../core/work.js';
import { addScaled } from '../../linalg/vector.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import type { Detector, DetectorContext, Finding, Refusal } from './detector.js';

/** A loop has closed if it comes this near to its start, in scaled units. */
const SAME_POINT: number = 1e-7;
/** Keeps a start that rounding put just behind its own plane from closing a loop at once. */
const MARGIN: number = 1e-10;

/** Finds where a path returns to its start, through the plane that lies across it there. */
export function closureDetector(context: DetectorContext): Detector {
  return {
    *detect(segment: Segment): Work<Finding[] | Refusal> {
      const { a, b } = segment;
      const { departure, endings } = context;
      const { metric } = context.geometry;
      if (!departure || metric.distance(a.y, departure.point) > 2 * metric.distance(a.y, b.y)) return [];
      const offset = new Float64Array(a.y.length);
      const beyond = ({ y }: PathPoint): number => {
        addScaled(y, -1, departure.point, offset);
        return metric.inner(departure.direction, offset);
      };
      const margin = MARGIN * metric.length(departure.direction);
      if (!(beyond(a) < -margin && beyond(b) >= -margin)) return [];
      const point = beyond(b) <= 0 ? b : yield* segment.zero(beyond);
      if (!point) return 'unresolved';
      return metric.distance(point.y, departure.point) <= SAME_POINT
        ? [{ point, ending: endings.closedLoop(point.t) }]
        : [];
    },
  };
}
