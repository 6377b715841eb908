// Follow an S-shaped curve round both of its folds, and hear what happens on the way.
import { finalResult, parseHomotopy, track } from 'homotrack';
import { lastValueFrom, tap } from 'rxjs';

const H = parseHomotopy('x^3 - x = p', { parameter: 'p' });
const events = track(H, [-2], { from: -6, to: 6, by: 'arclength', detect: ['fold'] });

export const result = await lastValueFrom(
  events.pipe(
    tap((event) => {
      if (event.type === 'step')
        console.log(`step ${event.index}: p = ${event.t.toFixed(4)}, x = ${event.x[0].toFixed(4)}`);
      if (event.type === 'reject') console.log(`  rejected (${event.reason})`);
      if (event.type === 'point') console.log(`  ${event.point.kind} at p = ${event.point.t}`);
    }),
    finalResult(),
  ),
);
console.log(result.message);
