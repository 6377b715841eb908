import { addComplexMultiple, distanceAt, modulusAt } from '../../linalg/complex-vector.js';
import type { Follower, Gait } from '../follower.js';
import type { Gauge } from '../gauge.js';
import { FINEST } from './precision.js';
import type { Sample } from './sample.js';

/** The limit of a path at t = 0, in the units of the sample that it was found from. */
export interface Limit {
  readonly y: Float64Array;
  readonly error: Float64Array;
}

const POINTS_PER_TURN: number = 8;
const ARC: Gait = {
  firstStep: 0.5,
  longestStep: 1,
  shortestStep: 1e-3,
  maxSteps: 50,
  accuracy: 10 * FINEST,
  rough: false,
  clearance: 0,
};
/** The loop has closed when each unknown is back to within this share of its furthest distance from the start. */
const CLOSED: number = 1e-4;
/** Negative powers of t above this share of the loop's radius show a pole or another branch point inside it. */
const MAX_NEGATIVE_POWERS: number = 0.02;
/** Errors that rounding alone leaves in the mean of a loop, in units where the unknowns are near 1. */
const MEAN_ERROR: number = 1e-13;
const MAX_ERROR: number = 1e-7;

/**
 * The Cauchy endgame (Morgan, Sommese and Wampler, 1991). Near a singular end the path is a power series in t^(1/m).
 * It closes after m turns about t = 0, and its mean over them is its limit. Returns undefined if it is no such series.
 */
export function cauchyLimit(follower: Follower, gauge: Gauge, sample: Sample, maxTurns: number): Limit | undefined {
  const points = walkRound(follower, gauge, sample, maxTurns);
  if (!points) return undefined;
  const count = points.length;
  const y = fourierMode(points, 0);
  const error = new Float64Array(y.length / 2);
  // Every second point alone would give a mean that differs by this much.
  const alias = fourierMode(points, count / 2);
  const negative = Array.from({ length: count / 2 - 1 }, (_, k): Float64Array => fourierMode(points, -1 - k));
  for (let j = 0; j < error.length; j++) {
    const radius = points.reduce((most, point): number => Math.max(most, distanceAt(point, y, j)), 0);
    const allowed = MAX_NEGATIVE_POWERS * radius + MEAN_ERROR;
    if (negative.some((mode): boolean => !(modulusAt(mode, j) <= allowed))) return undefined;
    error[j] = modulusAt(alias, j) + MEAN_ERROR;
    if (error[j] > MAX_ERROR) return undefined;
  }
  return { y, error };
}

function walkRound(follower: Follower, gauge: Gauge, sample: Sample, maxTurns: number): Float64Array[] | undefined {
  const { model } = follower;
  gauge.units.set(sample.units);
  gauge.apply(sample.t);
  model.follow(gauge.circle(sample.t));
  model.precise = true;
  const y = sample.y.slice();
  if (!follower.advance(y, 0, 0, ARC).ok) return undefined;
  const points: Float64Array[] = [];
  const reach = new Float64Array(sample.units.length);
  const angle = (2 * Math.PI) / POINTS_PER_TURN;
  for (let turn = 0; turn < maxTurns; turn++) {
    for (let k = 0; k < POINTS_PER_TURN; k++) {
      points.push(y.slice());
      if (!follower.advance(y, k * angle, (k + 1) * angle, ARC).ok) return undefined;
      for (let j = 0; j < reach.length; j++) reach[j] = Math.max(reach[j], distanceAt(y, points[0], j));
    }
    if (reach.every((far, j): boolean => distanceAt(y, points[0], j) <= CLOSED * far + MEAN_ERROR)) return points;
  }
  return undefined;
}

/** The coefficient of e^(i·mode·θ) in a loop sampled at equal steps of θ. */
function fourierMode(points: readonly Float64Array[], mode: number): Float64Array {
  const sum = new Float64Array(points[0].length);
  points.forEach((point, k): void => {
    const angle = (-2 * Math.PI * ((mode * k) % points.length)) / points.length;
    addComplexMultiple(sum, Math.cos(angle), Math.sin(angle), point);
  });
  return sum.map((part): number => part / points.length);
}
