import type { Work } from '../../../core/work.js';
import type { Detector, Finding, Refusal } from '../../../tracker/detectors/detector.js';
import type { PathPoint } from '../../../tracker/geometry/path-point.js';
import type { Segment } from '../../../tracker/geometry/segment.js';
import type { History } from '../orbit/history.js';
import { signatureOf } from '../orbit/history.js';
import type { CycleContext } from './context.js';

/** A loop has closed if it comes this near to its start, in units. */
const SAME_ORBIT: number = 1e-5;

/** Finds where a branch returns to its first orbit. Meshes and phases differ by then, so orbits are compared by signature. */
export function closureDetector(context: CycleContext, history: History, range: number): Detector {
  return {
    *detect(segment: Segment): Work<Finding[] | Refusal> {
      const { first, second } = history;
      if (!first || !second) return [];
      const { units } = context.cycleAt(segment.a);
      const scales = [range, 1, ...units, ...units];
      const offsetOf = (signature: readonly number[]): number[] =>
        signature.map((value, k) => (value - first[k]) / scales[k]);
      const offset = (point: PathPoint): number[] => offsetOf(signatureOf(context.cycleAt(point)));
      const heading = offsetOf(second);
      const beyond = (point: PathPoint): number => offset(point).reduce((sum, value, k) => sum + value * heading[k], 0);
      const [from, to] = [segment.a, segment.b].map(offset);
      const near = Math.hypot(...from) <= 2 * Math.hypot(...to.map((value, k) => value - from[k]));
      if (!(near && beyond(segment.a) < 0 && beyond(segment.b) >= 0)) return [];
      const point = yield* segment.zero(beyond);
      if (!point) return 'unresolved';
      return Math.hypot(...offset(point)) <= SAME_ORBIT
        ? [context.end(point, context.endings.closedLoop(point.t))]
        : [];
    },
  };
}
