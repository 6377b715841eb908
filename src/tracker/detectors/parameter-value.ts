import type { Work } from '../../core/work.js';
import type { IterationEvent } from '../events.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import type { Detector, DetectorContext, Finding, Refusal } from './detector.js';

/** Finds where t takes a value that matters: the end, a bound, or one of `at`. */
export function parameterValueDetector(context: DetectorContext): Detector {
  const { settings, request, endings } = context;

  function* complete({ parametrization }: Segment, near: PathPoint, t: number): Work<Finding, IterationEvent> {
    // A step that has landed on t has been corrected there already.
    const solved = near.t === t && parametrization.fixesT ? near : yield* context.solveAt(t, near, parametrization);
    const found = { point: typeof solved === 'string' ? near : solved, sample: settings.at?.includes(t) };
    if (t !== request.to) return { ...found, ending: settings.bounds.includes(t) ? endings.leftBounds(t) : undefined };
    if (solved === 'diverged') return { ...found, ending: endings.ranAway(t) };
    return { ...found, ending: solved === 'failed' ? endings.missedEnd(t) : context.arrived(t) };
  }

  return {
    *detect(segment: Segment, earlier: readonly Finding[]): Work<Finding[] | Refusal> {
      const findings: Finding[] = [];
      // t is monotone between these.
      const ends = [segment.a, ...earlier.filter(({ turns }) => turns).map(({ point }) => point), segment.b];
      for (let piece = 1; piece < ends.length; piece++) {
        const [low, high] = [ends[piece - 1], ends[piece]];
        for (const value of context.stops) {
          if (value === low.t || (value - low.t) * Math.sign(high.t - low.t) < 0) continue;
          if (Math.abs(value - low.t) > Math.abs(high.t - low.t)) continue;
          const point = yield* segment.zero(({ t }) => t - value, low, high);
          if (!point) return 'unresolved';
          findings.push({ point, complete: () => complete(segment, point, value) });
        }
      }
      return findings;
    },
    atStart: (point: PathPoint): Finding => ({ point, sample: settings.at?.includes(point.t) }),
  };
}
