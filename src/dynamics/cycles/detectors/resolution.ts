import type { Work } from '../../../core/work.js';
import type { Detector, Finding, Refusal } from '../../../tracker/detectors/detector.js';
import type { Segment } from '../../../tracker/geometry/segment.js';
import type { Cycle } from '../orbit/cycle.js';
import type { CycleContext } from './context.js';

/** A step is refused if its orbit's estimated error is this many times the mesh's target. */
const INTOLERABLE_ERROR: number = 300;
/** A step is refused if it leaves less than this share of the amplitude, and planned to leave the next. */
const LEAST_LEFT: number = 0.15;
const PLANNED_LEFT: number = 0.4;

/**
 * Refuses a step that has outrun its mesh, or that has come near the equilibrium within its orbits or through it: at
 * a Hopf point the branch is singular, and beyond it only retraces itself.
 */
export function resolutionDetector(context: CycleContext): Detector {
  let left = 1;
  return {
    // biome-ignore lint/correctness/useYield: it locates nothing.
    *detect({ a, b }: Segment): Work<Finding[] | Refusal> {
      left = amplitudeRatio(context.cycleAt(a), context.cycleAt(b));
      return left > LEAST_LEFT && context.cycleAt(b).worstError <= INTOLERABLE_ERROR ? [] : 'unresolved';
    },
    stepLimit: ({ width }: Segment): number => (left < 1 ? (width * left * (1 - PLANNED_LEFT)) / (1 - left) : Infinity),
  };
}

/** How much of the first orbit's deviation from its mean the second has. It is negative if the phase is opposite. */
function amplitudeRatio(first: Cycle, second: Cycle): number {
  const { units } = first;
  const [a, b] = [first.orbit.nodes, second.orbit.nodes];
  const count = a.length / units.length;
  let [shared, own] = [0, 0];
  for (let j = 0; j < units.length; j++) {
    let mean = 0;
    for (let k = j; k < a.length; k += units.length) mean += (a[k] - a[j]) / count;
    for (let k = j; k < a.length; k += units.length) {
      const deviation = (a[k] - a[j] - mean) / units[j] ** 2;
      shared += deviation * (b[k] - b[j]);
      own += deviation * (a[k] - a[j]);
    }
  }
  return shared / own;
}
