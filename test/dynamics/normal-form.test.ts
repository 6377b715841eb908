import { homotopy, parseHomotopy } from 'homotrack';
import { expect, test } from 'vitest';
import { Expansion } from '../../src/dynamics/normal-form/expansion.js';
import { hopfNormalForm } from '../../src/dynamics/normal-form/hopf.js';
import { VectorField } from '../../src/dynamics/normal-form/vector-field.js';
import { zeroCost } from '../../src/linalg/cost.js';

const expansionAt = (H, x, t = 0) => new Expansion(new VectorField(H.model, zeroCost())).moveTo(x, t);
function normalForm(H, x, t, frequency) {
  const at = expansionAt(H, x, t);
  return hopfNormalForm(at, at.eigenpair({ re: 0, im: frequency }));
}

test.each([1e-9, 1, 1e9])('derivatives along a line have nine digits in units of %g', (unit) => {
  for (const offset of [0, 300 * unit]) {
    const f = (x, _, out) => out.set([Math.exp((x[0] - offset) / unit), Math.sin(x[1] / unit) + x[0] / unit]);
    const at = expansionAt(homotopy({ variables: 2, f }), [offset, 0]);
    const { quadratic, cubic } = at.along(Float64Array.of(unit, 2 * unit));
    expect(quadratic[0]).toBeCloseTo(1 / 2, 9);
    expect(cubic[0]).toBeCloseTo(1 / 6, 8);
    expect(cubic[1]).toBeCloseTo(-8 / 6, 8);
  }
});

test('a feature far narrower than the first radius is found', () => {
  const H = parseHomotopy('x + x*exp(-(x/1e-6)^2) + t', { variables: ['x'] });
  expect(expansionAt(H, [0]).along(Float64Array.of(1e-6)).cubic[0] / 1e-6).toBeCloseTo(-1, 8);
});

test('the first Lyapunov coefficient of a planar field is that of Guckenheimer and Holmes', () => {
  // f = x² + 2xy − x³ and g = 3y² + x²·y + xy, at ω = 2. Their a is for w = x + iy, which is √2 times ours.
  const H = parseHomotopy(['t*x - 2*y + x^2 + 2*x*y - x^3', '2*x + t*y + 3*y^2 + x^2*y + x*y'], {
    variables: ['x', 'y'],
  });
  const a = (-6 + 2) / 16 + (2 * 2 - 1 * 6) / (16 * 2);
  const form = normalForm(H, [0, 0], 0, 2);
  expect(form.c1.re).toBeCloseTo(2 * a, 9);
  expect(form.degenerate).toBe(false);
});

test('it counts the centre manifold’s bending', () => {
  // z settles at x² + y², so r′ = −r³/2 + r·z = r³/2.
  const text = ['t*x - y + x*(z - (x^2 + y^2)/2)', 'x + t*y + y*(z - (x^2 + y^2)/2)', '5*(x^2 + y^2 - z)'];
  expect(normalForm(parseHomotopy(text, { variables: ['x', 'y', 'z'] }), [0, 0, 0], 0, 1).lyapunov).toBeCloseTo(1, 9);
});

test.each([
  [
    ['t*x - y', 'x + t*y'],
    [0, 0],
  ],
  [
    ['x*(1 - y) + t*(x - 1)', 'y*(x - 1)'],
    [1, 1],
  ],
])('a centre is degenerate: %s', (text, x) => {
  expect(normalForm(parseHomotopy(text, { variables: ['x', 'y'] }), x, 0, 1).degenerate).toBe(true);
});

test.each([1e-9, 1, 1e9])('a fifth power does not drown the third in units of %g', (unit) => {
  const r2 = `((x^2 + y^2)/${unit}^2)`;
  const field = (cubic) =>
    parseHomotopy([`t*x - y + x*(${cubic}*${r2} - ${r2}^2)`, `x + t*y + y*(${cubic}*${r2} - ${r2}^2)`], {
      variables: ['x', 'y'],
    });
  expect(normalForm(field(0.001), [0, 0], 0, 1).lyapunov * unit ** 2).toBeCloseTo(0.002, 9);
  expect(normalForm(field(0), [0, 0], 0, 1).degenerate).toBe(true);
});

test('a Hopf point at the fold of a nullcline keeps its digits', () => {
  // With u = x − 1 and w = 10·(y + 2/3), f = −100·u² − 100·u³/3, so a = −200/16 for u + iw.
  const H = parseHomotopy(['(y - x^3/3 + x)/0.01', 't - x'], { variables: ['x', 'y'] });
  expect(normalForm(H, [1, -2 / 3], 1, 10).c1.re).toBeCloseTo((-12.5 * 4) / 1.01, 7);
});

test('a stiff linear equation beside the oscillator changes nothing', () => {
  // z follows x, so this is Van der Pol's equation, with a = −1/8. The unit eigenvector has |q₁|² = 1/3.
  const H = parseHomotopy(['y', '(t - z^2)*y - x', '1e7*(x - z)'], { variables: ['x', 'y', 'z'] });
  expect(normalForm(H, [0, 0, 0], 0, 1).lyapunov).toBeCloseTo(-1 / 6, 6);
});

test('an equation that is only rounding along a line does no harm', () => {
  // On the centre manifold z = 1/2 − 2r², so r′ = −2r³.
  const text = ['(t - 1)*x - y + x*z', 'x + (t - 1)*y + y*z', 't*z - (x^2 + y^2 + z^2)'];
  const [H, t] = [parseHomotopy(text, { variables: ['x', 'y', 'z'] }), 0.5000000000000007];
  expect(normalForm(H, [0, 0, t], t, 1).lyapunov).toBeCloseTo(-4, 8);
});
