import { checkOptions, checkVersion, finiteNumber, wrongArgument } from '../../core/arguments.js';
import { Pacer } from '../../core/pacer.js';
import type { Work } from '../../core/work.js';
import { finish } from '../../core/work.js';
import type { Corrector } from '../../correctors/corrector.js';
import { probeWeight } from '../../correctors/loop/probe.js';
import { addScaled, maxNorm, scaleInto } from '../../linalg/vector.js';
import { checkHomotopy, type Homotopy } from '../../systems/system.js';
import { withTotalsHeld } from '../conservation/held-model.js';
import { findTotals, startsSingular } from '../conservation/totals.js';
import type { Checkpoint, PathStart, SpecialPoint } from '../events.js';
import { Geometry } from '../geometry/geometry.js';
import { PathPoint } from '../geometry/path-point.js';
import { REAL_SCALING } from '../geometry/real-scaling.js';
import { sizeAcross } from '../geometry/sizing.js';
import { LOCATING_TOLERANCE } from '../geometry/tuning.js';
import { readStoredVector } from '../path-request.js';
import { readSettings } from '../settings.js';

/** Scaled distances along the old branch: where its Jacobian is all but singular, and where it plainly is not. */
const NEAR: number = 1e-6;
const FAR: number = 1e-2;
/** How far to one side the new branch is first looked for, and how near at the least. */
const FIRST_OFFSET: number = 4e-3;
const LAST_OFFSET: number = 1e-7;
/** At a shallow branch point, a small offset lies far along the new branch, and all that is between would go unseen. */
const FARTHEST_START: number = 0.02;

/**
 * Starts on the other branch through a branch point, one on each side of it. Hand each to `track` or `trackPath`.
 * A side on which no branch is found is left out.
 * @example
 * const { points } = trackPath(H, [0], { from: -1, to: 1, detect: ['branch'] });
 * for (const start of switchBranch(H, points[0])) trackPath(H, start, { bounds: [-1, 1] });
 */
export function switchBranch(
  H: Homotopy,
  point: Omit<SpecialPoint, 'values'>,
  options: { readonly corrector?: Corrector } = {},
): PathStart[] {
  checkHomotopy('H', H);
  checkOptions('switchBranch', options, ['corrector']);
  if (point?.kind !== 'branch' || !point.checkpoint)
    throw wrongArgument('point', "a special point of kind 'branch'", point?.kind ?? point);
  checkVersion('checkpoint', point.checkpoint);
  const settings = readSettings('switchBranch', { ...options, detect: ['branch'] }, H.model, H);
  return finish(startsAcross(new Geometry(H.model, settings, REAL_SCALING), point, point.checkpoint, new Pacer()));
}

/**
 * Keller's switch (1977): each start is solved for on a plane that runs parallel to the old branch, a little to one
 * side, where only the new branch is.
 */
export function* startsAcross(
  plain: Geometry,
  point: Pick<SpecialPoint, 'x' | 't'>,
  checkpoint: Checkpoint,
  pacer: Pacer,
): Work<PathStart[]> {
  const { model, cost, variables: n, equations } = plain.evaluator;
  const centre = new PathPoint(n, equations);
  centre.x.set(readStoredVector('point.x', point.x, n));
  centre.y[n] = finiteNumber('point.t', point.t);
  centre.tangent.set(readStoredVector('checkpoint.direction', checkpoint.direction, n + 1));
  const scale = readStoredVector('checkpoint.scale', checkpoint.scale, n + 1);
  centre.moved();
  plain.begin(centre.x, scale[n], pacer);
  const totals = startsSingular(plain, centre, true) ? findTotals(plain, centre) : [];
  const geometry =
    totals.length > 0 ? new Geometry(withTotalsHeld(model, totals), plain.settings, REAL_SCALING, cost) : plain;
  const { evaluator, metric } = geometry;
  geometry.begin(centre.x, scale[n], pacer);
  geometry.restore(scale);
  const across = secondNullVector(geometry, centre);
  if (!across) return [];
  const longest = maxNorm(across.subarray(0, n));
  if (across.some((value, j) => metric.scale[j] === 0 && Math.abs(value) > 1e-6 * longest))
    sizeAcross(metric, evaluator, centre, across);
  const starts: PathStart[] = [];
  for (const side of [1, -1]) {
    scaleInto(side / metric.length(across), across, centre.tangent);
    const start = yield* pointAcross(geometry, centre);
    if (!start) continue;
    const onward = { direction: start.tangent, scale: metric.scale.slice(), heading: Math.sign(start.tSlope) || 1 };
    starts.push({
      t: start.t,
      x: start.x.slice(),
      checkpoint: { version: 1, by: 'arclength', to: checkpoint.to, ...onward },
    });
  }
  return starts;
}

/**
 * A point of the new branch, in the direction of `centre.tangent`. The old branch may curve round to meet the plane
 * too, but its distance goes as the square root of the plane's offset, and the new branch's as the offset itself.
 */
function* pointAcross({ metric, arclength }: Geometry, centre: PathPoint): Work<PathPoint | undefined> {
  arclength.alignWith(centre);
  let outer: PathPoint | undefined;
  let nearest: PathPoint | undefined;
  for (let offset = FIRST_OFFSET; offset >= LAST_OFFSET; offset /= 4) {
    const inner = centre.clone();
    addScaled(centre.y, offset, centre.tangent, inner.y);
    arclength.constrain(centre, offset);
    const found = (yield* arclength.refine(inner.y, centre.y, inner)) && arclength.findTangent(inner);
    if (found && outer && Math.abs(metric.distance(outer.y, centre.y) / metric.distance(inner.y, centre.y) - 4) < 0.5)
      nearest = outer;
    if (nearest && metric.length(nearest.y.map((value, j) => value - centre.y[j])) <= FARTHEST_START) break;
    outer = found ? inner : undefined;
  }
  return nearest;
}

/** The null vector of [J ∂H/∂t] that is at right angles to the old tangent, by inverse iteration beside the point. */
function secondNullVector({ evaluator, metric, arclength }: Geometry, centre: PathPoint): Float64Array | undefined {
  arclength.alignWith(centre);
  const [far, near] = [FAR, NEAR].map((distance) => {
    const point = centre.clone();
    addScaled(centre.y, distance / metric.length(centre.tangent), centre.tangent, point.y);
    point.moved();
    point.evaluate(evaluator);
    return point;
  });
  const regular = arclength.equations.twin().jacobian(far.y, far.residual);
  arclength.linearize(near);
  const vector = centre.y.map((_, j) => probeWeight(j, 5) * metric.sizeOf(j));
  const image = new Float64Array(arclength.equations.equations);
  for (let round = 0; round < 3; round++) {
    regular.apply(vector, image);
    image[image.length - 1] = 0;
    if (!arclength.solve(image, vector, LOCATING_TOLERANCE)) return undefined;
    scaleInto(NEAR / FAR, vector, vector);
  }
  // Of the two senses, the first is that in which the largest entry grows.
  const largest = vector.reduce((best, value) => (Math.abs(value) > Math.abs(best) ? value : best), 0);
  scaleInto(1 / largest, vector, vector);
  return Number.isFinite(1 / largest) ? vector : undefined;
}
