import { modulusAt } from '../../linalg/complex-vector.js';
import type { Cost } from '../../linalg/cost.js';
import type { ComplexJacobian } from '../../linalg/jacobian/complex-jacobian.js';
import { ROUNDOFF } from '../algebra/scaling.js';
import type { PathModel } from '../tracking/path-model.js';

/** How far, to first order, one rounding of every coefficient could move each unknown of a Cauchy loop. */
export interface LoopNoise {
  /** At the worst of its points. */
  readonly ofPoints: Float64Array;
  /** In their mean. This is far less, since the roots into which rounding splits a multiple one surround it. */
  readonly ofMean: Float64Array;
}

/** The model follows the loop's circle, and point k is at the angle k·`angle`. `jacobian` is working memory. Undefined if a point is singular. */
export function findLoopNoise(
  model: PathModel,
  cost: Cost,
  jacobian: ComplexJacobian,
  points: readonly Float64Array[],
  angle: number,
): LoopNoise | undefined {
  const { size, termStart } = model.evaluator;
  const terms = new Float64Array(2 * termStart[size]);
  const [axis, column] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const [ofPoint, ofPoints] = [new Float64Array(size), new Float64Array(size)];
  /** Row j holds, for each term, the sum over the loop of ∂yⱼ/∂log(its coefficient). */
  const sums = Array.from({ length: size }, (): Float64Array => new Float64Array(terms.length));
  for (let at = 0; at < points.length; at++) {
    model.jacobian(points[at], at * angle, jacobian.values);
    jacobian.changed();
    cost.jacobians++;
    cost.flops += model.jacobianFlops;
    model.evaluator.termValues(terms);
    ofPoint.fill(0);
    for (let i = 0; i < size; i++) {
      axis[2 * i] = 1;
      if (!jacobian.solve(axis, column)) return undefined;
      axis[2 * i] = 0;
      let termSize = 0;
      for (let k = termStart[i]; k < termStart[i + 1]; k++) termSize += modulusAt(terms, k);
      for (let j = 0; j < size; j++) {
        ofPoint[j] += ROUNDOFF * termSize * modulusAt(column, j);
        for (let k = 2 * termStart[i]; k < 2 * termStart[i + 1]; k += 2) {
          sums[j][k] += column[2 * j] * terms[k] - column[2 * j + 1] * terms[k + 1];
          sums[j][k + 1] += column[2 * j] * terms[k + 1] + column[2 * j + 1] * terms[k];
        }
      }
    }
    for (let j = 0; j < size; j++) ofPoints[j] = Math.max(ofPoints[j], ofPoint[j]);
  }
  const ofMean = Float64Array.from(sums, (row): number => {
    let total = 0;
    for (let k = 0; 2 * k < row.length; k++) total += modulusAt(row, k);
    return (ROUNDOFF * total) / points.length;
  });
  return { ofPoints, ofMean };
}
