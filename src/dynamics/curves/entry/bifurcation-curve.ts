import type { Observable } from 'rxjs';
import { Pacer } from '../../../core/pacer.js';
import { streamOf } from '../../../core/stream.js';
import { finish } from '../../../core/work.js';
import type { Homotopy } from '../../../systems/system.js';
import type { CurveEvent, CurveOptions, CurveResult, CurveStart } from '../types.js';
import { Curve } from './curve.js';
import { readCurvePlan } from './plan.js';

/**
 * Follows a fold or a Hopf point of x′ = H(x, t) both ways as a constant of H changes too, and locates the points where
 * it is degenerate. Give an earlier result to go on from its ends.
 * @example
 * const H = parseHomotopy('a + b*x - x^3', { parameter: 'a', parameters: { b: 1 } });
 * const [fold] = trackPath(H, [-2], { from: -6, to: 6, by: 'arclength', detect: ['fold'] }).points;
 * bifurcationCurve(H, fold, { parameter: 'b', bounds: { b: [-1, 3] } }).points; // a cusp at a = b = 0
 */
export function bifurcationCurve(H: Homotopy, point: CurveStart, options: CurveOptions): CurveResult {
  return finish(new Curve(readCurvePlan('bifurcationCurve', H, point, options), new Pacer(options.signal)).follow());
}

/**
 * {@link bifurcationCurve} as a cold stream of events, which ends with one `end`. It stops when it is unsubscribed.
 * @example
 * traceBifurcationCurve(H, fold, { parameter: 'b', bounds: { b: [-1, 3] } }).subscribe(console.log);
 */
export function traceBifurcationCurve(H: Homotopy, point: CurveStart, options: CurveOptions): Observable<CurveEvent> {
  const plan = readCurvePlan('traceBifurcationCurve', H, point, options);
  return streamOf((pacer) => new Curve(plan, pacer).follow(), options.signal);
}
