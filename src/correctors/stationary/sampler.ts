import { addScaled, norm } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import { withFixed } from '../bounds/reduced.js';
import { levenbergMarquardt } from '../flow/levenberg-marquardt.js';
import { Iteration } from '../loop/iteration.js';
import { Probe, probeWeight } from '../loop/probe.js';
import type { SolveState, Termination } from '../loop/termination.js';

/** What ‖F‖ does on both sides of a point. It is `uneven` where the sides differ. */
export type Shape = 'rises' | 'falls' | 'level' | 'uneven';

/** The sign of the change on one side: NaN if it comes only far off, and `closed` if a bound comes first. */
type Side = number | 'closed';

/** The least share of ‖F‖² that counts as a change. */
const MEASURABLE: number = 1e-12;
/** The rounding in an equation, as a share of Σⱼ |Jᵢⱼ|·|xⱼ|. */
const ROUNDING: number = 4 * Number.EPSILON;
/** If this share of ‖F‖² seems to be rounding, the terms are checked by a probe this far off, along which they may cancel so much. */
const MUCH_ROUNDING: number = 1e-3;
const PROBE_DISTANCE: number = 1e-6;
const CANCELLATION: number = 100;
/** The moves along an insensitive axis, as multiples of its size: from slight, by way of 0, to beyond any change of units. */
const AXIS_MOVES: readonly number[] = [
  1e-6, 1e-4, 1e-2, 0.1, 0.3, 0.6, 0.9, 0.99, 0.9999, 1, 2, 10, 1e2, 1e4, 1e8, 1e16,
];
const NEARBY: number = 0.3;
/** The moves along a valley, as shares of the size of the unknown that leads. */
const VALLEY_MOVES: readonly number[] = [1e-3, 0.1];
/** Where the floor seems level, these show a slope too slight to measure nearby. */
const FAR_MOVES: readonly number[] = [100, -100];
/** An unknown that has grown this much along a valley may be on its way to infinity. */
const GROWN: number = 100;
/** A valley along which the other unknowns move by less than this share is an axis. */
const ALONE: number = 1e-6;
const MAX_RUNAWAYS: number = 4;
/** A profile starts next to its minimum, so its steps are Gauss–Newton's until one fails. */
const DAMPING: number = 1e-12;
const MAX_REFIT_ITERATIONS: number = 40;

/** Samples ‖F‖ around the iteration's point, to settle what derivatives cannot. */
export class Sampler {
  /** The size that each unknown has, or had at the start. */
  readonly size: Float64Array;
  /** The share of ‖F‖² that is rounding. */
  readonly rounding: number;
  readonly exactJacobian: boolean;
  private readonly equations: Equations;
  private readonly point: Float64Array;
  private readonly value: Float64Array;
  private readonly fixed: Uint8Array;
  private refit: Iteration | undefined;

  constructor(private readonly at: Iteration) {
    const { x, origin, residual } = at;
    this.size = x.map((value, j) => Math.max(Math.abs(value), Math.abs(origin[j])) || 1);
    this.equations = at.equations.twin();
    this.exactJacobian = at.equations.exactJacobian;
    this.point = x.slice();
    this.value = new Float64Array(residual.length);
    this.fixed = new Uint8Array(x.length);
    at.jacobian();
    at.equations.stored?.applyAbsolute(x, this.value);
    this.rounding = this.shareOfRounding(this.value);
    if (this.rounding > MUCH_ROUNDING) {
      // A difference across a stair of rounding is a slope that F does not have, and would excuse any residual.
      const moved = new Probe(this.equations).near(x, x.map(Math.abs), PROBE_DISTANCE, 0);
      const seen = (i: number): number => (CANCELLATION * Math.abs(moved[i] - residual[i])) / PROBE_DISTANCE;
      this.rounding = this.shareOfRounding(this.value.map((terms, i) => Math.min(terms, seen(i))));
    }
  }

  private shareOfRounding(terms: Float64Array): number {
    const { residual, norm } = this.at;
    return terms.reduce((sum, size, i) => sum + (ROUNDING * (size || 0) * Math.abs(residual[i] / norm)) / norm, 0);
  }

  /** Whether ‖F‖ has a slope along a random direction that a point this level cannot have. */
  slopes(scale: Float64Array, level: number): boolean {
    const { at, point, size } = this;
    const reach = Math.sqrt(level + this.rounding);
    const direction = scale.map(
      (value, j) => value && probeWeight(j, 1) * Math.min((reach * at.norm) / value / Math.sqrt(size.length), size[j]),
    );
    addScaled(at.x, 1, direction, point);
    const ahead = this.change(point);
    addScaled(at.x, -1, direction, point);
    return Math.abs(ahead - this.change(point)) > 100 * reach * reach;
  }

  /** Whether ‖F‖² bends along unknown j as its derivatives say, over a move of about a thousandth of ‖F‖/`scale`. */
  confirmsCurvature(j: number, column: number, bend: number, scale: number): boolean {
    const curvature = column * column + bend;
    const { point, at } = this;
    const share = Math.max(1e-3, 10 * Math.sqrt(this.rounding));
    point.set(at.x);
    point[j] = at.x[j] + (share * at.norm) / scale;
    const ahead = this.change(point);
    point[j] = at.x[j] - (share * at.norm) / scale;
    const behind = this.change(point);
    // Differences on a stair of rounding miss the slope, so ‖F‖ falls faster than the column allows.
    if (curvature > 0 && Math.min(ahead, behind) < -4 * share * (column / scale + share)) return false;
    const found = (ahead + behind) / (2 * share * share);
    return Math.abs(found - curvature / scale / scale) < 0.3;
  }

