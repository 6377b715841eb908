// Paths of different kinds, on each of which another corrector is the cheapest.
import { type Homotopy, homotopy, type JacobianWriter, parseHomotopy, type TrackOptions } from 'homotrack';
import { haoCyclic } from 'homotrack/problems';

export interface Path {
  readonly label: string;
  readonly H: Homotopy;
  readonly start: ArrayLike<number>;
  readonly options: TrackOptions;
}

/** Chandrasekhar's H-equation by the midpoint rule: dense, and well conditioned. */
export function integralEquation(n: number, withJacobian: boolean): Path {
  const weights = Float64Array.from({ length: n * n }, (_, k) => {
    const i = Math.floor(k / n);
    return (i + 0.5) / (i + (k % n) + 1) / (2 * n);
  });
  function integral(x: Float64Array, i: number): number {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += weights[i * n + j] * x[j];
    return sum;
  }
  function f(x: Float64Array, t: number, out: Float64Array): void {
    for (let i = 0; i < n; i++) out[i] = x[i] * (1 - t * integral(x, i)) - 1;
  }
  function jacobian(x: Float64Array, t: number, J: JacobianWriter): void {
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) J.set(i, j, -t * x[i] * weights[i * n + j]);
      J.add(i, i, 1 - t * integral(x, i));
    }
  }
  return {
    label: `dense, n = ${n}${withJacobian ? '' : ', f only'}`,
    H: homotopy({ variables: n, f, jacobian: withJacobian ? jacobian : undefined }),
    start: new Float64Array(n).fill(1),
    options: { from: 0, to: 0.9 },
  };
}

/** Bratu's problem on a line, a square or a cube: sparse, and ill conditioned. Without `text`, only f is known. */
export function bratu(side: number, dimensions: 1 | 2 | 3, text: boolean = true): Path {
  const n = side ** dimensions;
  const weight = (side + 1) ** 2;
  const strides = Array.from({ length: dimensions }, (_, d) => side ** d);
  const neighbours = Array.from({ length: n }, (_, k) =>
    strides.flatMap((stride) => {
      const place = Math.floor(k / stride) % side;
      return [...(place > 0 ? [k - stride] : []), ...(place < side - 1 ? [k + stride] : [])];
    }),
  );
  function f(x: Float64Array, t: number, out: Float64Array): void {
    for (let k = 0; k < n; k++) {
      let sum = -2 * dimensions * x[k];
      for (const j of neighbours[k]) sum += x[j];
      out[k] = weight * sum + t * Math.exp(x[k]);
    }
  }
  const row = (near: number[], k: number): string =>
    `${weight}*(${near.map((j) => `u${j}`).join(' + ')} - ${2 * dimensions}*u${k}) + t*exp(u${k})`;
  const variables = neighbours.map((_, k) => `u${k}`);
  return {
    label: `grid, ${dimensions > 1 ? strides.map(() => side).join(' × ') : `n = ${n}`}${text ? '' : ', f only'}`,
    H: text ? parseHomotopy(neighbours.map(row), { variables }) : homotopy({ variables: n, f }),
    start: new Float64Array(n),
    options: { from: 0, to: 3 * dimensions - (dimensions > 2 ? 1 : 0) },
  };
}

export function cyclic(n: number): Path {
  const { homotopy: H, start } = haoCyclic(n, { spread: 0.1 });
  return { label: `cyclic, n = ${n}`, H, start, options: {} };
}

/** A stirred tank, round both of its folds. */
export function reactor(): Path {
  const H = parseHomotopy(['t*(1 - c)*exp(T) - c', '14*t*(1 - c)*exp(T) - 3*T'], { variables: ['c', 'T'] });
  return { label: 'reactor, n = 2', H, start: [0, 0], options: { from: 0, to: 0.3, by: 'arclength' } };
}

/** A gas under a spring-loaded piston, in pascals and cubic metres. */
export function piston(): Path {
  const H = parseHomotopy(['P*V - 8.314*t', 'P - 101325 - 2e6*(V - 0.02)'], { variables: ['P', 'V'] });
  return { label: 'SI units, n = 2', H, start: [1.08e5, 0.023], options: { from: 300, to: 600 } };
}

export function varied(path: Path, variant: string, options: TrackOptions): Path {
  return { ...path, label: `${path.label}, ${variant}`, options: { ...path.options, ...options } };
}
