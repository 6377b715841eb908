// Thermal ignition in a slab: u″ + λ·exp(u) = 0 on (0, 1), with u = 0 at both ends. No steady state exists past the fold.
import { parseHomotopy, trackPath } from 'homotrack';

const n = 199;
const H = parseHomotopy(
  `
  u[0] := 0; u[n + 1] := 0
  u[i]' = (n + 1)^2*(u[i - 1] - 2*u[i] + u[i + 1]) + λ*exp(u[i]) for i in 1..n
  `,
  { parameter: 'λ', parameters: { n } },
);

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
