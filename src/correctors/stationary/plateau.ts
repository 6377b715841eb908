import { forEachColumn } from '../../linalg/entries.js';
import { addScaled, allFinite, dot, norm, scaleInto } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import type { Iteration } from '../loop/iteration.js';
import { probeWeight } from '../loop/probe.js';

/** Nearby points differ from x by this share of each unknown's size. */
const NEARBY: number = 0.1;
const NEARBY_POINTS: number = 3;
/** What a column must add to count: little nearby and much far off, so that a borderline one proves no plateau. */
const FAINT_RANK: number = 1e-6;
const CLEAR_RANK: number = 1e-4;
/** Scaled by its unknown, a column counts only above this share of ‖F‖, which is what differencing may add. */
const NOISE: number = 1e-7;
/** Far points lie up to this many powers of ten either way. A model responds over two or more, so none is skipped. */
const DECADES: number = 30;
const DECADE_STEP: number = 1.5;
/** The operations that the search for a higher rank may spend. */
const BUDGET: number = 3e8;

/**
 * Whether a point at which ‖F‖ is level in some direction lies on a plateau, where the model has saturated. The rank
 * of the Jacobian tells. With redundant unknowns, as in a·b·x, it is short everywhere. At a singular minimum, as where
 * two exponentials merge, it is short only at the point. On a plateau it is short all around, but not far off.
 */
export function liesOnPlateau({ x, origin, equations: own }: Iteration, size: Float64Array): boolean {
  const equations = own.twin();
  const full = Math.min(equations.variables, equations.equations);
  let nearby = 0;
  for (let k = 0; k < NEARBY_POINTS && nearby < full; k++) {
    const point = x.map((value, j) => {
      const move = NEARBY * probeWeight(j, k) * size[j];
      return equations.domain?.allows(j, value + move) === false ? value - move : value + move;
    });
    nearby = Math.max(nearby, rankAt(equations, point, FAINT_RANK, 0));
  }
  const limit = equations.cost.flops + BUDGET;
  for (const point of nearby < full ? farPoints(origin) : []) {
    if (rankAt(equations, point, CLEAR_RANK, CLEAR_RANK) > nearby) return true;
    if (equations.cost.flops > limit) break;
  }
  return false;
}

/** Points near the start, and at other magnitudes: of all the unknowns together, and then of each alone and all but it. */
function* farPoints(origin: Float64Array): Generator<Float64Array> {
  const generic = origin.map((value, j) => (value || 1) * Math.abs(probeWeight(j, 0)));
  for (let apart = -1; apart < origin.length; apart++) {
    for (let decades = 0; decades <= DECADES; decades += DECADE_STEP) {
      for (const factor of [10 ** decades, 10 ** -decades]) {
        yield generic.map((value, j) => (j === apart ? value : factor * value));
        if (apart >= 0) yield generic.map((value, j) => (j === apart ? factor * value : value));
      }
    }
  }
}

/**
 * By Gram–Schmidt, how many columns of J stand out of the others' span: by a share `ofOwn` of their own length, and,
 * with each scaled by its unknown, by a share `ofLongest` of the longest.
 */
function rankAt(equations: Equations, point: Float64Array, ofOwn: number, ofLongest: number): number {
  equations.domain?.project(point, point);
  const residual = new Float64Array(equations.equations);
  equations.residual(point, residual);
  if (!allFinite(residual)) return 0;
  const columns: Float64Array[] = [];
  forEachColumn(equations.jacobian(point, residual), (j, column): void => {
    const scaled = column.map((slope) => slope * (point[j] || 1));
    if (allFinite(scaled)) columns.push(scaled);
  });
  const longest = Math.max(0, ...columns.map(norm));
  const noise = NOISE * norm(residual);
  const basis: Float64Array[] = [];
  for (const column of columns) {
    const least = Math.max(ofOwn * norm(column), ofLongest * longest, noise);
    for (const unit of basis) addScaled(column, -dot(unit, column), unit, column);
    equations.cost.flops += 4 * basis.length * column.length;
    const length = norm(column);
    if (!(length > least)) continue;
    scaleInto(1 / length, column, column);
    basis.push(column);
  }
  return basis.length;
}
