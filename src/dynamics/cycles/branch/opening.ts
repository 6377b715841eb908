import { Cancelled } from '../../../core/pacer.js';
import type { Work } from '../../../core/work.js';
import type { Cycle } from '../orbit/cycle.js';
import { type Place, remesh } from '../orbit/place.js';
import type { CycleEvent } from '../types.js';
import { Leg, type Route, STALE_ERROR } from './leg.js';

/** A leg whose first orbit has been found, on a mesh that resolves it. */
export interface OpenLeg {
  readonly leg: Leg;
  readonly first: Cycle;
}

/** How often a mesh is refined for one orbit, and the most intervals that it may have. */
const MAX_REFINEMENTS: number = 12;
const MAX_INTERVALS: number = 5000;
/** The multiples of the usual number of intervals that are tried in turn, if the corrector fails on a new mesh. */
const CAUTIONS: readonly number[] = [1, 1.5, 3];

/** Has the tracker correct a guess, on finer meshes until one resolves the orbit. `same` is as for `Leg`. */
export function* openLeg(route: Route, guess: Place, same?: Cycle): Work<OpenLeg | undefined, CycleEvent> {
  let place = guess;
  for (let round = 0; round < MAX_REFINEMENTS && place.orbit.durations.length <= MAX_INTERVALS; round++) {
    const leg = new Leg(route, place, same);
    let step = leg.events.next();
    for (; !step.done && step.value?.type !== 'start'; step = leg.events.next()) yield route.translate(step.value);
    if (step.done) {
      if (step.value.status === 'cancelled') throw new Cancelled();
      return undefined;
    }
    route.translate(step.value);
    const first = step.value?.cycle as Cycle;
    if (first.worstError <= STALE_ERROR) return { leg, first };
    place = remesh(route.dynamics.field, first, place, 1 + round / MAX_REFINEMENTS);
  }
  return undefined;
}

/** Opens a leg at the end of the last, on a mesh that suits the orbit there. */
export function* nextLeg(route: Route, last: Cycle, place: Place): Work<OpenLeg | undefined, CycleEvent> {
  for (const caution of CAUTIONS) {
    const open = yield* openLeg(route, remesh(route.dynamics.field, last, place, caution), last);
    if (open) return open;
  }
  return undefined;
}
