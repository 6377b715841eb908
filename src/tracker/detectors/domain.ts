import type { Work } from '../../core/work.js';
import { probeWeight } from '../../correctors/loop/probe.js';
import { maxNorm } from '../../linalg/vector.js';
import type { Box } from '../../systems/domain.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { Ending } from '../endings.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import { type Detector, type DetectorContext, type Finding, RESOLUTION, type Refusal } from './detector.js';

/** A step is sampled at this many places, its end included, since a path may leave the domain and return within it. */
const SAMPLES: number = 8;
/** A path may run along a bound, so an unknown is outside only by more than this share of its size. */
const OWN_NOISE: number = 1e-11;
/** One that has shown no size of its own may hold this share of the largest as rounding. */
const SHARED_NOISE: number = 1e-15;
/** An unknown is tried this share of the way to its bound, since on the bound there is often another solution. */
const PART_WAY: number = 0.618;
/** A path that can go no further has met a bound that is within this share of the way, in its unknown and in t. */
const TOUCHING: number = 1e-5;

/** The unknowns of x that are beyond a bound by more than rounding. `scale` holds the sizes that are known. */
export function unknownsOutside(box: Box, x: Float64Array, scale?: Float64Array): number[] {
  const found: number[] = [];
  let shared: number | undefined;
  for (let j = 0; j < x.length; j++) {
    const excess = Math.max(box.lower[j] - x[j], x[j] - box.upper[j]);
    if (!(excess > 0)) continue;
    shared ??= SHARED_NOISE * maxNorm(x);
    if (excess > OWN_NOISE * Math.abs(x[j]) + (scale?.[j] ? OWN_NOISE * scale[j] : shared)) found.push(j);
  }
  return found;
}

/**
 * One of the `suspects` that the equations hold outside, or −1. An unknown that is only rounding can move towards its
 * bound without changing any equation by a notable share of its terms.
 */
function heldOutside(evaluator: Evaluator, box: Box, point: PathPoint, suspects: readonly number[]): number {
  if (suspects.length === 0) return -1;
  const valueAt = (x: Float64Array, t: number): Float64Array => {
    const value = new Float64Array(evaluator.equations);
    evaluator.residual(x, t, value);
    return value;
  };
  const here = valueAt(point.x, point.t);
  const [one, other] = [0, 1].map((variant) => {
    const nudged = point.y.map((value, j) => value * (1 + OWN_NOISE * probeWeight(j, variant)));
    return valueAt(nudged.subarray(0, -1), nudged[point.x.length]);
  });
  const noise = here.map(
    (value, i) => 2 * Math.abs(value) + (Math.abs(one[i] - value) + Math.abs(other[i] - value) || 0),
  );
  const matter = (moved: readonly number[]): boolean => {
    const x = point.x.slice();
    for (const j of moved) x[j] += PART_WAY * (box.nearest(j, x[j]) - x[j]);
    return valueAt(x, point.t).some((value, i) => !(Math.abs(value) <= noise[i]));
  };
  return matter(suspects) ? (suspects.find((j) => matter([j])) ?? suspects[0]) : -1;
}

/** Ends a path where an unknown reaches a bound of its domain. A strict bound counts as any other. */
export function domainDetector({ settings, geometry, endings, request }: DetectorContext): Detector | undefined {
  const domain = settings.domain?.();
  if (domain?.lower.length !== geometry.evaluator.variables) return undefined;
  const box: Box = domain;
  const n = box.lower.length;
  const traced = new Float64Array(n + 1);
  const tracedX = traced.subarray(0, n);
  const suspects = (x: Float64Array): number[] =>
    unknownsOutside(box, x, geometry.measured ? geometry.metric.scale : undefined);
  const outside = (point: PathPoint): number => heldOutside(geometry.evaluator, box, point, suspects(point.x));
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
    for (let j = outside(point), round = 0; j >= 0 && round < n; j = outside(point), round++) {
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
        if (suspects(tracedX).length === 0) continue;
        // The cubic, or a point found to a loose tolerance, may be outside where the path is not.
        const point = k === SAMPLES && settings.tolerance === undefined ? segment.b : yield* segment.at(k / SAMPLES);
        if (point && outside(point) >= 0) return yield* exitBefore(segment, point, earlier);
        if (!point && k === SAMPLES) return 'unresolved';
      }
      return [];
    },
    atStart(point: PathPoint): Finding | undefined {
      const j = outside(point);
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
