import { expect } from 'vitest';
import { parseSystem, system } from '../../src/index.js';

/** The same equations as a callback with no Jacobian. */
export function asCallback(F, extra = {}) {
  const f = (x, _, out) => F.model.residual(x, 0, out);
  return system({ variables: F.variableCount, equations: F.equationCount, f, ...extra });
}

const UNITS = [
  [1, 1],
  [1e12, 1],
  [1e-12, 1],
  [1, 1e12],
  [1, 1e-12],
];

/** A problem in x, y and z, with its first equation or x rescaled by 10^±12, as text and as a callback. */
export function* variants(text, start, units = UNITS) {
  const variables = ['x', 'y', 'z'].slice(0, start.length);
  for (const [factor, unit] of units) {
    const equations = text.replace(/\bx\b/g, `(x/${unit})`).split(';');
    equations[0] = `${factor}*(${equations[0]})`;
    const F = parseSystem(equations, { variables });
    const x0 = start.map((value, j) => (j === 0 ? value * unit : value));
    const unscale = (x) => Array.from(x, (value, j) => (j === 0 ? value / unit : value));
    yield { F, x0, unscale, label: `text, ${factor}, ${unit}` };
    yield { F: asCallback(F), x0, unscale, label: `callback, ${factor}, ${unit}` };
  }
}

/** Each entry is within a relative `tolerance`, or an absolute one where 0 is expected. */
export function expectNear(x, expected, tolerance, label = '') {
  for (const [j, value] of expected.entries()) {
    expect(Math.abs(x[j] - value), `${label} x = ${x}`).toBeLessThanOrEqual(tolerance * (Math.abs(value) || 1));
  }
}
