// A structured clone boxes every number of an array, which costs the calling thread more than all its other work on a
// path. So the outcomes of polynomial paths leave a thread as one vector.
import type { Cost } from '../../linalg/cost.js';
import type { PathEnd, PathOutcome } from '../../polynomial/tracking/outcome.js';
import type { RootPath, Tracked } from '../task.js';

interface PackedPaths {
  readonly numbers: Float64Array;
  /** One for each path: null for a regular end, which is among the numbers. */
  readonly ends: readonly (PathEnd | null)[];
}

/** What a thread hands back for a chunk. */
export type Parcel = Tracked[] | PackedPaths;

export function pack(tracked: Tracked[]): Parcel {
  if (!tracked.every((path): path is RootPath => 'outcomes' in path)) return tracked;
  const numbers: number[] = [];
  const ends = tracked.map(({ outcomes: [{ path, end, waypoint, steps }], cost }): PathEnd | null => {
    numbers.push(path, steps, waypoint.length, ...waypoint);
    numbers.push(cost.iterations, cost.residuals, cost.jacobians, cost.products);
    numbers.push(cost.factorizations, cost.solves, cost.flops, cost.ms);
    if (end.kind !== 'regular') return end;
    numbers.push(end.x.length, ...end.x, end.error.length, ...end.error, end.residual, end.turns);
    return null;
  });
  return { numbers: Float64Array.from(numbers), ends };
}

export function unpack(parcel: Parcel): Tracked[] {
  if (Array.isArray(parcel)) return parcel;
  const reader = new Reader(parcel.numbers);
  return parcel.ends.map((end): RootPath => reader.path(end));
}

class Reader {
  private at: number = 0;

  constructor(private readonly numbers: Float64Array) {}

  path(given: PathEnd | null): RootPath {
    const path = this.next();
    const steps = this.next();
    const waypoint = this.list();
    const cost = this.cost();
    const end = given ?? {
      kind: 'regular',
      x: this.list(),
      error: this.list(),
      residual: this.next(),
      turns: this.next(),
    };
    const outcome: PathOutcome = { path, end, waypoint, steps };
    return { version: 1, outcomes: [outcome], cost, index: path };
  }

  private next(): number {
    return this.numbers[this.at++];
  }

  private list(): number[] {
    const { numbers } = this;
    const list = new Array<number>(this.next());
    for (let k = 0, from = this.at; k < list.length; k++) list[k] = numbers[from + k];
    this.at += list.length;
    return list;
  }

  private cost(): Cost {
    return {
      iterations: this.next(),
      residuals: this.next(),
      jacobians: this.next(),
      products: this.next(),
      factorizations: this.next(),
      solves: this.next(),
      flops: this.next(),
      ms: this.next(),
    };
  }
}
