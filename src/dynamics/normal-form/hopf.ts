import { type Complex, type ComplexVector, combine, conjugate, inner, realVector, times } from './complex.js';
import type { Expansion } from './expansion.js';
import type { Eigenpair } from './shifted-jacobian.js';

/** A coefficient below this share of the terms that it was summed from has no sign that can be trusted. */
const CANCELLED: number = 1e-8;

/**
 * The flow on the centre manifold of a Hopf point, w′ = iω·w + c₁·w·|w|², where
 * x = x₀ + 2·Re(w·q) + Re(w²·h₂₀) + |w|²·h₁₁ + … and q is the unit eigenvector.
 */
export interface HopfNormalForm {
  readonly c1: Complex;
  /** The first Lyapunov coefficient, Re c₁/ω. If it is negative, the orbits that are born attract within the manifold. */
  readonly lyapunov: number;
  /** Whether `lyapunov` is 0 as far as can be told. */
  readonly degenerate: boolean;
  readonly h11: Float64Array;
  readonly h20: ComplexVector;
}

/**
 * The normal form at a Hopf point whose eigenvalue is `pair.value` = iω, with ω > 0 (Kuznetsov, Elements of Applied
 * Bifurcation Theory, chapter 5). Undefined if 0 or 2iω is an eigenvalue too.
 */
export function hopfNormalForm(at: Expansion, { value, right: q, left: p }: Eigenpair): HopfNormalForm | undefined {
  // With q = a + ib, the forms B(q, q), B(q, q̄) and C(q, q, q̄) all follow from four lines.
  const [a, b, sum, difference] = [q.re, q.im, combine(q.re, 1, q.im), combine(q.re, -1, q.im)].map((v) => at.along(v));
  const square = {
    re: times(2, combine(a.quadratic, -1, b.quadratic)),
    im: combine(sum.quadratic, -1, difference.quadratic),
  };
  const cube = {
    re: combine(combine(sum.cubic, 1, difference.cubic), 4, a.cubic),
    im: combine(combine(sum.cubic, -1, difference.cubic), 4, b.cubic),
  };
  const h11 = new Float64Array(q.re.length);
  if (!at.jacobian.solve(times(-2, combine(a.quadratic, 1, b.quadratic)), h11)) return undefined;
  const h20 = at.solveShifted({ re: 0, im: 2 * value.im }, { re: times(-1, square.re), im: times(-1, square.im) });
  if (!h20) return undefined;

  const terms = [cube, at.complexBilinear(q, realVector(times(2, h11))), at.complexBilinear(conjugate(q), h20)];
  const c1 = { re: 0, im: 0 };
  let size = 0;
  for (const term of terms) {
    const { re, im } = inner(p, term);
    c1.re += re / 2;
    c1.im += im / 2;
    size += Math.hypot(re, im) / 2;
  }
  const errors = [a, b, sum, difference].map(({ cubicError }) => cubicError);
  const noise = p.re.reduce(
    (all, re, j) => all + Math.hypot(re, p.im[j]) * errors.reduce((sum, error) => sum + error[j], 0),
    0,
  );
  const degenerate = !(Math.abs(c1.re) > Math.max(CANCELLED * size, noise));
  return { c1, lyapunov: c1.re / value.im, degenerate, h11, h20 };
}
