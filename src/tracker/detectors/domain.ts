import type { Work } from '../../core/work.js';
import { maxNorm } from '../../linalg/vector.js';
import type { Box } from '../../systems/domain.js';
import type { Ending } from '../endings.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import { type Detector, type DetectorContext, type Finding, RESOLUTION, type Refusal } from './detector.js';

/** A step is sampled at this many places, its end included, since a path may leave the domain and return within it. */
const SAMPLES: number = 8;
/** A path may run along a bound, so an unknown is outside only by more than these shares of its own size and the largest. */
const OWN_NOISE: number = 1e-11;
const SHARED_NOISE: number = 1e-15;
/** A path that can go no further has met a bound that is within this share of the way, in its unknown and in t. */
const TOUCHING: number = 1e-5;

/** The first unknown of x that is beyond a bound by more than rounding, or −1. `scale` holds the unknowns' sizes. */
export function unknownOutside(box: Box, x: ArrayLike<number>, scale: ArrayLike<number> = x): number {
  let shared: number | undefined;
  for (let j = 0; j < x.length; j++) {
    const excess = Math.max(box.lower[j] - x[j], x[j] - box.upper[j]);
    if (!(excess > 0)) continue;
    shared ??= SHARED_NOISE * maxNorm(Float64Array.from(x));
    if (excess > OWN_NOISE * Math.max(Math.abs(scale[j]), Math.abs(x[j])) + shared) return j;
  }
  return -1;
}

/** Ends a path where an unknown reaches a bound of its domain. A strict bound counts as any other. */
export function domainDetector({ settings, geometry, endings, request }: DetectorContext): Detector | undefined {
  const domain = settings.domain?.();
  if (domain?.lower.length !== geometry.evaluator.variables) return undefined;
  const box: Box = domain;
  const n = box.lower.length;
  const traced = new Float64Array(n + 1);
  const tracedX = traced.subarray(0, n);
  const outside = (x: Float64Array): number => unknownOutside(box, x, geometry.measured ? geometry.metric.scale : x);
  const boundPassed = (j: number, { x }: PathPoint): number => (x[j] < box.lower[j] ? box.lower[j] : box.upper[j]);
  const nameOf = (j: number): string => settings.source?.variables[j] ?? `x${j + 1}`;

  /** Where unknown j meets its bound, before the point `beyond`. */
  function* locate(
    segment: Segment,
    j: number,
    beyond: PathPoint,
    earlier: readonly Finding[],
  ): Work<PathPoint | undefined> {
    const bound = boundPassed(j, beyond);
    const gap = ({ x }: PathPoint): number => x[j] - bound;
    // Branches often cross on a bound, where no search converges. The path ends just after reporting that point.
    const known = earlier.find(
      ({ point, singular }) => singular && Math.abs(gap(point)) <= RESOLUTION * Math.abs(gap(beyond) - gap(segment.a)),
    );
    if (known) return known.point;
    if (gap(segment.a) * gap(beyond) >= 0) return segment.a;
    return yield* segment.zero(gap, segment.a, beyond);
  }

  function* exitBefore(segment: Segment, first: PathPoint, earlier: readonly Finding[]): Work<Finding[] | Refusal> {
    let point = first;
    let ending: Ending | undefined;
    // Another unknown may have left sooner. Each round moves back, so no unknown comes twice.
    for (let j = outside(point.x), round = 0; j >= 0 && round < n; j = outside(point.x), round++) {
      const bound = boundPassed(j, point);
      const found = yield* locate(segment, j, point, earlier);
      if (!found) return 'unresolved';
      ending = endings.leftDomain(found.t, nameOf(j), bound);
      point = found;
      if (found === segment.a || earlier.some((finding) => finding.point === found)) break;
    }
    box.project(point.x, point.x);
    return ending ? [{ point, ending, recurs: true }] : [];
  }

  return {
    *detect(segment: Segment, earlier: readonly Finding[]): Work<Finding[] | Refusal> {
      for (let k = 1; k <= SAMPLES; k++) {
        segment.trace(k / SAMPLES, traced);
        if (outside(tracedX) < 0) continue;
        // The cubic, or a point found to a loose tolerance, may be outside where the path is not.
        const point = k === SAMPLES && settings.tolerance === undefined ? segment.b : yield* segment.at(k / SAMPLES);
        if (point && outside(point.x) >= 0) return yield* exitBefore(segment, point, earlier);
        if (!point && k === SAMPLES) return 'unresolved';
      }
      return [];
    },
    atStart(point: PathPoint): Finding | undefined {
      const j = unknownOutside(box, point.x, request.x);
      return j < 0 ? undefined : { point, ending: endings.startsOutside(point.t, nameOf(j), point.x[j]) };
    },
    // Where H is NaN beyond a bound, no step crosses it, and the path comes to a halt just short of it.
    atImpasse(point: PathPoint): Finding | undefined {
      const { x, tangent, t } = point;
      for (let j = 0; point.tangentKind !== 'none' && j < n; j++) {
        const bound = tangent[j] < 0 ? box.lower[j] : box.upper[j];
        const gap = Math.abs(x[j] - bound);
        const size = Math.max(Math.abs(request.x[j] - bound), Math.abs(bound), geometry.metric.scale[j]);
        const near =
          gap <= TOUCHING * size &&
          gap * Math.abs(point.tSlope) <= TOUCHING * geometry.metric.range * Math.abs(tangent[j]);
        if (near && gap < Infinity && tangent[j] !== 0)
          return { point, ending: endings.leftDomain(t, nameOf(j), bound) };
      }
      return undefined;
    },
  };
}
