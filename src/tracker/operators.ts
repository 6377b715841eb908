import { defer, filter, map, type Observable, type OperatorFunction } from 'rxjs';
import { addCost, type Cost, zeroCost } from '../linalg/cost.js';
import type { EndEvent, PathEvent, PathResult, PointEvent, SpecialPoint, StepEvent } from './events.js';

/**
 * Keeps only the accepted steps.
 * @example
 * track(H, x0).pipe(steps()).subscribe(({ t, x }) => console.log(t, x));
 */
export function steps(): OperatorFunction<PathEvent, StepEvent> {
  return filter((event): event is StepEvent => event.type === 'step');
}

/**
 * Emits the special points.
 * @example
 * track(H, x0, { by: 'arclength', detect: ['fold'] }).pipe(specialPoints()).subscribe(console.log);
 */
export function specialPoints(): OperatorFunction<PathEvent, SpecialPoint> {
  return (events): Observable<SpecialPoint> =>
    events.pipe(
      filter((event): event is PointEvent => event.type === 'point'),
      map((event) => event.point),
    );
}

/**
 * Emits the cost so far, at each event that has one.
 * @example
 * track(H, x0).pipe(runningCost()).subscribe(({ flops }) => console.log(flops));
 */
export function runningCost(): OperatorFunction<PathEvent, Cost> {
  return (events): Observable<Cost> =>
    defer(() => {
      const total = zeroCost();
      return events.pipe(
        filter((event) => event.type !== 'iteration'),
        map((event) => ({ ...addCost(total, event.cost) })),
      );
    });
}

/**
 * Emits the result, once, at the end.
 * @example
 * const result = await lastValueFrom(track(H, x0).pipe(finalResult()));
 */
export function finalResult(): OperatorFunction<PathEvent, PathResult> {
  return (events): Observable<PathResult> =>
    events.pipe(
      filter((event): event is EndEvent => event.type === 'end'),
      map((event) => event.result),
    );
}
