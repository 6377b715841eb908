import { addComplexMultiple, distanceAt, modulusAt } from '../../linalg/complex-vector.js';
import type { ComplexJacobian } from '../../linalg/jacobian/complex-jacobian.js';
import type { PathScaling } from '../tracking/path-scaling.js';
import type { SegmentOptions, SegmentTracker } from '../tracking/segment-tracker.js';
import type { Limit } from './limits.js';
import { findLoopNoise } from './loop-noise.js';
import type { Sample } from './sample.js';
import {
  CLOSED,
  FEWEST_POINTS_PER_TURN,
  FINEST_ACCURACY,
  MAX_ALIAS,
  MAX_LIMIT_ERROR,
  MAX_NEGATIVE_POWERS,
  MEAN_ERROR,
  MOST_POINTS,
  MOST_POINTS_PER_TURN,
} from './tuning.js';

const ARC: SegmentOptions = {
  firstStep: 1,
  longestStep: 1,
  shortestStep: 1e-3,
  maxSteps: 50,
  accuracy: 10 * FINEST_ACCURACY,
  loose: false,
  clearance: 0,
};

/**
 * The Cauchy endgame (Morgan, Sommese and Wampler, 1991). Near a singular end the path is a power series in t^(1/m).
 * It closes after m turns about t = 0, and its mean over them is its limit. Returns undefined if it is no such series,
 * as when the loop takes in paths to distinct roots. That shows in negative powers of t beyond those that `roundings`
 * roundings of the coefficients could cause.
 */
export function cauchyLimit(
  tracker: SegmentTracker,
  scaling: PathScaling,
  jacobian: ComplexJacobian,
  sample: Sample,
  maxTurns: number,
  roundings: number,
): Limit | undefined {
  for (let perTurn = FEWEST_POINTS_PER_TURN; ; perTurn *= 2) {
    const points = walkRound(tracker, scaling, sample, maxTurns, perTurn);
    const noise = points && findLoopNoise(tracker.model, tracker.cost, jacobian, points, (2 * Math.PI) / perTurn);
    if (!points || !noise) return undefined;
    const turns = points.length / perTurn;
    const half = points.length / 2;
    const y = fourierMode(points, 0);
    // Every second point alone would give a mean that differs by this much.
    const alias = fourierMode(points, half);
    // Higher powers than these pass for negative ones.
    const highest = largestOfModes(points, half - turns, half);
    const negative = largestOfModes(points, 1 - half, -1);
    const error = new Float64Array(y.length / 2);
    let isSharp = true;
    for (let j = 0; j < error.length; j++) {
      const radius = points.reduce((most, point): number => Math.max(most, distanceAt(point, y, j)), 0);
      const explained = Math.min(MAX_NEGATIVE_POWERS * radius, roundings * noise.ofPoints[j] + highest[j]);
      if (!(negative[j] <= explained + MEAN_ERROR)) return undefined;
      error[j] = modulusAt(alias, j) + noise.ofMean[j] + MEAN_ERROR;
      isSharp &&= modulusAt(alias, j) <= noise.ofMean[j] + MEAN_ERROR && highest[j] <= noise.ofPoints[j] + MEAN_ERROR;
    }
    if (!isSharp && perTurn < MOST_POINTS_PER_TURN && points.length < MOST_POINTS) continue;
    const isUsable = error.every(
      (bound, j): boolean => bound <= MAX_LIMIT_ERROR && modulusAt(alias, j) <= MAX_ALIAS + noise.ofMean[j],
    );
    return isUsable ? { y, error, turns } : undefined;
  }
}

/** For each unknown, the largest modulus among the modes from `first` to `last`. */
function largestOfModes(points: readonly Float64Array[], first: number, last: number): Float64Array {
  const largest = new Float64Array(points[0].length / 2);
  for (let mode = first; mode <= last; mode++) {
    const coefficient = fourierMode(points, mode);
    for (let j = 0; j < largest.length; j++) largest[j] = Math.max(largest[j], modulusAt(coefficient, j));
  }
  return largest;
}

function walkRound(
  tracker: SegmentTracker,
  scaling: PathScaling,
  sample: Sample,
  maxTurns: number,
  perTurn: number,
): Float64Array[] | undefined {
  const { model } = tracker;
  scaling.units.set(sample.units);
  scaling.apply(sample.t);
  model.setContour(scaling.circle(sample.t));
  model.precise = true;
  const y = sample.y.slice();
  if (!tracker.track(y, 0, 0, ARC).ok) return undefined;
  const points: Float64Array[] = [];
  const reach = new Float64Array(sample.units.length);
  const angle = (2 * Math.PI) / perTurn;
  for (let turn = 0; turn < maxTurns; turn++) {
    for (let k = 0; k < perTurn; k++) {
      points.push(y.slice());
      if (!tracker.track(y, k * angle, (k + 1) * angle, ARC, true).ok) return undefined;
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
