import type { Equations } from '../systems/equations.js';
import { probeWeight } from './probe.js';

/** An unknown has run off if it has grown this much. */
const GROWN: number = 1e4;
/** An unknown has lost its say if its terms are below this share of every equation. */
const FAINT: number = 1e-7;
/** How far on a root must hold to be no root at all, as multiples of the way come. */
const ONWARD: readonly number[] = [0.03, 1, 1e4];
const BISECTIONS: number = 60;
/** Within a thousandth of the way, an asymptote changes by less than this factor, and a kink or a jump by more. */
const ABRUPT: number = 100;

/**
 * Whether x passes the root test only because it is far out: on an asymptote, as for exp(−x) and tanh(x) − 1, or
 * where rounding swallows the gap between parallel lines. A true root stops being one when the unknowns that ran off,
 * or that lost their say, go further the same way. `allowed` holds the residual that passes, for each equation.
 */
export function liesAtInfinity(
  equations: Equations,
  x: Float64Array,
  origin: Float64Array,
  allowed: Float64Array,
  terms: Float64Array,
): boolean {
  let grown = false;
  for (let j = 0; j < x.length; j++) grown ||= Math.abs(x[j]) > GROWN * Math.abs(origin[j]) && origin[j] !== 0;
  if (grown || origin.includes(0)) {
    const way = new Way(equations, x, allowed);
    if (way.leadsNowhere(origin, (j) => Math.abs(x[j]) > GROWN * Math.abs(origin[j]))) return true;
  }
  const say = new Float64Array(x.length);
  const weights = terms.map((value, i) => probeWeight(i, 0) / value);
  equations.stored?.applyTranspose(
    weights.map((weight) => (Number.isFinite(weight) ? weight : 0)),
    say,
  );
  const silent = (j: number): boolean => !(Math.abs(say[j] * x[j]) > FAINT) && x[j] !== 0;
  return x.some((_, j) => silent(j)) && new Way(equations, x, allowed).leadsNowhere(origin, silent);
}

/** A line through x, on which 0 is x and −1 is where the chosen unknowns began. */
class Way {
  private readonly direction: Float64Array;
  private readonly point: Float64Array;
  private readonly value: Float64Array;

  constructor(
    private readonly equations: Equations,
    private readonly x: Float64Array,
    private readonly allowed: Float64Array,
  ) {
    this.direction = new Float64Array(x.length);
    this.point = new Float64Array(x.length);
    this.value = new Float64Array(allowed.length);
  }

  leadsNowhere(origin: Float64Array, chosen: (j: number) => boolean): boolean {
    const { x, direction } = this;
    for (let j = 0; j < x.length; j++) if (chosen(j)) direction[j] = x[j] - origin[j] || x[j];
    if (!ONWARD.every((place) => this.excessAt(place) === 0)) return false;
    // Unknowns that never had a say lie along a line of true roots.
    const atStart = this.excessAt(-1);
    if (atStart === 0) return false;
    // So do those beyond the kink of max(0, ·), or beyond a jump.
    let [outside, inside] = [-1, 0];
    for (let k = 0; k < BISECTIONS; k++) {
      const middle = (outside + inside) / 2;
      if (this.excessAt(middle) === 0) inside = middle;
      else outside = middle;
    }
    const atEdge = this.excessAt(outside);
    return atEdge < atStart && this.excessAt(outside - 1e-3 * (1 + outside)) < ABRUPT * atEdge;
  }

  /** The largest residual of an equation that does not pass, or 0 if all do. Rounding grows with the distance. */
  private excessAt(place: number): number {
    const { x, direction, point, value, allowed } = this;
    for (let j = 0; j < x.length; j++) point[j] = x[j] + place * direction[j];
    this.equations.residual(point, value);
    const widening = 1 + Math.max(place, 0);
    let largest = 0;
    for (let i = 0; i < value.length; i++) {
      if (!(Math.abs(value[i]) <= widening * allowed[i])) largest = Math.max(largest, Math.abs(value[i]));
    }
    return largest;
  }
}
