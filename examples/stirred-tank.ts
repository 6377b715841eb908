// A cooled stirred-tank reactor with an exothermic reaction (Uppal, Ray and Poore, 1974). As the Damköhler number Da
// rises the reactor ignites, and it goes out again only at a lower Da. On the hot branch it may oscillate.
import { parseHomotopy, trackPath } from 'homotrack';

const reactor = parseHomotopy(
  `
  reaction := Da*(1 - conversion)*exp(temperature)
  conversion' = reaction - conversion
  temperature' = heat*reaction - (1 + cooling)*temperature
  `,
  { parameter: 'Da', parameters: { heat: 14, cooling: 2 } },
);

export const result = trackPath(reactor, [0, 0], {
  from: 0,
  to: 0.3,
  by: 'arclength',
  detect: ['fold', 'hopf'],
  stability: true,
  keepPath: true,
});

const foldNames = ['ignition', 'extinction'];
for (const { kind, t, x, frequency } of result.points) {
  const name =
    frequency === undefined ? foldNames.shift() : `oscillation of period ${((2 * Math.PI) / frequency).toFixed(3)}`;
  console.log(`${name} (${kind}) at Da = ${t.toFixed(6)}, conversion ${x[0].toFixed(4)}`);
}
const counts = (result.path ?? []).map(({ unstable }) => unstable).filter((count, k, all) => count !== all[k - 1]);
console.log(`unstable eigenvalues along the path: ${counts.join(' → ')}`);
