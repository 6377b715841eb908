import { addScaled, allFinite } from '../../linalg/vector.js';
import { cubicThrough } from '../../predictors/hermite.js';
import type { Frame } from '../frames/frame.js';
import { levelTangent } from '../history.js';
import type { PathPoint } from '../path-point.js';
import type { Ruler } from '../scale/ruler.js';
import { Pencil } from './pencil.js';

// What a step may show at most, each as a share of its length: the turn of the tangent, the distance from the
// tangent's own prediction, and the mismatch between the chord and the mean of the two tangents.
const MAX_TURN: number = 0.5;
const MAX_MISS: number = 0.3;
const MAX_MISMATCH: number = 0.05;
/** How far H may stray from its linear model over the mismatch. Another path there makes it about 1. */
const MAX_NONLINEARITY: number = 0.25;
const CERTAIN_JUMP: number = 0.6;
/** By parameter, a step counts as at least this long: bending that is slight beside the size of x does no harm. */
const SLIGHT: number = 0.03;
/** A mismatch above this share of the turn is more than smooth bending usually gives. */
const ODD_MISMATCH: number = 0.05;
/** A turn above this share of the move in x. */
const SHARP_BEND: number = 0.15;
/** How far the path may lie from the cubic inside a step, as a share of the mismatch. A hidden ledge gives 0.35 or more. */
const MAX_SAG: number = 0.2;
/** A ledge lower than this, in scaled units, is not looked into. */
const LOWEST_LEDGE: number = 1e-6;
/** The same where tangents are right to rounding. */
const LOWEST_SHARP_LEDGE: number = 1e-9;
/** A scaled change below this tells nothing that rounding could not. */
const NEGLIGIBLE: number = 1e-9;

/** Judges whether a converged step has stayed on its path. It reads only the path, so it serves any corrector. */
export class Guard {
  /** The latest step's error as a share of what is tolerable. It grows in proportion to the step. */
  error: number = 0;
  /** Whether the step is unsafe whatever its size was meant to be. */
  jumped: boolean = false;
  private lazyPencil: Pencil | undefined = undefined;
  private readonly lowestLedge: number;
  private readonly mismatch: Float64Array;
  private readonly shifted: Float64Array;
  private readonly value: Float64Array;
  private readonly change: Float64Array;

  constructor(
    readonly frame: Frame,
    readonly ruler: Ruler,
  ) {
    const { variables, equations } = frame.equations;
    this.lowestLedge = frame.sharp ? LOWEST_SHARP_LEDGE : LOWEST_LEDGE;
    this.mismatch = new Float64Array(ruler.scale.length);
    this.shifted = new Float64Array(variables);
    this.change = new Float64Array(variables);
    this.value = new Float64Array(equations);
  }

  get pencil(): Pencil {
    this.lazyPencil ??= new Pencil(this.frame, this.ruler);
    return this.lazyPencil;
  }

