// The closed curve drawn by a point on a four-bar linkage's coupler. The crank turns about (0, 0) and the rocker
// about (ground, 0). The moving parameter is the point's own x, so the folds are the ends of its stroke.
import { parseHomotopy, trackPath } from 'homotrack';

const linkage = parseHomotopy(
  [
    'ax^2 + ay^2 = crank^2',
    '(bx - ax)^2 + (by - ay)^2 = coupler^2',
    '(bx - ground)^2 + by^2 = rocker^2',
    'px = (ax + bx)/2 - offset*(by - ay)',
    'py = (ay + by)/2 + offset*(bx - ax)',
  ],
  {
    variables: ['ax', 'ay', 'bx', 'by', 'py'],
    parameter: 'px',
    parameters: { crank: 1, coupler: 5, rocker: 4, ground: 4, offset: 0.25 },
  },
);

// With the crank along the ground, the coupler, the rocker and the ground make a 3–4–5 triangle.
export const result = trackPath(linkage, [1, 0, 4, 4, 2.75], {
  from: 1.5,
  to: Infinity,
  by: 'arclength',
  detect: ['fold'],
  keepPath: true,
});

for (const { t, x } of result.points) console.log(`end of stroke at (${t.toFixed(5)}, ${x[4].toFixed(5)})`);
console.log(`${result.path?.length} points. ${result.message}`);
