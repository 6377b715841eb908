// The Bratu problem Δu + λ·exp(u) = 0 on the unit square, on a 100 × 100 grid: 10,000 unknowns, never stored densely.
import { homotopy, trackPath } from 'homotrack';

const side = 100;
const n = side * side;
const stiffness = (side + 1) ** 2;
const neighbours = Array.from({ length: n }, (_, k) => {
  const [row, column] = [Math.floor(k / side), k % side];
  const all = [row > 0 && k - side, column > 0 && k - 1, column < side - 1 && k + 1, row < side - 1 && k + side];
  return all.filter((other) => other !== false);
});

const H = homotopy({
  variables: n,
  sparsity: neighbours.map((others, k) => [k, ...others]),
  f(u, lambda, out) {
    for (let k = 0; k < n; k++) {
      let laplacian = -4 * u[k];
      for (const other of neighbours[k]) laplacian += u[other];
      out[k] = stiffness * laplacian + lambda * Math.exp(u[k]);
    }
  },
  jacobian(u, lambda, J) {
    for (let k = 0; k < n; k++) {
      J.set(k, k, -4 * stiffness + lambda * Math.exp(u[k]));
      for (const other of neighbours[k]) J.set(k, other, stiffness);
    }
  },
  dt(u, _lambda, out) {
    for (let k = 0; k < n; k++) out[k] = Math.exp(u[k]);
  },
});

const centre = (side / 2) * (side + 1);
export const result = trackPath(H, new Float64Array(n), {
  from: 0,
  to: 8,
  by: 'arclength',
  detect: ['fold'],
  events: [{ name: 'hot', g: (u) => u[centre] - 3, stop: true }],
});

const [fold] = result.points;
console.log(`${fold.kind} at λ = ${fold.t.toFixed(6)}, where the centre is at u = ${fold.x[centre].toFixed(4)}`);
console.log(
  `${result.steps} steps and ${result.cost.factorizations} factorizations in ${(result.cost.ms / 1000).toFixed(1)} s`,
);
