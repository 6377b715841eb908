import { Matrix } from 'ml-matrix';
import { probeWeight } from '../../correctors/loop/probe.js';
import { eigenvalues } from '../../linalg/eigen/eigen.js';
import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import type { LinearOperator, StoredJacobian } from '../../linalg/linearization.js';
import { addScaled, dot, norm, scaleInto } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import type { Frame } from '../frames/frame.js';
import type { PathPoint } from '../path-point.js';
import type { Ruler } from '../scale/ruler.js';

const MAX_STEPS: number = 8;
/** Arnoldi stops once a mode could hide only if the first vector held less than this share of its usual part. */
const HIDDEN_SHARE: number = 1e-5;
/** The same where the determinant is watched too, so that only two modes crossing together could hide. */
const HIDDEN_SHARE_WITH_DETERMINANT: number = 1e-3;
/** A mode that has shrunk this many times in one step makes its end singular, for all practical purposes. */
const COLLAPSE: number = 1e6;
/** Crossings further apart than this share of a step are distinct. */
const DISTINCT: number = 0.02;
/** A normal operator never stretches a vector more than its image. By this factor more, its units are at fault. */
const LOPSIDED: number = 5;
/** Eigenvalues this small are far from telling of a crossing. */
const HARMLESS_STRETCH: number = 1e-3;
const MAX_REBALANCINGS: number = 3;

/** How the Jacobian changes from one point to another. */
export type Passage = 'regular' | 'crossing' | 'tangled' | 'ends-singular';

/**
 * Finds where the Jacobian turns singular between two points. (1 − u)·A + u·B is singular at u = λ/(λ − 1) for each
 * negative eigenvalue λ of B⁻¹A. Those stand far out from the rest, which lie near 1, so a few Arnoldi steps find
 * them. Unlike the determinant's sign, this needs no factorization, and sees two modes that cross together.
 */
export class Pencil {
  /** After `crossing`: the share of the way at which it lies. */
  share: number = 0;
  /** The real eigenvalue of B⁻¹A that is furthest from 1: how the liveliest mode's size at A compares with that at B. */
  ratio: number = Number.NaN;
  private earlier!: LinearOperator;
  private copy: StoredJacobian | undefined = undefined;
  private twin: Equations | undefined = undefined;
  private stamp: number = -1;
  private readonly basis: Float64Array[] = [];
  private readonly hessenberg: Float64Array = new Float64Array(MAX_STEPS * MAX_STEPS);
  private readonly direction: Float64Array;
  private readonly before: Float64Array;
  private readonly after: Float64Array;

  constructor(
    private readonly frame: Frame,
    private readonly ruler: Ruler,
  ) {
    this.direction = new Float64Array(frame.equations.variables);
    this.before = new Float64Array(frame.equations.equations);
    this.after = new Float64Array(frame.equations.equations);
  }

  /** Keeps the Jacobian at a point, to compare later ones with. */
  remember(point: PathPoint): void {
    if (this.stamp === point.stamp) return;
    const { frame } = this;
    const { equations, evaluator } = frame;
    if (evaluator.matrixFree) {
      this.twin ??= equations.twin();
      frame.bind(point.t);
      this.earlier = this.twin.jacobian(frame.unknowns(point), point.residual);
    } else {
      frame.linearize(point);
      this.copy ??= createJacobian(equations.equations, equations.variables, equations.pattern, equations.cost);
      this.copy.values.set((equations.stored as StoredJacobian).values);
      this.copy.changed();
      this.earlier = this.copy;
    }
    this.stamp = point.stamp;
  }

  /** `withRatio` asks for `ratio` even where the Jacobian is plainly regular all the way. */
  compare(a: PathPoint, b: PathPoint, withRatio: boolean = false): Passage {
    this.remember(a);
    this.frame.linearize(b);
    const hiddenShare = a.orientation * b.orientation ? HIDDEN_SHARE_WITH_DETERMINANT : HIDDEN_SHARE;
    let steps = this.arnoldi(a.residual.length, hiddenShare);
    for (let round = 0; round < MAX_REBALANCINGS && this.rebalance(steps); round++) {
      steps = this.arnoldi(a.residual.length, hiddenShare);
    }
    const flipped = a.orientation * b.orientation < 0;
    this.ratio = Number.NaN;
    this.share = 0.5;
    if (steps === 0) return 'ends-singular';
    // No eigenvalue is larger than the norm.
    if (!withRatio && norm(this.hessenberg) < 0.5) return flipped ? 'crossing' : 'regular';
    return this.classify(steps, flipped);
  }

