import { wrongArgument } from '../../core/arguments.js';
import type { Work } from '../../core/work.js';
import { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import type { PathCondition } from '../options.js';
import { type Detector, type DetectorContext, type Finding, RESOLUTION, type Refusal } from './detector.js';

/** Where a user's function is sampled inside a step, in search of two zeros that would hide each other. */
const INNER_SAMPLES: number = 7;

/** Finds the zeros of the user's functions g(x, t). */
export function eventDetector({
  settings,
  geometry,
  endings,
}: Pick<DetectorContext, 'settings' | 'geometry' | 'endings'>): Detector | undefined {
  if (settings.events.length === 0) return undefined;
  const { evaluator } = geometry;
  const inner = new PathPoint(evaluator.variables, 0);

  function evaluate(condition: PathCondition, point: PathPoint): number {
    evaluator.charge(0);
    // A user's function gets an array of its own, and never a view of an arena.
    inner.y.set(point.y);
    const value = condition.g(inner.x, inner.t);
    if (typeof value !== 'number') throw wrongArgument(`The value of event ${condition.name}`, 'a number', value);
    return value;
  }

  return {
    *detect(segment: Segment): Work<Finding[] | Refusal> {
      const findings: Finding[] = [];
      for (const condition of settings.events) {
        const g = (point: PathPoint): number => evaluate(condition, point);
        const values = [g(segment.a)];
        for (let k = 1; k <= INNER_SAMPLES; k++) {
          segment.trace(k / (INNER_SAMPLES + 1), inner.y);
          values.push(g(inner));
        }
        values.push(g(segment.b));
        // A zero may also lie between the edge of g's domain and the first sample inside it.
        const leavesDomain = values.some(Number.isNaN) && !values.every(Number.isNaN);
        if ((leavesDomain || hidesZeros(values)) && segment.width > RESOLUTION) return 'unresolved';
        const [first, last] = [values[0], values[values.length - 1]];
        if (!(first * last < 0 || (last === 0 && first !== 0)) || condition.direction === Math.sign(first)) continue;
        // Where g goes to 0 and stays there, the crossing is where it first gets there.
        const point = yield* segment.zero(last === 0 ? (place) => g(place) || -first * Number.EPSILON : g);
        if (!point) return 'unresolved';
        // At a pole or a jump, g changes sign without coming near zero.
        if (!(Math.abs(g(point)) <= Math.max(Math.abs(first), Math.abs(last)))) continue;
        const { name, stop } = condition;
        findings.push({
          point,
          special: { kind: 'crossing', name },
          ending: stop ? endings.stopped(point.t, name) : undefined,
        });
      }
      return findings;
    },
  };
}

/** Whether evenly spaced values change sign more than once, or have a parabola between them that does. */
function hidesZeros(values: readonly number[]): boolean {
  let changes = 0;
  for (let k = 1; k < values.length; k++) if (values[k - 1] * values[k] < 0) changes++;
  if (changes > 0) return changes > 1;
  for (let k = 1; k < values.length - 1; k++) {
    const bend = values[k - 1] - 2 * values[k] + values[k + 1];
    const slope = (values[k + 1] - values[k - 1]) / 2;
    if (Math.abs(slope) < Math.abs(bend) && values[k] * (values[k] - (slope * slope) / (2 * bend)) < 0) return true;
  }
  return false;
}
