import { maxNorm, scaleInto } from '../../linalg/vector.js';
import type { PathPoint } from '../path-point.js';
import type { Workspace } from '../workspace.js';
import { nearlySingular, sizeAcross, sizeFromTangent, sizePlainUnknowns } from './sizing.js';

/** A tangent that holds for less than this share of the range belongs to a start on a fold. */
const ON_FOLD: number = 1e-8;

/**
 * Sets up the ruler and the tangent at a point that has neither. `given` is x as the user gave it, which tells the
 * size of an unknown that correction has taken to 0. Returns whether the path leaves at right angles to t.
 */
export function depart(workspace: Workspace, point: PathPoint, given: Float64Array): boolean {
  const { ruler, byParameter, evaluator } = workspace;
  ruler.reset(Math.abs(byParameter.span));
  const regular = point.tangentKind === 'exact' || byParameter.findTangent(point);
  if (evaluator.complex) ruler.follow(point.x);
  else {
    sizePlainUnknowns(ruler, given);
    sizePlainUnknowns(ruler, point.x);
    const holds =
      regular && !nearlySingular(byParameter, ruler) && sizeFromTangent(ruler, byParameter, point) >= ON_FOLD;
    if (!holds && workspace.curve && departFromFold(workspace, point)) return true;
    if (!holds) point.tangentKind = 'none';
  }
  if (point.tangentKind !== 'exact') byParameter.guessTangent(point, byParameter.handedness);
  return false;
}

/** At a fold [J ∂H/∂t] still has one null vector. Of its two senses, the path takes that in which x mostly grows. */
function departFromFold({ ruler, byArclength, byParameter, evaluator }: Workspace, point: PathPoint): boolean {
  byArclength.aimAnywhere();
  if (!byArclength.findTangent(point) || nearlySingular(byArclength, ruler)) return false;
  const { tangent, x } = point;
  const rate = tangent.subarray(0, x.length);
  const longest = maxNorm(rate);
  if (longest === 0) return false;
  sizeAcross(ruler, evaluator, point, tangent);
  const leaning = (point.drift / ruler.range / ruler.length(tangent)) * byParameter.handedness;
  const sense = Math.abs(leaning) > 1e-12 ? leaning : (rate.find((value) => Math.abs(value) === longest) as number);
  scaleInto(Math.sign(sense), tangent, tangent);
  point.orientation *= Math.sign(sense);
  return true;
}
