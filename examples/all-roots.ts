// Every pose in which a two-link arm reaches a point. The angles enter through their cosines and sines.
import { type PolynomialRoot, parameterSolver, parseSystem, solveAll } from 'homotrack';

const arm = parseSystem(['4*c1 + 3*c2 = px', '4*s1 + 3*s2 = py', 'c1^2 + s1^2 = 1', 'c2^2 + s2^2 = 1'], {
  variables: ['c1', 's1', 'c2', 's2'],
  parameters: { px: 4, py: 3 },
});

function pose({ re: [c1, s1, c2, s2], multiplicity }: PolynomialRoot): string {
  const degrees = (sine: number, cosine: number): string =>
    `${((Math.atan2(sine, cosine) * 180) / Math.PI).toFixed(1)}°`;
  return `${degrees(s1, c1)} and ${degrees(s2, c2)}${multiplicity > 1 ? ', where two poses meet' : ''}`;
}

export const result = solveAll(arm, { seed: 1 });
console.log(result.message);
for (const root of result.solutions) console.log(`  ${pose(root)}`);

// For many targets, solve once and then track only the two paths that lead to roots.
const solver = parameterSolver(arm, { seed: 1 });
export const reaches = [5, 6, 7, 8].map((px) => {
  const poses = solver.solve({ px, py: 0 }).solutions.filter((root) => root.real);
  console.log(`(${px}, 0): ${poses.map(pose).join('; ') || 'out of reach'}`);
  return poses;
});
