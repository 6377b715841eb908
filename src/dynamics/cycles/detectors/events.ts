import type { Work } from '../../../core/work.js';
import type { Detector, DetectorContext, Finding, Refusal } from '../../../tracker/detectors/detector.js';
import { eventDetector } from '../../../tracker/detectors/event.js';
import type { CycleCondition, OrbitExtent } from '../types.js';
import type { CycleContext } from './context.js';

/** The tracker's detector of events, for functions of the orbit. `extentOf` reads the orbit off the tracker's unknowns. */
export function orbitEventDetector(
  context: CycleContext,
  { settings, geometry, endings }: DetectorContext,
  conditions: readonly CycleCondition[],
  extentOf: (z: Float64Array, t: number) => OrbitExtent,
): Detector | undefined {
  const events = conditions.map((condition) => ({
    ...condition,
    g: (z: Float64Array, t: number) => condition.g(extentOf(z, t)),
  }));
  const detector = eventDetector({ settings: { ...settings, events }, geometry, endings });
  return (
    detector && {
      *detect(...search): Work<Finding[] | Refusal> {
        const found = yield* detector.detect(...search);
        if (typeof found === 'string') return found;
        return found.map(({ point, special, ending }) => ({
          ...context.special(point, 'crossing', special?.name),
          ...(ending && context.end(point, { ...ending, kind: 'stopped' })),
        }));
      },
    }
  );
}
