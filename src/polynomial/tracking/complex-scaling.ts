import { larger } from '../../linalg/complex-vector.js';
import type { Geometry, Scaling } from '../../tracker/geometry/geometry.js';
import type { PathPoint } from '../../tracker/geometry/path-point.js';

/** An unknown is measured against at least this share of the largest. */
const FLOOR: number = 0.1;

function update({ metric }: Geometry, { x }: PathPoint): boolean {
  let largest = 0;
  for (let j = 0; j < x.length; j += 2) largest = larger(largest, larger(Math.abs(x[j]), Math.abs(x[j + 1])));
  const floor = FLOOR * largest || 1;
  for (let j = 0; j < x.length; j += 2) {
    const size = larger(floor, larger(Math.abs(x[j]), Math.abs(x[j + 1])));
    metric.setSize(j, size);
    metric.setSize(j + 1, size);
  }
  return false;
}

/** Polynomial paths are scaled beforehand, and shrink as readily as they grow: each unknown has its present size. */
export const COMPLEX_SCALING: Scaling = {
  start(geometry: Geometry, point: PathPoint, regular: boolean): 'regular' | 'singular' {
    update(geometry, point);
    return regular ? 'regular' : 'singular';
  },
  update,
};
