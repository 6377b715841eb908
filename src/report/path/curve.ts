import type { Branch } from '../../tracker/branches/diagram-types.js';
import type { PathSample, SpecialPoint } from '../../tracker/events.js';
import type { Point } from '../draw/chart.js';
import { extentOf } from '../draw/scale.js';
import { keyOf, withoutNoise } from './noise.js';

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

/** A point, or a direction, in coordinates in each of which the curve spans about 1. */
export type Coordinates = (sample: PathSample) => number[];

function distance(a: readonly number[], b: readonly number[]): number {
  return Math.hypot(...a.map((value, k) => value - b[k]));
}

export function scaledCoordinates(path: readonly PathSample[]): Coordinates {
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
  return (sample) => coordinates.map((of, k) => weights[k] * of(sample));
}

/** The steps with each special point put in where it makes the least detour, so that the line passes through it. */
export function throughPoints({
  path,
  points,
}: {
  readonly path: readonly PathSample[];
  readonly points: readonly PathSample[];
}): readonly PathSample[] {
  if (path.length < 2 || points.length === 0 || path.length * points.length > MOST_PAIRS) return path;
  const scaled = scaledCoordinates(path);
  const merged = [...path];
  const places = path.map(scaled);
  for (const point of points) {
    const at = scaled(point);
    let [best, least] = [0, Infinity];
    for (let k = 1; k < merged.length; k++) {
      const detour = distance(places[k - 1], at) + distance(at, places[k]) - distance(places[k - 1], places[k]);
      if (detour < least) [best, least] = [k, detour];
    }
    if (best === 0) continue;
    merged.splice(best, 0, point);
    places.splice(best, 0, at);
  }
  return merged;
}

function stabilityOf({ unstable }: PathSample): Stability {
  if (unstable === undefined) return 'unknown';
  return unstable > 0 ? 'unstable' : 'stable';
}

/**
 * Cuts a curve into lines of one stability, given the `arcs` from each sample to the next. A special point has none of its own, so each side reaches up to it.
 * Where the stability changes and no point was located, the change is drawn halfway between the steps.
 */
export function splitByStability(
  samples: readonly PathSample[],
  arcs: readonly Point[][],
): { stability: Stability; line: Point[] }[] {
  const pieces: { stability: Stability; line: Point[] }[] = [];
  function extend(stability: Stability, arc: Point[]): void {
    const last = pieces.at(-1);
    if (last?.stability === stability) last.line.push(...arc.slice(1));
    else pieces.push({ stability, line: [...arc] });
  }
  for (const [k, arc] of arcs.entries()) {
    const [before, after] = [stabilityOf(samples[k]), stabilityOf(samples[k + 1] ?? samples[k])];
    if (before === after || after === 'unknown') extend(before, arc);
    else if (before === 'unknown') extend(after, arc);
    else {
      const half = arc.length >> 1;
      const [from, to] = [arc[half - 1], arc[half]];
      const halfway = { x: from.x / 2 + to.x / 2, y: from.y / 2 + to.y / 2, interpolated: true };
      extend(before, [...arc.slice(0, half), halfway]);
      extend(after, [halfway, ...arc.slice(half)]);
    }
  }
  return pieces;
}

/** Points that lie on the curves, each without its rounding noise. `of` gives those to seek on a curve. */
export function pointsWithoutNoise<Located extends PathSample>(
  points: readonly Located[],
  curves: readonly Curve[],
  of: (curve: Curve) => readonly PathSample[] = (curve) => curve.points,
): Located[] {
  const beside = new Map<string, PathSample[]>();
  for (const curve of curves) {
    const sought = new Set(of(curve));
    const merged = throughPoints({ path: curve.path, points: [...sought] });
    for (const [k, sample] of merged.entries()) {
      if (!sought.has(sample)) continue;
      // The point may coincide with a step, so the one beyond that counts too.
      beside.set(keyOf(sample), [...(beside.get(keyOf(sample)) ?? []), ...merged.slice(Math.max(0, k - 2), k + 3)]);
    }
  }
  return points.map((point) => withoutNoise(point, beside.get(keyOf(point)) ?? []));
}
