import { probeWeight } from '../../correctors/loop/probe.js';
import { hessenbergEigenvalues } from '../../linalg/eigen/francis.js';
import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import { runVector, sharedVector } from '../../linalg/kernels/arena.js';
import type { LinearOperator, StoredJacobian } from '../../linalg/linearization.js';
import { dominantThroughout } from '../../linalg/storage/dominance.js';
import { addScaled, dot, norm, scaleInto } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { WeightedNorm } from '../geometry/weighted-norm.js';
import {
  ARNOLDI_STEPS,
  COLLAPSE,
  DISTINCT,
  HARMLESS_STRETCH,
  HIDDEN_SHARE,
  HIDDEN_SHARE_WITH_DETERMINANT,
  LOPSIDED,
  MAX_REBALANCINGS,
  NEARLY_REAL,
} from './tuning.js';

/** How the Jacobian changes from one point to another. */
export interface Passage {
  /** `tangled` is singular in more than one place, or in a way that only a shorter step can make out. */
  readonly kind: 'regular' | 'singular' | 'tangled' | 'ends-singular';
  /** The share of the way at which it is singular. */
  readonly share: number;
  /** The real eigenvalue of B⁻¹A that is furthest from 1, or NaN: the most changed mode's size at A over that at B. */
  readonly ratio: number;
}

export const REGULAR: Passage = { kind: 'regular', share: 0.5, ratio: Number.NaN };
export const ENDS_SINGULAR: Passage = { ...REGULAR, kind: 'ends-singular' };

/**
 * Finds where the Jacobian turns singular between two points. (1 − u)·A + u·B is singular at u = λ/(λ − 1) for each
 * negative eigenvalue λ of B⁻¹A. Those stand far out from the rest, which lie near 1, so a few Arnoldi steps find
 * them. Unlike the determinant's sign, this needs no factorization, and sees two modes that vanish together.
 */
export class Pencil {
  private earlier!: LinearOperator;
  private copy: StoredJacobian | undefined = undefined;
  private twin: Equations | undefined = undefined;
  private stamp: number = -1;
  private readonly basis: Float64Array[] = [];
  private readonly hessenberg: Float64Array = new Float64Array(ARNOLDI_STEPS * ARNOLDI_STEPS);
  private readonly columns: Uint8Array;
  private scratch: Record<'units' | 'direction' | 'before' | 'after', Float64Array> | undefined = undefined;

  constructor(
    private readonly parametrization: Parametrization,
    private readonly metric: WeightedNorm,
  ) {
    this.columns = new Uint8Array(parametrization.equations.variables);
  }

  /** Keeps the Jacobian at a point, to compare later ones with. */
  remember(point: PathPoint): void {
    if (this.stamp === point.stamp) return;
    const { parametrization } = this;
    const { equations, evaluator } = parametrization;
    if (evaluator.matrixFree) {
      this.twin ??= equations.twin();
      this.earlier = parametrization.jacobianAt(point, this.twin);
    } else {
      parametrization.linearize(point);
      this.copy ??= createJacobian(
        equations.equations,
        equations.variables,
        equations.pattern,
        equations.cost,
        undefined,
        true,
      );
      this.copy.values.set((equations.stored as StoredJacobian).values);
      this.copy.changed();
      this.earlier = this.copy;
    }
    this.stamp = point.stamp;
  }

