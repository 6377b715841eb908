import { defer, filter, map, type Observable, type OperatorFunction } from 'rxjs';
import { addCost, type Cost, zeroCost } from '../linalg/cost.js';
import type { PathEvent } from './events.js';

/** All that the operators ask of a stream. What they emit follows from its own events. */
interface Typed {
  readonly type: string;
}

/** The events of one type. */
type OfType<Event, Type> = Extract<Event, { readonly type: Type }>;

/** A field of the events of one type. */
type FieldOf<Event, Type, Field extends string> = Event extends { readonly type: Type } & Record<Field, infer Value>
  ? Value
  : never;

/** An event that may bear the work since the one before, or a result with the total. */
interface Costed extends Typed {
  readonly cost?: Cost;
  readonly result?: object;
}

function ofType<Event extends Typed, Type extends string>(type: Type): OperatorFunction<Event, OfType<Event, Type>> {
  return filter((event): event is OfType<Event, Type> => event.type === type);
}

function fieldOf<Event extends Typed, Type extends string, Field extends string>(
  type: Type,
  field: Field,
): OperatorFunction<Event, FieldOf<Event, Type, Field>> {
  return (events): Observable<FieldOf<Event, Type, Field>> =>
    events.pipe(
      ofType(type),
      map((event) => (event as Record<Field, FieldOf<Event, Type, Field>>)[field]),
    );
}

/**
 * Keeps only the accepted steps. Those of a diagram keep their `branch`, and those of a comparison their `label`.
 * @example
 * track(H, x0).pipe(steps()).subscribe(({ t, x }) => console.log(t, x));
 */
export function steps<Event extends Typed = PathEvent>(): OperatorFunction<Event, OfType<Event, 'step'>> {
  return ofType('step');
}

/**
 * Emits the special points.
 * @example
 * track(H, x0, { by: 'arclength', detect: ['fold'] }).pipe(specialPoints()).subscribe(console.log);
 */
export function specialPoints<Event extends Typed = PathEvent>(): OperatorFunction<
  Event,
  FieldOf<Event, 'point', 'point'>
> {
  return fieldOf('point', 'point');
}

/**
 * Emits the cost so far, at each event that has one. A stream of roots has only its total, at the end.
 * @example
 * track(H, x0).pipe(runningCost()).subscribe(({ flops }) => console.log(flops));
 */
export function runningCost<Event extends Costed = PathEvent>(): OperatorFunction<Event, Cost> {
  return (events): Observable<Cost> =>
    defer(() => {
      const total = zeroCost();
      return events.pipe(
        map(({ cost, result }) => (cost ? addCost(total, cost) : (result as { cost?: Cost } | undefined)?.cost)),
        filter((cost) => cost !== undefined),
        map((cost) => ({ ...cost })),
      );
    });
}

/**
 * Emits the result, once, at the end.
 * @example
 * const result = await lastValueFrom(track(H, x0).pipe(finalResult()));
 */
export function finalResult<Event extends Typed = PathEvent>(): OperatorFunction<
  Event,
  FieldOf<Event, 'end', 'result'>
> {
  return fieldOf('end', 'result');
}