  /** Judges the step from a to b, which lie `size` apart and have tangents. No other path is within `clearance`. */
  judge(a: PathPoint, b: PathPoint, size: number, clearance: number = NEGLIGIBLE): void {
    const { frame, mismatch } = this;
    const { weight } = this.ruler;
    const { y: from, tangent: tangentA } = a;
    const { y: to, tangent: tangentB } = b;
    const reachA = size / frame.along(tangentA);
    const reachB = size / frame.along(tangentB);
    let length = 'span' in frame ? SLIGHT : 0;
    let moveOfX = 0;
    let turn = 0;
    let miss = 0;
    let largest = 0;
    for (let j = 0; j < to.length; j++) {
      const chord = to[j] - from[j];
      const first = reachA * tangentA[j];
      const second = reachB * tangentB[j];
      mismatch[j] = chord - 0.5 * (first + second);
      // Comparisons, because Math.max is several times slower. A NaN still reaches `largest`.
      const moved = Math.abs(chord) * weight[j];
      const turned = Math.abs(second - first) * weight[j];
      const missed = Math.abs(chord - first) * weight[j];
      if (moved > length) length = moved;
      if (moved > moveOfX && j < a.x.length) moveOfX = moved;
      if (turned > turn) turn = turned;
      if (missed > miss) miss = missed;
      largest = Math.max(largest, Math.abs(mismatch[j]) * weight[j]);
    }
    this.error = Math.max(
      turn / length / MAX_TURN,
      miss / length / MAX_MISS,
      Math.sqrt(largest / length / MAX_MISMATCH),
    );
    // A chord that runs against both tangents has leapt a pole or doubled back.
    this.jumped = !(largest <= length);
    if (this.jumped || largest <= clearance || b.tangentKind !== 'exact') return;
    // The tangents say that the path ends at b − mismatch. If H is linear from b to there, no other path is between.
    const nonlinearity = this.nonlinearity(b, mismatch, -1);
    this.error = Math.max(this.error, Math.cbrt(nonlinearity / MAX_NONLINEARITY));
    this.jumped = nonlinearity > CERTAIN_JUMP;
    // Across an S the mismatch can vanish by chance, so in a sharp bend it counts as no less than is usual.
    const usual = ODD_MISMATCH * turn;
    const bound = Math.max(largest, usual);
    const suspect = largest > usual || turn > SHARP_BEND * moveOfX;
    if (this.error > 1 || frame.equations.complex || bound <= this.lowestLedge || !suspect) return;
    // A smooth path keeps much closer to the cubic than the mismatch. A narrow S that neither end felt does not.
    // Two places, since the S's middle branch may happen to pass through one.
    const sag = Math.max(this.sag(a, b, size, 0.4), this.sag(a, b, size, 0.6));
    this.error = Math.max(this.error, Math.sqrt(sag / (MAX_SAG * bound)));
  }

  /**
   * Whether H is infinite where the unknowns that change sign in a step are 0. A term such as K/x parts two paths
   * there, and is felt only so close by that nothing at the step's ends need show it.
   */
  crossesPole(a: PathPoint, b: PathPoint, size: number): boolean {
    const { frame, shifted, value } = this;
    const { scale } = this.ruler;
    let any = false;
    for (let j = 0; j < shifted.length; j++) {
      const changesSign = j < a.x.length && scale[j] > 0 && a.y[j] * b.y[j] < 0;
      shifted[j] = changesSign ? 0 : (a.y[j] + b.y[j]) / 2;
      any ||= changesSign;
    }
    if (!any) return false;
    frame.pin(a, size / 2);
    frame.equations.residual(shifted, value);
    return value.includes(Infinity) || value.includes(-Infinity);
  }

  /** The scaled distance from the path to the cubic through a and b, at a share of the way. */
  private sag(a: PathPoint, b: PathPoint, size: number, share: number): number {
    const { frame, shifted, value, change } = this;
    const { weight } = this.ruler;
    cubicThrough(a.y, levelTangent(frame, a), b.y, levelTangent(frame, b), size, share, shifted);
    frame.pin(a, share * size);
    frame.equations.residual(shifted, value);
    for (let i = 0; i < a.residual.length; i++) value[i] -= (1 - share) * a.residual[i] + share * b.residual[i];
    if (!allFinite(value) || !frame.solve(value, change)) return 0;
    let largest = 0;
    for (let j = 0; j < change.length; j++) largest = Math.max(largest, Math.abs(change[j]) * weight[j]);
    return largest;
  }

  /** How far H strays from its linear model at a point, over `factor` times `offset`, as a share of that move. */
  nonlinearity(point: PathPoint, offset: Float64Array, factor: number): number {
    const { frame, shifted, value, change } = this;
    const { weight } = this.ruler;
    const { residual } = point;
    frame.linearize(point);
    addScaled(frame.unknowns(point), factor, offset, shifted);
    frame.pin(point, 0);
    frame.equations.residual(shifted, value);
    for (let i = 0; i < residual.length; i++) value[i] -= residual[i];
    // At the edge of the domain there is nothing to learn, and no other path beyond.
    if (!allFinite(value) || !frame.solve(value, change)) return 0;
    let largest = 0;
    for (let j = 0; j < change.length; j++) largest = Math.max(largest, Math.abs(offset[j]) * weight[j]);
    let worst = 0;
    for (let j = 0; j < change.length; j++) {
      // Each unknown against its own move, so that a small one's jump is not hidden by the others.
      const move = Math.abs(offset[j]) * weight[j] + 0.03 * largest;
      worst = Math.max(worst, (Math.abs(change[j] / factor - offset[j]) * weight[j]) / move);
    }
    return worst || 0;
  }
}
