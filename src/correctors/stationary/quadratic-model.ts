import { symmetricEigenpairs } from '../../linalg/eigen/symmetric.js';
import { addScaled, allFinite, dot, norm, scaleInto } from '../../linalg/vector.js';
import type { Iterate } from '../corrector.js';
import { SquaresHessian } from '../flow/squares-hessian.js';
import { probeWeight } from '../loop/probe.js';
import type { Sampler } from './sampler.js';

/** What the gradient and Hessian of ‖F‖² say about a point. */
export interface QuadraticModel {
  /** The share of ‖F‖² by which Newton's step would change it. */
  decrement: number;
  /** Whether some eigenvalue is clearly positive, and whether some is clearly negative. */
  rises: boolean;
  falls: boolean;
  /** The root of each diagonal entry of the Hessian, before any cancellation; 0 for an insensitive unknown. */
  readonly scale: Float64Array;
  /** The unknowns that have next to no effect on ‖F‖. The rest of the model leaves them out. */
  readonly insensitive: number[];
  /** The eigenvectors whose eigenvalues are too small to have a sign. */
  readonly flat: Float64Array[];
  step?: Float64Array;
}

/** An unknown is insensitive if, by its curvature, doubling it would change ‖F‖² by less than this share. */
const INSENSITIVE: number = 1e-7;
/** Derivatives are checked against samples where doubling an unknown would change F by less than this share. */
const WEAK: number = 0.01;
/** Rounding in the eigenvalues of a matrix with a unit diagonal. */
const EIGENVALUE_ROUNDING: number = 1e-13;
/** The share of Σ Fᵢ·∇²Fᵢ that is in doubt: from differencing, and from being only near the stationary point. */
const CURVATURE_DOUBT: number = 1e-4;
/** The relative error of a column from forward differences. */
const DIFFERENCE_ERROR: number = 1e-6;
const MAX_KRYLOV_STEPS: number = 400;
/** Conjugate gradients resolve no eigenvalue smaller than this. */
const KRYLOV_SHIFT: number = 1e-7;

/**
 * Starts a model from the diagonal of S = Σ Fᵢ·∇²Fᵢ and the sums Σₖ |Sⱼₖ|·sizeₖ. Undefined if they are not finite.
 * With a `sampler`, sampling says which unknowns are insensitive.
 */
function scaledModel(
  at: Iterate,
  size: Float64Array,
  diagonal: Float64Array,
  rowSums: Float64Array,
  sampler?: Sampler,
): QuadraticModel | undefined {
  const scale = new Float64Array(size.length);
  at.jacobian().columnNorms(scale);
  if (!allFinite(scale) || !allFinite(rowSums)) return undefined;
  const insensitive: number[] = [];
  for (let j = 0; j < scale.length; j++) {
    const column = scale[j];
    const whole = Math.hypot(column, Math.sqrt(rowSums[j] / size[j]));
    scale[j] = Math.hypot(column, Math.sqrt(Math.abs(diagonal[j]))) || whole;
    if (column * size[j] > WEAK * at.norm) continue;
    const sensitive = ((whole * size[j]) / at.norm) ** 2 > INSENSITIVE;
    if (sampler ? whole > 0 && sampler.confirmsCurvature(j, column, diagonal[j], scale[j]) : sensitive) continue;
    scale[j] = 0;
    insensitive.push(j);
  }
  return { decrement: 0, rises: false, falls: false, scale, insensitive, flat: [] };
}

/** out ← v/scale, with 0 for the insensitive unknowns. */
function unscale(v: ArrayLike<number>, scale: Float64Array, out: Float64Array): Float64Array {
  for (let j = 0; j < out.length; j++) out[j] = scale[j] && v[j] / scale[j];
  return out;
}

/** The gradient of ½‖F‖² in the scaled unknowns, over ‖F‖. */
function scaledGradient(at: Iterate, scale: Float64Array): Float64Array {
  const gradient = new Float64Array(scale.length);
  const unit = at.residual.map((value) => value / at.norm);
  at.jacobian().applyTranspose(unit, gradient);
  return unscale(gradient, scale, gradient);
}

