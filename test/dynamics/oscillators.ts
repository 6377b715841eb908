import { parseHomotopy, trackPath } from 'homotrack';

/** x′ = H(x, p), with its unknowns in one string. */
export const field = (variables, ...equations) =>
  parseHomotopy(equations, { variables: variables.split(' '), parameter: 'p' });

export const hopfOf = (H, x0, from, to) => trackPath(H, x0, { from, to, by: 'arclength', detect: ['hopf'] }).points[0];

export const atOrigin = (unknowns, t = 0, frequency = 1) => ({
  kind: 'hopf',
  t,
  x: Array(unknowns).fill(0),
  frequency,
});

/** r′ = r·growth and θ′ = turning in the plane of x and y, where both may use s = r². */
export function polar(growth, turning = '1', more = '', ...rest) {
  const [g, w, ...others] = [growth, turning, ...rest].map((text) => `(${text.replaceAll(/\bs\b/g, '(x^2 + y^2)')})`);
  return field(`x y ${more}`.trim(), `${g}*x - ${w}*y`, `${w}*x + ${g}*y`, ...others);
}

export const vanDerPol = field('x y', 'y', '(p - x^2)*y - x');

/** The orbit of radius r in the plane of x and y, with so many more unknowns at 0. */
export function circle(t, r, more = 0, turns = 1) {
  const times = Array.from({ length: 41 }, (_, k) => (k * turns * Math.PI) / 20);
  const series = [Math.cos, Math.sin].map((wave) => times.map((time) => r * wave(time)));
  return { t, times, series: [...series, ...Array(more).fill(times.map(() => 0))] };
}

export const kindsAndPlaces = ({ points }, digits = 6) =>
  points.map(({ kind, t }) => [kind, Number(t.toFixed(digits)) + 0]);
