// The problems that the benchmark times, written as a user would write them: with callbacks, or as text.
import { type Homotopy, homotopy, type TrackOptions, zeroOrder } from 'homotrack';

/** Hao's protocol: ten steps with no predictor. */
export const HAO_STEPS: TrackOptions = { predictor: zeroOrder(), step: 0.1, tolerance: 1e-10 };

export const ones = (n: number): Float64Array => new Float64Array(n).fill(1);

export function constants(n: number, spread: number): Float64Array {
  return ones(n).map((one, i) => one + spread * Math.sin(i * i));
}

function cyclicResidual(c: Float64Array, x: Float64Array, t: number, out: Float64Array): void {
  const last = c.length - 1;
  for (let i = 0; i <= last; i++) {
    const product = x[i === 0 ? last : i - 1] * x[i === last ? 0 : i + 1];
    out[i] = x[i] * x[i] + (1 - t) * (2 * x[i] + 3 * product - c[i]) - t;
  }
}

export function cyclicCallbacks(n: number, spread: number): Homotopy {
  const c = constants(n, spread);
  return homotopy({
    variables: n,
    sparsity: Array.from({ length: n }, (_, i) => [(i + n - 1) % n, i, (i + 1) % n]),
    f: (x, t, out) => cyclicResidual(c, x, t, out),
    jacobian(x, t, J) {
      for (let i = 0; i < n; i++) {
        const before = i === 0 ? n - 1 : i - 1;
        const after = i === n - 1 ? 0 : i + 1;
        J.set(i, before, 3 * (1 - t) * x[after]);
        J.set(i, i, 2 * (x[i] + 1 - t));
        J.set(i, after, 3 * (1 - t) * x[before]);
      }
    },
  });
}

export function cyclicText(n: number, spread: number): { equations: string[]; variables: string[] } {
  const c = constants(n, spread);
  const variables = Array.from({ length: n }, (_, i) => `x${i}`);
  const equations = variables.map(
    (x, i) => `${x}^2 + (1 - t)*(2*${x} + 3*x${(i + n - 1) % n}*x${(i + 1) % n} - ${c[i]}) - t`,
  );
  return { equations, variables };
}

/** Hao's ten corrections by gradient descent, with no library and no stored Jacobian. */
export function descentByHand(c: Float64Array): Float64Array {
  const n = c.length;
  const [x, r, p] = [ones(n), ones(n), ones(n)];
  const wrap = (i: number): number => (i < 0 ? i + n : i >= n ? i - n : i);
  for (let step = 9; step >= 0; step--) {
    const t = step / 10;
    const k = 3 * (1 - t);
    for (;;) {
      cyclicResidual(c, x, t, r);
      let [rr, pp, vv] = [0, 0, 0];
      for (let i = 0; i < n; i++) {
        p[i] = 2 * (x[i] + 1 - t) * r[i] + k * (x[wrap(i + 2)] * r[wrap(i + 1)] + x[wrap(i - 2)] * r[wrap(i - 1)]);
        rr += r[i] * r[i];
        pp += p[i] * p[i];
      }
      if (rr <= 1e-20) break;
      for (let i = 0; i < n; i++) {
        const v = 2 * (x[i] + 1 - t) * p[i] + k * (x[wrap(i + 1)] * p[wrap(i - 1)] + x[wrap(i - 1)] * p[wrap(i + 1)]);
        vv += v * v;
      }
      for (let i = 0; i < n; i++) x[i] -= (pp / vv) * p[i];
    }
  }
  return x;
}

/** Δu + λ·exp(u) = 0 on the unit square, with λ as t. */
export function bratuText(side: number): { equations: string[]; variables: string[] } {
  const u = (i: number, j: number): string => (Math.min(i, j) < 0 || Math.max(i, j) >= side ? '0' : `u${i}_${j}`);
  const cells = Array.from({ length: side * side }, (_, k) => [Math.floor(k / side), k % side]);
  const sum = (i: number, j: number): string => [u(i - 1, j), u(i + 1, j), u(i, j - 1), u(i, j + 1)].join(' + ');
  return {
    variables: cells.map(([i, j]) => u(i, j)),
    equations: cells.map(([i, j]) => `${(side + 1) ** 2}*(${sum(i, j)} - 4*${u(i, j)}) + t*exp(${u(i, j)})`),
  };
}
