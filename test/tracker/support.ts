import {
  gradientDescent,
  gradientFlow,
  homotopy,
  levenbergMarquardt,
  newton,
  parseHomotopy,
  stochasticGradientDescent,
  trackPath,
} from 'homotrack';
import { lastValueFrom, toArray } from 'rxjs';
import { expect } from 'vitest';

export const correctors = Object.entries({
  newton: newton(),
  gradientDescent: gradientDescent(),
  stochasticGradientDescent: stochasticGradientDescent({ seed: 1 }),
  levenbergMarquardt: levenbergMarquardt(),
  gradientFlow: gradientFlow(),
});

export const collect = (stream) => lastValueFrom(stream.pipe(toArray()));
export const pause = (ms) => new Promise((done) => setTimeout(done, ms));

/** Tracks equations given as text, whose unknowns are those of x, y, z, w that the start has room for. */
export const follow = (text, x0, options = {}) =>
  trackPath(parseHomotopy(text, { variables: ['x', 'y', 'z', 'w'].slice(0, x0.length) }), x0, options);

/** The same equations with their derivatives hidden. */
export const withoutDerivatives = (H) => homotopy({ variables: H.variableCount, f: (x, t) => H.evaluate(x, t) });

export function expectPoints(result, expected, digits = 9) {
  expect(result.points.map(({ kind }) => kind)).toEqual(expected.map(([kind]) => kind));
  for (const [k, [, t]] of expected.entries()) expect(result.points[k].t).toBeCloseTo(t, digits);
}

/** xᵢ² + 0.3·xᵢ·xᵢ₊₁ = 1.3·(2 − t) round a ring, solved by xᵢ = √(2 − t). It counts its calls. */
export function countedRing(n, onCall = () => {}) {
  const calls = { f: 0, jacobian: 0 };
  const H = homotopy({
    variables: n,
    sparsity: Array.from({ length: n }, (_, i) => [i, (i + 1) % n]),
    f(x, t, out) {
      calls.f++;
      onCall(calls);
      for (let i = 0; i < n; i++) out[i] = x[i] ** 2 + 0.3 * x[i] * x[(i + 1) % n] - 1.3 * (2 - t);
    },
    jacobian(x, _t, J) {
      calls.jacobian++;
      for (let i = 0; i < n; i++) {
        J.set(i, i, 2 * x[i] + 0.3 * x[(i + 1) % n]);
        J.set(i, (i + 1) % n, 0.3 * x[i]);
      }
    },
  });
  return { H, x0: new Float64Array(n).fill(1), calls };
}
