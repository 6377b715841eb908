import type { ScaledSystem } from '../algebra/scaling.js';
import type { FiniteEnd } from '../tracking/outcome.js';
import { type Classification, type Endpoint, lose } from './classification.js';
import { joinsByLine, type Verdict } from './isolation.js';
import type { MergedEnd, MergedEnds } from './merge.js';

/** Places the singular points by their verdicts, and adds the paths that failed to the suspects. */
export function classify(
  { equations }: ScaledSystem,
  { ends, singular, suspects }: MergedEnds,
  verdictOn: (point: MergedEnd) => Verdict,
): { ends: Classification; suspects: Set<number> } {
  const undecided: Endpoint[] = [];
  for (const point of singular) {
    const verdict = verdictOn(point);
    if (verdict === 'isolated') ends.roots.push(point);
    else if (verdict === 'on-curve') ends.onCurves.push(point);
    else if (verdict === 'undecided') undecided.push(point);
    else lose(ends, point, verdict);
  }
  const curvePoints = ends.onCurves.map(({ end }): readonly number[] => end.x);
  // Rounding blurs the end of a path to a multiple line, but not that it lies on the line.
  for (const failure of ends.failures.splice(0)) {
    const { path, limit } = failure;
    if (limit && joinsByLine(equations, limit, curvePoints)) ends.onCurves.push({ paths: [path], end: onLine(limit) });
    else ends.failures.push(failure);
  }
  // Tracking again would not settle these, so only the failures so far are in doubt.
  for (const { path } of ends.failures) suspects.add(path);
  // A solution curve draws some paths to ordinary points of its own, so where none was seen there is none.
  for (const endpoint of undecided) {
    if (curvePoints.length === 0) ends.roots.push(endpoint);
    else if (joinsByLine(equations, endpoint.end.x, curvePoints)) ends.onCurves.push(endpoint);
    else lose(ends, endpoint, 'undecided');
  }
  return { ends, suspects };
}

function onLine(x: readonly number[]): FiniteEnd {
  return { kind: 'singular', x, error: new Array(x.length / 2).fill(0), residual: 0, turns: 1 };
}