/** The model from all eigenvalues of the Hessian. */
export function denseModel(at: Iterate, sampler: Sampler): QuadraticModel | undefined {
  const { size } = sampler;
  const n = size.length;
  const curvature = at.curvature();
  const bends = Array.from(size, (_, j) => {
    const column = new Float64Array(n);
    curvature.apply(axis(n, j, 1), column);
    return column;
  });
  const diagonal = size.map((_, j) => bends[j][j]);
  const rowSums = size.map((_, j) => dot(bends[j].map(Math.abs), size));
  const model = scaledModel(at, size, diagonal, rowSums, sampler);
  if (!model) return undefined;
  const { scale } = model;
  const active = Array.from(scale.keys()).filter((j) => scale[j] > 0);
  if (active.length === 0) return model;

  const columns = active.map((j) => {
    const column = new Float64Array(at.residual.length);
    at.jacobian().apply(axis(n, j, 1 / scale[j]), column);
    return column;
  });
  const bend = active.map((j) => active.map((k) => (bends[j][k] + bends[k][j]) / 2 / scale[j] / scale[k]));
  const hessian = bend.map((row, a) => row.map((value, b) => value + dot(columns[a], columns[b])));
  const eigenpairs = symmetricEigenpairs(Float64Array.from(hessian.flat()), active.length);
  if (!eigenpairs) return undefined;
  const gradient = scaledGradient(at, scale);
  const gradientError = sampler.exactJacobian ? 0 : DIFFERENCE_ERROR;
  const step = new Float64Array(n);
  for (const { value, vector: weights } of eigenpairs) {
    const vector = new Float64Array(n);
    let doubt = EIGENVALUE_ROUNDING + gradientError ** 2;
    // Second derivatives may come from differences, and are then in doubt even where they come out small.
    let differencing = 0;
    for (const [a, j] of active.entries()) {
      vector[j] = weights[a];
      differencing += CURVATURE_DOUBT * weights[a] ** 2 * Math.min(at.norm / (scale[j] * size[j]), 1);
      for (let b = 0; b < active.length; b++) doubt += CURVATURE_DOUBT * Math.abs(weights[a] * bend[a][b] * weights[b]);
    }
    const slope = dot(gradient, vector);
    model.decrement += Math.max(Math.abs(slope) - gradientError, 0) ** 2 / Math.max(Math.abs(value), doubt);
    unscale(vector, scale, vector);
    if (Math.abs(value) <= doubt + differencing) model.flat.push(vector);
    else if (value < 0) model.falls = true;
    else model.rises = true;
    if (value > doubt) addScaled(step, (-at.norm * slope) / value, vector, step);
  }
  model.step = step;
  return model;
}

function axis(length: number, j: number, value: number): Float64Array {
  const vector = new Float64Array(length);
  vector[j] = value;
  return vector;
}

/**
 * The model from products with the Hessian, in a few vectors of memory. Conjugate gradients from a random vector
 * meet negative curvature if there is any that matters (Royer, O'Neill and Wright, 2020).
 */
export function krylovModel(at: Iterate, sampler: Sampler, level: number): QuadraticModel | undefined {
  const { size } = sampler;
  const n = size.length;
  const jacobian = at.jacobian();
  if (jacobian.transposable === false) return undefined;
  const random = size.map((_, j) => probeWeight(j, 0));
  const rowSums = new Float64Array(n);
  const work = random.map((weight, j) => weight * size[j]);
  at.curvature().apply(work, rowSums);
  const diagonal = rowSums.map((value, j) => value / size[j]);
  const model = scaledModel(at, size, diagonal, rowSums.map(Math.abs));
  if (!model || model.insensitive.length === n) return model;
  const { scale } = model;
  const hessian = new SquaresHessian(n, jacobian.rows).moveTo(at);
  const exact = sampler.exactJacobian;
  const shift = exact ? KRYLOV_SHIFT : CURVATURE_DOUBT;

  /** Solves (sign·G + shift)·y = b, for as long as bᵀy is at most `limit`. */
  function conjugateGradients(
    b: Float64Array,
    sign: number,
    limit: number,
  ): { gain: number; definite: boolean; done: boolean } {
    const rest = b.map((value, j) => (scale[j] ? value : 0));
    const direction = rest.slice();
    const image = new Float64Array(n);
    let squares = dot(rest, rest);
    const enough = 1e-8 * Math.min(squares, 1);
    let gain = 0;
    for (let k = 0; k < MAX_KRYLOV_STEPS && squares > enough && gain <= limit; k++) {
      hessian.apply(unscale(direction, scale, work), image);
      scaleInto(sign, unscale(image, scale, image), image);
      addScaled(image, shift, direction, image);
      const length = squares / dot(direction, image);
      if (!(length > 0 && length < Infinity)) return { gain, definite: false, done: true };
      gain += length * squares;
      addScaled(rest, -length, image, rest);
      const before = squares;
      squares = dot(rest, rest);
      addScaled(rest, squares / before, direction, direction);
    }
    return { gain, definite: true, done: squares <= enough };
  }

  const gradient = scaledGradient(at, scale);
  const newton = conjugateGradients(gradient, 1, level);
  const allowance = exact ? 0 : DIFFERENCE_ERROR ** 2 * n;
  model.decrement = Math.max(newton.gain, dot(gradient, gradient) / n) - allowance;
  if (model.decrement > level) return model;
  if (!newton.done) {
    // Too ill-conditioned for conjugate gradients, which is where a corrector crawls. Gauss–Newton must agree.
    const image = new Float64Array(jacobian.rows);
    const damping = scale.map((value, j) => value || at.norm / size[j]);
    if (!jacobian.solveDamped(at.residual, EIGENVALUE_ROUNDING, work, damping)) return undefined;
    jacobian.apply(work, image);
    model.decrement = (norm(image) / at.norm) ** 2 - allowance;
  }
  model.falls = !conjugateGradients(random, 1, Infinity).definite;
  model.rises = !conjugateGradients(random, -1, Infinity).definite;
  return model;
}