  /** The shape along one unknown, by the first change on each side. One that comes only far off ends a plateau. */
  alongAxis(j: number): Shape {
    const { point, size, at } = this;
    point.set(at.x);
    const sizeless = at.x[j] === 0 && at.origin[j] === 0;
    const side = (sign: number): Side => {
      for (const move of AXIS_MOVES) {
        const target = at.x[j] + sign * move * size[j];
        point[j] = at.equations.domain?.nearest(j, target) ?? target;
        const trend = this.trend(this.change(point));
        if (trend !== 0) return move <= NEARBY || sizeless ? trend : Number.NaN;
        if (point[j] !== target) return move <= NEARBY ? 'closed' : 0;
      }
      return 0;
    };
    const shape = shapeOf(side(1), side(-1));
    return shape === 'rises' && this.fallsNearby(j) ? 'uneven' : shape;
  }

  /** Whether ‖F‖ is lower nearby along unknown j, or further on if it has run off. A rise was then only rounding. */
  private fallsNearby(j: number): boolean {
    const { point, at } = this;
    const onward = Math.abs(at.x[j]) > GROWN * Math.abs(at.origin[j] || 1) ? [GROWN] : [];
    return [NEARBY / 10, -NEARBY / 10, NEARBY, -NEARBY, ...onward].some((move) => {
      point[j] = at.x[j] * (1 + move);
      return this.trend(this.change(point)) < 0;
    });
  }

  /** The shape of the floor of a valley, which may curve: one unknown leads, and the rest are fitted again. */
  alongValley(direction: Float64Array, scale: Float64Array): Shape {
    const { point, size, at } = this;
    let lead = 0;
    const share = (j: number): number => Math.abs(direction[j]) / size[j];
    for (let j = 1; j < size.length; j++) if (share(j) > share(lead)) lead = j;
    if (size.every((_, j) => j === lead || share(j) < ALONE * share(lead))) return this.alongAxis(lead);
    const side = (move: number): Side => {
      addScaled(at.x, move / share(lead), direction, point);
      return at.equations.domain?.contains(point) === false ? 'closed' : this.trend(this.profile(lead, scale));
    };
    for (const move of VALLEY_MOVES) {
      const [ahead, behind] = [side(move), side(-move)];
      const shape = shapeOf(ahead, behind);
      if (ahead === -1 || behind === -1 || shape === 'rises') return shape;
    }
    if (FAR_MOVES.some((move) => side(move) === -1)) return 'uneven';
    const grown = (j: number): boolean => Math.abs(at.x[j]) > GROWN * Math.abs(at.origin[j]);
    const runaways = [...size.keys()].filter((j) => grown(j) && GROWN * share(j) > share(lead));
    return runaways.slice(0, MAX_RUNAWAYS).some((j) => this.risesTowardsStart(j, scale)) ? 'uneven' : 'level';
  }

  /** Whether the floor rises on the way back from a large value. Redundant unknowns leave it level all the way. */
  private risesTowardsStart(lead: number, scale: Float64Array): boolean {
    const { point, at } = this;
    point.set(at.x);
    const nearest = 2 * Math.abs(at.origin[lead]) || 1e-6 * Math.abs(at.x[lead]);
    for (let value = at.x[lead]; Math.abs(value) > nearest; value /= 2) {
      point[lead] = value / 2;
      if (this.trend(this.profile(lead, scale)) !== 0) return true;
    }
    return false;
  }

  /** Minimises ‖F‖ from `point` with one unknown fixed, as for a profile likelihood. Returns the change from x. */
  private profile(lead: number, scale: Float64Array): number {
    const { point, equations, fixed, at } = this;
    for (let j = 0; j < fixed.length; j++) fixed[j] = j === lead || !scale[j] ? 1 : 0;
    this.refit ??= new Iteration(equations, withFixed(levenbergMarquardt({ scaled: true, damping: DAMPING }), fixed));
    const { refit } = this;
    refit.forget();
    const termination = levelsOff((0.01 * MEASURABLE + this.rounding) * at.norm);
    refit.solve(point, { termination, maxIterations: MAX_REFIT_ITERATIONS, impatient: true });
    // They are part of a test, and none of the iterations that the user bounds.
    equations.cost.iterations -= refit.count;
    point.set(refit.x);
    return (refit.norm / at.norm) ** 2 - 1;
  }

  /** The relative change in ‖F‖² from x to `point`. */
  private change(point: Float64Array): number {
    this.equations.residual(point, this.value);
    return (norm(this.value) / this.at.norm) ** 2 - 1;
  }

  /** The sign of a change, or 0 if it is too small to tell or lies outside the domain. */
  private trend(change: number): number {
    return Math.abs(change) > MEASURABLE + 4 * this.rounding ? Math.sign(change) : 0;
  }
}

/** Ends an iteration at the first step that lowers ‖F‖ by no more than `slight`. */
function levelsOff(slight: number): Termination {
  return {
    atStart: (): undefined => undefined,
    afterMove: (state: SolveState) => (norm(state.nextResidual) - state.norm <= slight ? 'converged' : undefined),
  };
}

function shapeOf(ahead: Side, behind: Side): Shape {
  if (ahead === 'closed') return shapeOf(behind === 0 ? 0 : 1, behind);
  if (behind === 'closed') return shapeOf(behind, ahead);
  if (ahead !== behind) return 'uneven';
  if (ahead === 0) return 'level';
  return ahead > 0 ? 'rises' : 'falls';
}
