import { keyOf, withoutNoise } from '../../report/path/noise.js';
import type { DiagramEvent } from '../../tracker/branches/diagram-types.js';
import type { PathEvent, PathSample } from '../../tracker/events.js';

/** Notes the steps beside each point that a table may list, so that its noise can be told without keeping the path. */
export class NoiseFilter {
  private latest: PathSample[] = [];
  private readonly beside: Map<string, readonly PathSample[]> = new Map();

  hear(event: PathEvent | DiagramEvent): void {
    // The step before a start, a finished branch or the end was the last of a path.
    const ends = event.type === 'start' || event.type === 'branch' || event.type === 'end';
    if (ends && this.latest.length > 0) this.note(this.latest[0]);
    if (event.type === 'start') this.latest = [event];
    else if (event.type === 'step') this.latest = [event, this.latest[0]];
    else if (event.type === 'sample') this.note(event);
    else if (event.type === 'point') this.note(event.point);
  }

  /** A point as it is to be printed. */
  readonly clean = <Point extends PathSample>(point: Point): Point =>
    withoutNoise(point, this.beside.get(keyOf(point)) ?? []);

  private note(point: PathSample): void {
    this.beside.set(keyOf(point), [...(this.beside.get(keyOf(point)) ?? []), ...this.latest]);
  }
}
