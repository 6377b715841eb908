import { type Random, seededRandom } from '../linalg/random.js';
import { norm } from '../linalg/vector.js';
import type { Search } from './search.js';

const DEFAULT_RESTARTS: number = 60;
/** How many points are tried for one that lies in the domain. */
const MAX_DRAWS: number = 400;
/** The reach of successive restarts, as multiples of each unknown's size. */
const RADII: readonly number[] = [0.1, 1, 3, 1, 10];
/** Restarts at other magnitudes reach one more power of ten each time, up to this many. */
const MAX_DECADES: number = 24;
/** An interval this many times wider than a draw's overshoot says nothing of where to look. */
const WIDE: number = 1e3;

/** Seeded points around a centre: near it at first, and then ever further off and at other magnitudes. */
export class Starts {
  private readonly random: Random;
  private readonly residual: Float64Array;
  private drawn: number = 0;

  constructor(private readonly search: Search) {
    this.random = seededRandom(search.options.seed ?? 0);
    this.residual = new Float64Array(search.model.equations);
  }

  /** The points to restart from, for as long as the budget lasts. */
  *restarts(centre: Float64Array): Generator<Float64Array> {
    const { search } = this;
    for (let k = 0; k < (search.options.restarts ?? DEFAULT_RESTARTS); k++) {
      // Every fourth is drawn around the best point so far, to hop from one hollow of ‖F‖ to the next.
      const start = this.inDomain(k % 4 === 3 ? search.best.x : centre);
      if (!start) return;
      yield start;
    }
  }

  /** The next point at which F is finite. */
  inDomain(centre: Float64Array): Float64Array | undefined {
    const { search, residual } = this;
    const evaluator = search.equations();
    for (let left = MAX_DRAWS; left > 0 && !search.exhausted; left--) {
      const point = this.intoBox(this.draw(centre));
      evaluator.residual(point, residual);
      if (Number.isFinite(norm(residual)) && Number.isFinite(norm(point))) return point;
    }
    return undefined;
  }

  /** An unknown that is out of bounds is drawn again between them, or reflected if they are far apart. */
  private intoBox(point: Float64Array): Float64Array {
    const { domain } = this.search.model;
    for (let j = 0; domain && j < point.length; j++) {
      if (domain.allows(j, point[j])) continue;
      const width = domain.upper[j] - domain.lower[j];
      const reflected = 2 * domain.nearest(j, point[j]) - point[j];
      const wide = !(width < WIDE * Math.abs(reflected - point[j]));
      point[j] = domain.nearest(j, wide ? reflected : domain.lower[j] + width * this.random());
    }
    return point;
  }

  private draw(centre: Float64Array): Float64Array {
    const round = Math.floor(this.drawn / 3);
    const kind = this.drawn++ % 3;
    const either = (): number => 2 * this.random() - 1;
    const radius = RADII[round % RADII.length];
    if (kind === 0) return centre.map((value) => value + radius * (Math.abs(value) || 1) * either());
    // With many unknowns, independent draws never all land in a domain such as x > 0. So these share a sign or a size.
    const decades = Math.min(round, MAX_DECADES);
    const magnitude = 10 ** (decades * either());
    if (kind === 1) {
      const sign = round % 2 === 0 ? -1 : 1;
      return centre.map((value) => sign * magnitude * (Math.abs(value) || 1) * (1 + 0.1 * either()));
    }
    if (round % 2 === 0) return centre.map(() => radius * either());
    return centre.map((value) => (value || either()) * 10 ** ((decades / 2) * either()));
  }
}
