// Thermal ignition in a slab: u″ + λ·exp(u) = 0 on (0, 1), with u = 0 at both ends. No steady state exists past the fold.
import { parseHomotopy, trackPath } from 'homotrack';

const n = 199;
const variables = Array.from({ length: n }, (_, i) => `u${i + 1}`);
const equations = variables.map(
  (u, i) => `${(n + 1) ** 2}*(${variables[i - 1] ?? 0} - 2*${u} + ${variables[i + 1] ?? 0}) + λ*exp(${u})`,
);
const H = parseHomotopy(equations, { variables, parameter: 'λ' });

export const result = trackPath(H, new Float64Array(n), {
  from: 0,
  to: 4,
  by: 'arclength',
  detect: ['fold'],
  at: [1, 2, 3],
  events: [{ name: 'hot', g: (u) => u[(n - 1) / 2] - 5, stop: true }],
});

for (const { t, x } of result.samples ?? []) console.log(`λ = ${t}: the middle is at u = ${x[(n - 1) / 2].toFixed(5)}`);
for (const { kind, t } of result.points) console.log(`${kind} at λ = ${t.toFixed(6)}`);
console.log(result.message);
