// Voltage collapse in a four-bus grid. All loads grow by one factor until the power-flow equations have no solution:
// the nose of the curve of voltage against load. Quantities are per unit, and bus 0 holds 1 volt at angle 0.
import { parseHomotopy, trackPath } from 'homotrack';

export const grid = parseHomotopy(
  `
  V[0] := 1; θ[0] := 0

  # The power that leaves bus a for bus b, on a lossless line of reactance X
  P(a, b, X) := V[a]*V[b]*sin(θ[a] - θ[b])/X
  Q(a, b, X) := (V[a]^2 - V[a]*V[b]*cos(θ[a] - θ[b]))/X
  X01 := 0.1; X02 := 0.2; X12 := 0.25; X13 := 0.2; X23 := 0.15

  P(1, 0, X01) + P(1, 2, X12) + P(1, 3, X13) + 0.5*load = 0
  Q(1, 0, X01) + Q(1, 2, X12) + Q(1, 3, X13) + 0.2*load = 0
  P(2, 0, X02) + P(2, 1, X12) + P(2, 3, X23) + 0.4*load = 0
  Q(2, 0, X02) + Q(2, 1, X12) + Q(2, 3, X23) + 0.1*load = 0
  P(3, 1, X13) + P(3, 2, X23) + 0.6*load = 0
  Q(3, 1, X13) + Q(3, 2, X23) + 0.25*load = 0
  `,
  { parameter: 'load' },
);

export const result = trackPath(grid, [1, 1, 1, 0, 0, 0], {
  from: 0,
  to: 5,
  by: 'arclength',
  detect: ['fold'],
  events: [
    { name: 'bus 3 falls below 0.9', g: (x) => x[2] - 0.9 },
    { name: 'deep collapse', g: (x) => x[2] - 0.3, stop: true },
  ],
});

for (const { name = 'the nose', t, x } of result.points)
  console.log(`${name}: load factor ${t.toFixed(5)}, V3 = ${x[2].toFixed(4)}`);
