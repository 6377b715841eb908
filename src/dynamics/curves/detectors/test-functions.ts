import { probeWeight } from '../../../correctors/loop/probe.js';
import { dot, norm } from '../../../linalg/vector.js';
import type { PathPoint } from '../../../tracker/geometry/path-point.js';
import { complexTimes, lengthOf, times } from '../../normal-form/complex.js';
import { hopfNormalForm } from '../../normal-form/hopf.js';
import { pairUp } from '../../normal-form/shifted-jacobian.js';
import type { CriticalPoint } from '../system/critical-point.js';

/** A move of this share in every coordinate draws fresh rounding into a test, and shows how it depends on the point. */
const PROBE: number = 2 ** -44;
/** A value has a sign if it is this many times what that move changes, which one sample may understate by chance, */
const NOISE_SAFETY: number = 1e3;
/** and at least this share of the terms that it was summed from. */
const CANCELLED: number = 1e-9;

/** The value of a test function, and its sign: 0 if rounding may have made it, or if the function is not defined. */
export interface Reading {
  readonly value: number;
  readonly sign: number;
}

export type TestFunction = (point: PathPoint) => Reading;

const UNDEFINED: Reading = { value: Number.NaN, sign: 0 };

/** A test function that is evaluated once for each point of the curve. */
function testOf(critical: CriticalPoint, read: (point: PathPoint) => Reading): TestFunction {
  const known = new WeakMap<object, Reading>();
  return (point) => {
    const found = known.get(point.identity) ?? (critical.moveTo(point.x, point.t) ? read(point) : UNDEFINED);
    known.set(point.identity, found);
    return found;
  };
}

/** The product of a vector with the left null vector. Symmetry may make it 0 all along a curve, but for rounding. */
function projectionTest(critical: CriticalPoint, vectorOf: () => Float64Array): TestFunction {
  const [left] = critical.vectors.left;
  return testOf(critical, ({ x: z, t }) => {
    const vector = vectorOf();
    const value = dot(left, vector);
    const terms = left.reduce((sum, entry, j) => sum + Math.abs(entry * vector[j]), 0);
    const beside = z.map((entry, j) => entry * (1 + PROBE * probeWeight(j, 2)));
    const change = critical.moveTo(beside, t * (1 + PROBE)) ? Math.abs(dot(left, vectorOf()) - value) : 0;
    return { value, sign: Math.abs(value) > NOISE_SAFETY * change + CANCELLED * terms ? Math.sign(value) : 0 };
  });
}

/** On a fold curve: the null vectors are at right angles where the eigenvalue 0 is double, at a Bogdanov–Takens point. */
export function overlapTest(critical: CriticalPoint): TestFunction {
  return projectionTest(critical, () => critical.vectors.right[0]);
}

/** On a fold curve: the quadratic coefficient, which is 0 at a cusp. It is not divided by the overlap, and so has no poles. */
export function cuspTest(critical: CriticalPoint): TestFunction {
  return projectionTest(critical, () => critical.expansion.along(critical.vectors.right[0]).quadratic);
}

/** On a Hopf curve: about the least singular value of J, with the sign of det J. It is 0 at a zero-Hopf point. */
export function singularityTest(critical: CriticalPoint): TestFunction {
  const { jacobian, x } = critical.expansion;
  const [side, answer] = [x.map((_, j) => probeWeight(j, 0)), x.slice()];
  return testOf(critical, () => {
    const sign = jacobian.solve(side, answer) ? jacobian.determinantSign() : 0;
    return { value: sign && sign / norm(answer), sign };
  });
}

/**
 * On a Hopf curve: the first Lyapunov coefficient, which is 0 at a generalized Hopf point. It has poles at zero-Hopf
 * and Bogdanov–Takens points.
 */
export function lyapunovTest(critical: CriticalPoint): TestFunction {
  const { expansion, vectors } = critical;
  return testOf(critical, () => {
    if (!(critical.kappa > 0)) return UNDEFINED;
    const frequency = Math.sqrt(critical.kappa);
    const vector = { re: vectors.right[0], im: times(frequency, vectors.right[1]) };
    const right = complexTimes(1 / lengthOf(vector), 0, vector);
    const left = { re: vectors.left[0], im: times(-frequency, vectors.left[1]) };
    const pair = pairUp(right, left, complexTimes(0, frequency, right));
    const form = hopfNormalForm(expansion, pair);
    return form ? { value: form.lyapunov, sign: form.degenerate ? 0 : Math.sign(form.lyapunov) } : UNDEFINED;
  });
}