  /**
   * In ill-matched units, as those of unknowns at 0 may be, Arnoldi's eigenvalues are far from the true ones. The sign
   * is that the operator stretches the first vector far more than it does that vector's image. Each unknown is then
   * measured by its part in the image. Returns whether that was done.
   */
  private rebalance(steps: number): boolean {
    if (steps < 2) return false;
    const { hessenberg: h, basis } = this;
    const { emphasis } = this.ruler;
    const [along, across] = [h[0], h[MAX_STEPS]];
    const first = Math.hypot(along, across);
    const second = Math.hypot(
      along * along + across * h[1],
      across * (along + h[MAX_STEPS + 1]),
      across * h[2 * MAX_STEPS + 1],
    );
    const stretch = Math.max(second / first, HARMLESS_STRETCH);
    if (!(first > LOPSIDED * stretch && first < Infinity)) return false;
    const size = basis[0].length;
    let least = Infinity;
    for (let j = 0; j < size; j++) {
      emphasis[j] *= Math.max(1, (Math.sqrt(size) * Math.abs(along * basis[0][j] + across * basis[1][j])) / stretch);
      least = Math.min(least, emphasis[j]);
    }
    for (let j = 0; j < size; j++) emphasis[j] /= least;
    return true;
  }

  /** The eigenvalues here are those of B⁻¹(A − B), which are λ − 1. */
  private classify(steps: number, flipped: boolean): Passage {
    const { hessenberg } = this;
    const rows = Array.from({ length: steps }, (_, i) => hessenberg.subarray(i * MAX_STEPS, i * MAX_STEPS + steps));
    const { re, im } = steps === 1 ? { re: [hessenberg[0]], im: [0] } : eigenvalues(new Matrix(rows));
    let first = Infinity;
    let last = -Infinity;
    for (let k = 0; k < steps; k++) {
      if (!(Math.hypot(re[k], im[k]) < COLLAPSE)) return 'ends-singular';
      const real = Math.abs(im[k]) <= 0.05 * Math.abs(re[k]);
      if (real && !(Math.abs(re[k]) <= Math.abs(this.ratio - 1))) this.ratio = 1 + re[k];
      if (re[k] >= -1) continue;
      if (!real) return 'tangled';
      first = Math.min(first, 1 + 1 / re[k]);
      last = Math.max(last, 1 + 1 / re[k]);
    }
    if (first === Infinity) return flipped ? 'crossing' : 'regular';
    this.share = first;
    return last - first > DISTINCT ? 'tangled' : 'crossing';
  }

  /** Returns the number of steps taken, or 0 if B is singular. Vectors are in the ruler's units. */
  private arnoldi(innerRows: number, hiddenShare: number): number {
    const { frame, ruler, hessenberg, direction, before, after } = this;
    const size = direction.length;
    const start = this.vector(0);
    for (let j = 0; j < size; j++) start[j] = probeWeight(j, 3);
    scaleInto(1 / norm(start), start, start);
    hessenberg.fill(0);
    let visible = Math.sqrt(size) / hiddenShare;
    for (let k = 0; ; k++) {
      const latest = this.basis[k];
      for (let j = 0; j < size; j++) direction[j] = latest[j] * ruler.sizeOf(j) * ruler.emphasis[j];
      this.earlier.apply(direction, before);
      frame.jacobian.apply(direction, after);
      addScaled(before, -1, after, before);
      // Both ends are to have the same border.
      before.fill(0, innerRows);
      const image = this.vector(k + 1);
      if (!frame.solve(before, image)) return 0;
      for (let j = 0; j < size; j++) image[j] /= ruler.sizeOf(j) * ruler.emphasis[j];
      const whole = norm(image);
      for (let i = 0; i <= k; i++) {
        hessenberg[i * MAX_STEPS + k] = dot(this.basis[i], image);
        addScaled(image, -hessenberg[i * MAX_STEPS + k], this.basis[i], image);
      }
      const rest = norm(image);
      visible *= 2 * rest;
      if (k + 1 === Math.min(size, MAX_STEPS) || !(visible > 1 && rest > 1e-9 * whole)) return k + 1;
      hessenberg[(k + 1) * MAX_STEPS + k] = rest;
      scaleInto(1 / rest, image, image);
    }
  }

  private vector(k: number): Float64Array {
    this.basis[k] ??= new Float64Array(this.direction.length);
    return this.basis[k];
  }
}
