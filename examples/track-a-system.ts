// Where does a circle meet a curve, as the circle grows? One known solution is carried from radius 2 to radius 3.
import { parameterHomotopy, parseSystem, solve, trackPath } from 'homotrack';

const F = parseSystem(['x^2 + y^2 = r^2', 'y = exp(-x)'], { parameters: { r: 2 } });
const start = solve(F, [2, 0]);
export const result = trackPath(parameterHomotopy(F, { from: { r: 2 }, to: { r: 3 } }), start.x);

console.log(result.message);
for (const [j, name] of F.variables.entries())
  console.log(`${name}: ${start.x[j].toFixed(6)} → ${result.x[j].toFixed(6)}`);
