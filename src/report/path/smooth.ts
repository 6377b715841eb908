import { cubicThrough } from '../../predictors/hermite.js';
import type { PathSample } from '../../tracker/events.js';
import type { Point } from '../draw/chart.js';
import { type Coordinates, scaledCoordinates } from './curve.js';

/** A quantity that is drawn against the parameter. */
export interface Projection {
  of(x: Float64Array): number;
  /** How fast it changes at x in the direction dx. */
  rate(x: Float64Array, dx: Float64Array): number;
}

/** The straight pieces that stand for the cubic over one step. */
const PIECES: number = 11;
/** With more steps than this, each is a pixel or two long. */
const MOST_SMOOTHED: number = 2000;

/**
 * The slope at `sample` for a parameter that runs from 0 to 1 over the `chord`, as arclength does. There is none if
 * the tangent is not known, or leads away from the chord, as at a corner.
 */
function slopeAt(
  { x, tangent }: PathSample,
  chord: readonly number[],
  scaled: Coordinates,
  projection: Projection,
): Point | undefined {
  if (tangent?.length !== x.length + 1) return undefined;
  const direction = scaled({ t: tangent[x.length], x: tangent });
  const factor = Math.hypot(...chord) / Math.hypot(...direction);
  const slope = { x: factor * tangent[x.length], y: factor * projection.rate(x, tangent) };
  const onward = direction.reduce((sum, value, k) => sum + value * chord[k], 0) > 0;
  return onward && Number.isFinite(slope.x + slope.y) ? slope : undefined;
}

/** The cubic with these ends and slopes. With one slope it is the parabola, and with none the chord. */
function arc(from: Point, to: Point, leaving: Point | undefined, arriving: Point | undefined): Point[] {
  const mirrored = (slope?: Point): Point | undefined =>
    slope && { x: 2 * (to.x - from.x) - slope.x, y: 2 * (to.y - from.y) - slope.y };
  const [first, last] = [leaving ?? mirrored(arriving), arriving ?? mirrored(leaving)];
  if (!first || !last) return [from, to];
  const [a, slopeA, b, slopeB] = [from, first, to, last].map(({ x, y }) => Float64Array.of(x, y));
  const place = new Float64Array(2);
  const between = Array.from({ length: PIECES - 1 }, (_, k): Point => {
    cubicThrough(a, slopeA, b, slopeB, 1, (k + 1) / PIECES, place);
    return { x: place[0], y: place[1], interpolated: true };
  });
  return [from, ...between, to];
}

/** The line from each sample to the next, bent to follow their tangents. A lone sample is a line of one point. */
export function smoothed(samples: readonly PathSample[], projection: Projection): Point[][] {
  const places = samples.map(({ t, x }): Point => ({ x: t, y: projection.of(x) }));
  if (samples.length < 2) return places.map((place) => [place]);
  if (samples.length > MOST_SMOOTHED) return places.slice(1).map((place, k) => [places[k], place]);
  const scaled = scaledCoordinates(samples);
  return places.slice(1).map((place, k) => {
    const ends = [samples[k], samples[k + 1]];
    const [from, to] = ends.map(scaled);
    const chord = to.map((value, i) => value - from[i]);
    const [leaving, arriving] = ends.map((end) => slopeAt(end, chord, scaled, projection));
    return arc(places[k], place, leaving, arriving);
  });
}
