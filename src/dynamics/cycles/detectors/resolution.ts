import type { Work } from '../../../core/work.js';
import type { Detector, Finding, Refusal } from '../../../tracker/detectors/detector.js';
import type { Segment } from '../../../tracker/geometry/segment.js';
import type { CycleContext } from './context.js';

/** A step is refused if its orbit's estimated error is this many times the mesh's target. */
const INTOLERABLE_ERROR: number = 300;
/** Or if the phase conditions have grown this many times slacker. */
const INTOLERABLE_SLACK: number = 8;

/**
 * Refuses a step that has outrun its mesh or its phase conditions. The latter lose their hold as the orbits shrink, so
 * this also keeps a step from passing through a Hopf point, beyond which the branch would only retrace itself.
 */
export function resolutionDetector(context: CycleContext): Detector {
  return {
    // biome-ignore lint/correctness/useYield: it locates nothing.
    *detect({ a, b }: Segment): Work<Finding[] | Refusal> {
      // Beside a period doubling, a step may slip from the doubled orbits to the simple ones gone round twice.
      if (context.cycleAt(b).goesRound(2) && !context.cycleAt(a).goesRound(2)) return 'jump';
      const resolved = context.cycleAt(b).worstError <= INTOLERABLE_ERROR && context.slackAt(b) <= INTOLERABLE_SLACK;
      return resolved ? [] : 'unresolved';
    },
  };
}
