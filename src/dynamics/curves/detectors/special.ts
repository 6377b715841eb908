import type { Finding } from '../../../tracker/detectors/detector.js';
import type { PathPoint } from '../../../tracker/geometry/path-point.js';
import type { CurvePoint } from '../types.js';

/** What a special point has besides its place. */
export type Details = Pick<CurvePoint, 'kind' | 'otherFrequency' | 'name'>;

/** A finding of a kind that the tracker does not know. It hands the details on as they are. */
export function specialAt(point: PathPoint, details: Details): Finding {
  return { point, special: details as Finding['special'] };
}
