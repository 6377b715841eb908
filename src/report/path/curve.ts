import type { Branch } from '../../tracker/branches/diagram-types.js';
import type { PathSample, SpecialPoint } from '../../tracker/events.js';
import type { Point } from '../draw/chart.js';
import { extentOf } from '../draw/scale.js';

/** One connected curve: its steps in order, and the special points that lie between them. */
export interface Curve {
  readonly path: readonly PathSample[];
  readonly points: readonly SpecialPoint[];
}

export type Stability = 'stable' | 'unstable' | 'unknown';

/** A point's place on a curve is sought in the parameter and at most this many unknowns, evenly chosen. */
const MOST_COORDINATES: number = 8;
/** Past this many pairs of a step and a point, steps are too short for a point's place between two to show. */
const MOST_PAIRS: number = 1e6;

export function curveOf({ path, halves }: Branch): Curve {
  return { path, points: halves.flatMap((half) => half.points) };
}

/** A distance in which the curve spans about 1 in each coordinate. */
function metricOf(path: readonly PathSample[]): (a: PathSample, b: PathSample) => number {
  const unknowns = path[0].x.length;
  const count = Math.min(unknowns, MOST_COORDINATES);
  const coordinates = [
    (sample: PathSample): number => sample.t,
    ...Array.from({ length: count }, (_, k) => (sample: PathSample) => sample.x[Math.floor((k * unknowns) / count)]),
  ];
  const extents = coordinates.map((of) => extentOf(path.map(of)));
  const spans = extents.map(({ least, greatest }) => greatest - least);
  // An unknown that only rounding moves must not count as much as the others.
  const noise = 1e-7 * Math.max(...extents.slice(1).map(({ least, greatest }) => Math.max(-least, greatest)));
  const weights = spans.map((span, k) => (span > (k === 0 ? 0 : noise) ? 1 / span : 0));
  return (a, b) => Math.sqrt(coordinates.reduce((sum, of, k) => sum + (weights[k] * (of(a) - of(b))) ** 2, 0));
}

/** The steps with each special point put in where it makes the least detour, so that the line passes through it. */
export function throughPoints({ path, points }: Curve): readonly PathSample[] {
  if (path.length < 2 || points.length === 0 || path.length * points.length > MOST_PAIRS) return path;
  const distance = metricOf(path);
  const merged = [...path];
  for (const point of points) {
    let [best, least] = [0, Infinity];
    for (let k = 1; k < merged.length; k++) {
      const detour = distance(merged[k - 1], point) + distance(point, merged[k]) - distance(merged[k - 1], merged[k]);
      if (detour < least) [best, least] = [k, detour];
    }
    if (best > 0) merged.splice(best, 0, point);
  }
  return merged;
}

function stabilityOf({ unstable }: PathSample): Stability {
  if (unstable === undefined) return 'unknown';
  return unstable > 0 ? 'unstable' : 'stable';
}

/**
 * Cuts a curve into lines of one stability. A special point has none of its own, so each side reaches up to it.
 * Where the stability changes and no point was located, the change is drawn halfway between the steps.
 */
export function splitByStability(
  samples: readonly PathSample[],
  place: (sample: PathSample) => Point,
): { stability: Stability; line: Point[] }[] {
  const places = samples.map(place);
  if (samples.length === 1) return [{ stability: stabilityOf(samples[0]), line: places }];
  const pieces: { stability: Stability; line: Point[] }[] = [];
  function extend(stability: Stability, from: Point, to: Point): void {
    const last = pieces.at(-1);
    if (last?.stability === stability) last.line.push(to);
    else pieces.push({ stability, line: [from, to] });
  }
  for (let k = 1; k < samples.length; k++) {
    const [before, after] = [stabilityOf(samples[k - 1]), stabilityOf(samples[k])];
    const [from, to] = [places[k - 1], places[k]];
    if (before === after || after === 'unknown') extend(before, from, to);
    else if (before === 'unknown') extend(after, from, to);
    else {
      const halfway = { x: from.x / 2 + to.x / 2, y: from.y / 2 + to.y / 2 };
      extend(before, from, halfway);
      extend(after, halfway, to);
    }
  }
  return pieces;
}
