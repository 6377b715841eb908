import { eigenvalues } from '../../../linalg/eigen/dense.js';
import { hessenbergEigenvalues } from '../../../linalg/eigen/francis.js';
import { maxNorm, scaleInto } from '../../../linalg/vector.js';
import { multiplyInto, orthogonalize } from './matrices.js';

/** A complex number by the logarithm of its modulus, which neither overflows nor underflows, and its angle. */
export interface Polar {
  readonly log: number;
  /** Exactly 0 or π for a real number. */
  readonly angle: number;
}

/** Each sweep shrinks the coupling of two eigenvalues by the ratio of their moduli, so these part any beyond 100. */
const MAX_SWEEPS: number = 8;
const UNCOUPLED: number = 1e-13;
/** Eigenvalues whose moduli lie within a factor e to this power may be taken from their explicit product. */
const HARMLESS_SPREAD: number = 7;
/** A product is rescaled only beyond this factor from 1, which is still far from overflow. */
const SAFE_SIZE: number = 1e6;

/**
 * The eigenvalues of Aₖ·…·A₂·A₁, largest first, without forming the product, in which the largest would drown the rest.
 * Orthogonal iteration round the cycle leads to a periodic Schur form with a block for each group of like modulus
 * (Lust 2001), and only those blocks are multiplied out. Undefined if an entry is not finite.
 */
export function productEigenvalues(factors: readonly Float64Array[], order: number): Polar[] | undefined {
  const size = order * order;
  // The triangular factors one after another, and last the turn of the basis in a whole sweep.
  const reduced = new Float64Array((factors.length + 1) * size);
  const [basis, triangle, turn] = [0, 1, 2].map(() => new Float64Array(size));
  for (let j = 0; j < order; j++) basis[j * order + j] = 1;
  for (let sweep = 1; ; sweep++) {
    const transposed = basis.map((_, k, all) => all[(k % order) * order + Math.floor(k / order)]);
    const logs = Array<number>(order).fill(0);
    for (let k = 0; k < factors.length; k++) {
      multiplyInto(factors[k], basis, order, triangle);
      orthogonalize(triangle, order, basis);
      for (let e = 0; e < size; e++) reduced[k * size + e] = triangle[e];
      for (let j = 0; j < order; j++) logs[j] += Math.log(Math.abs(triangle[j * order + j]));
    }
    multiplyInto(transposed, basis, order, turn);
    const groups = groupsOf(turn, order);
    const spread = ([from, to]: number[]): number =>
      Math.max(...logs.slice(from, to)) - Math.min(...logs.slice(from, to));
    if (sweep < MAX_SWEEPS && groups.some((group) => spread(group) > HARMLESS_SPREAD)) continue;
    reduced.set(turn, factors.length * size);
    const found = groups.map(([from, to]) => blockEigenvalues(reduced, order, from, to));
    return found.includes(undefined) ? undefined : (found as Polar[][]).flat().sort((a, b) => b.log - a.log);
  }
}

/** The diagonal blocks of an orthogonal matrix, each from one index up to another. */
function groupsOf(turn: Float64Array, order: number): number[][] {
  const groups: number[][] = [];
  for (let j = 0, from = 0, reach = 0; j < order; j++) {
    for (let i = j + 1; i < order; i++) if (Math.abs(turn[i * order + j]) > UNCOUPLED) reach = Math.max(reach, i);
    if (reach > j) continue;
    groups.push([from, j + 1]);
    from = j + 1;
  }
  return groups;
}

function blockEigenvalues(factors: Float64Array, order: number, from: number, to: number): Polar[] | undefined {
  const size = to - from;
  const [product, block, next] = [0, 1, 2].map(() => new Float64Array(size * size));
  for (let j = 0; j < size; j++) product[j * size + j] = 1;
  let log = 0;
  for (let first = 0; first < factors.length; first += order * order) {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) block[i * size + j] = factors[first + (from + i) * order + from + j];
    }
    multiplyInto(block, product, size, next);
    const largest = maxNorm(next) || 1;
    const divisor = largest < SAFE_SIZE && largest > 1 / SAFE_SIZE ? 1 : largest;
    scaleInto(1 / divisor, next, product);
    if (divisor !== 1) log += Math.log(divisor);
  }
  // Up to order 2 there is a formula, which needs no balancing.
  const values = (size <= 2 ? hessenbergEigenvalues : eigenvalues)(product, size);
  if (!values || Number.isNaN(log)) return undefined;
  return Array.from(values.re, (re, k) => ({
    log: log + Math.log(Math.hypot(re, values.im[k])),
    angle: Math.atan2(values.im[k] || 0, re),
  }));
}
