// Voltage collapse in a four-bus grid. All loads grow by one factor until the power-flow equations have no solution:
// the nose of the curve of voltage against load. Quantities are per unit, and bus 0 holds 1 volt at angle 0.
import { parseHomotopy, trackPath } from 'homotrack';

/** Lossless lines: the two buses and the reactance between them. */
const lines = [
  [0, 1, 0.1],
  [0, 2, 0.2],
  [1, 2, 0.25],
  [1, 3, 0.2],
  [2, 3, 0.15],
];
const loads = [
  { bus: 1, real: 0.5, reactive: 0.2 },
  { bus: 2, real: 0.4, reactive: 0.1 },
  { bus: 3, real: 0.6, reactive: 0.25 },
];

const equations = loads.flatMap(({ bus, real, reactive }) => {
  const links = lines
    .filter(([a, b]) => a === bus || b === bus)
    .map(([a, b, reactance]) => ({ to: a + b - bus, reactance }));
  const realOut = links.map(({ to, reactance }) => `V${bus}*V${to}*sin(θ${bus} - θ${to})/${reactance}`);
  const reactiveOut = links.map(
    ({ to, reactance }) => `(V${bus}^2 - V${bus}*V${to}*cos(θ${bus} - θ${to}))/${reactance}`,
  );
  return [`${realOut.join(' + ')} + ${real}*load`, `${reactiveOut.join(' + ')} + ${reactive}*load`];
});
export const grid = parseHomotopy(equations, {
  variables: ['V1', 'V2', 'V3', 'θ1', 'θ2', 'θ3'],
  parameter: 'load',
  parameters: { V0: 1, θ0: 0 },
});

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