  /** `withRatio` asks for `ratio` even where the Jacobian is plainly regular all the way. */
  compare(a: PathPoint, b: PathPoint, withRatio: boolean = false): Passage {
    this.remember(a);
    this.parametrization.linearize(b);
    const { copy } = this;
    const { stored, cost } = this.parametrization.equations;
    // A border is the plane of one step, and differs from end to end.
    const comparable = !withRatio && copy?.rows === a.residual.length;
    // Where it holds, as for most circuits and diffusions, this is a proof, and costs less than one Arnoldi step.
    if (comparable && stored && dominantThroughout(copy, stored, this.columns, cost)) return REGULAR;
    const hiddenShare = a.orientation * b.orientation ? HIDDEN_SHARE_WITH_DETERMINANT : HIDDEN_SHARE;
    let steps = this.arnoldi(a.residual.length, hiddenShare);
    for (let round = 0; round < MAX_REBALANCINGS && this.rebalance(steps); round++) {
      steps = this.arnoldi(a.residual.length, hiddenShare);
    }
    const flipped = a.orientation * b.orientation < 0;
    if (steps === 0) return ENDS_SINGULAR;
    // No eigenvalue is larger than the norm.
    if (!withRatio && norm(this.hessenberg) < 0.5) return flipped ? { ...REGULAR, kind: 'singular' } : REGULAR;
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
    const [along, across] = [h[0], h[ARNOLDI_STEPS]];
    const first = Math.hypot(along, across);
    const second = Math.hypot(
      along * along + across * h[1],
      across * (along + h[ARNOLDI_STEPS + 1]),
      across * h[2 * ARNOLDI_STEPS + 1],
    );
    const stretch = Math.max(second / first, HARMLESS_STRETCH);
    if (!(first > LOPSIDED * stretch && first < Infinity)) return false;
    const size = basis[0].length;
    this.metric.emphasis ??= new Float64Array(this.metric.scale.length).fill(1);
    const { emphasis } = this.metric;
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
    const corner = new Float64Array(steps * steps);
    for (let k = 0; k < corner.length; k++) corner[k] = hessenberg[Math.floor(k / steps) * ARNOLDI_STEPS + (k % steps)];
    const found = steps === 1 ? { re: corner, im: [0] } : hessenbergEigenvalues(corner, steps);
    if (!found) return ENDS_SINGULAR;
    const { re, im } = found;
    let first = Infinity;
    let last = -Infinity;
    let ratio = Number.NaN;
    for (let k = 0; k < steps; k++) {
      if (!(Math.hypot(re[k], im[k]) < COLLAPSE)) return ENDS_SINGULAR;
      const real = Math.abs(im[k]) <= NEARLY_REAL * Math.abs(re[k]);
      if (real && !(Math.abs(re[k]) <= Math.abs(ratio - 1))) ratio = 1 + re[k];
      if (re[k] >= -1) continue;
      if (!real) return { kind: 'tangled', share: 0.5, ratio };
      first = Math.min(first, 1 + 1 / re[k]);
      last = Math.max(last, 1 + 1 / re[k]);
    }
    if (first === Infinity) return { kind: flipped ? 'singular' : 'regular', share: 0.5, ratio };
    return { kind: last - first > DISTINCT ? 'tangled' : 'singular', share: first, ratio };
  }

  /** Returns the number of steps taken, or 0 if B is singular. Vectors are in the units of the weighted norm. */
  private arnoldi(innerRows: number, hiddenShare: number): number {
    const { parametrization, metric, hessenberg } = this;
    const size = parametrization.equations.variables;
    this.scratch ??= this.allocate();
    const { units, direction, before, after } = this.scratch;
    const { emphasis } = metric;
    for (let j = 0; j < size; j++) units[j] = emphasis ? metric.sizeOf(j) * emphasis[j] : metric.sizeOf(j);
    hessenberg.fill(0);
    let visible = Math.sqrt(size) / hiddenShare;
    for (let k = 0; ; k++) {
      const latest = this.basis[k];
      for (let j = 0; j < size; j++) direction[j] = latest[j] * units[j];
      this.earlier.apply(direction, before);
      parametrization.jacobian.apply(direction, after);
      addScaled(before, -1, after, before);
      // Both ends are to have the same border.
      before.fill(0, innerRows);
      const image = this.vector(k + 1);
      if (!parametrization.solve(before, image)) return 0;
      for (let j = 0; j < size; j++) image[j] /= units[j];
      const whole = norm(image);
      for (let i = 0; i <= k; i++) {
        hessenberg[i * ARNOLDI_STEPS + k] = dot(this.basis[i], image);
        addScaled(image, -hessenberg[i * ARNOLDI_STEPS + k], this.basis[i], image);
      }
      const rest = norm(image);
      visible *= 2 * rest;
      if (k + 1 === Math.min(size, ARNOLDI_STEPS) || !(visible > 1 && rest > 1e-9 * whole)) return k + 1;
      hessenberg[(k + 1) * ARNOLDI_STEPS + k] = rest;
      scaleInto(1 / rest, image, image);
    }
  }

  /** Also makes the first Arnoldi vector, which is the same for every step. */
  private allocate(): NonNullable<Pencil['scratch']> {
    const { variables, equations, cost } = this.parametrization.equations;
    const start = this.vector(0);
    for (let j = 0; j < variables; j++) start[j] = probeWeight(j, 3);
    scaleInto(1 / norm(start), start, start);
    return {
      units: sharedVector('size', variables, cost),
      direction: sharedVector('point', variables, cost),
      before: sharedVector('value', equations, cost),
      after: sharedVector('change', equations, cost),
    };
  }

  private vector(k: number): Float64Array {
    const { variables, cost } = this.parametrization.equations;
    this.basis[k] ??= runVector(variables, cost);
    return this.basis[k];
  }
}
