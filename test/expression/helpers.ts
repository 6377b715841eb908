import { expect } from 'vitest';
import { ParseError } from '../../src/expression/parse-error.js';
import { parseEquations } from '../../src/expression/syntax/parse-equations.js';

function dense(pattern, values) {
  return Array.from({ length: pattern.rows }, (_, i) => {
    const row = new Array(pattern.columns).fill(0);
    for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) row[pattern.columnIndex[k]] = values[k];
    return row;
  });
}

/** Compiled equations as functions of plain arrays. Outputs start as NaN, so that an entry left unwritten shows. */
export function compiled(text, options = {}) {
  const equations = parseEquations(text, options);
  const code = equations.compile();
  const call = (method, length, x, t, p, ...more) => {
    const out = new Float64Array(length).fill(Number.NaN);
    method(Float64Array.from(x), t, Float64Array.from(p), ...more.map((vector) => Float64Array.from(vector)), out);
    return [...out];
  };
  const rows = equations.equationCount;
  const entries = (x, t = 0, p = []) => call(code.jacobian, code.pattern.columnIndex.length, x, t, p);
  return {
    code,
    variables: equations.variables,
    entries,
    residual: (x, t = 0, p = []) => call(code.residual, rows, x, t, p),
    jacobian: (x, t = 0, p = []) => dense(code.pattern, entries(x, t, p)),
    dt: (x, t = 0, p = []) => call(code.dt, rows, x, t, p),
    dp: (x, t, p, direction) => call(code.dp, rows, x, t, p, direction),
    hessian(x, weights, t = 0, p = []) {
      const { pattern, evaluate } = code.hessian();
      return dense(pattern, call(evaluate, pattern.columnIndex.length, x, t, p, weights));
    },
  };
}

export function refusal(text, options = {}) {
  try {
    parseEquations(text, options);
  } catch (error) {
    expect(error).toBeInstanceOf(ParseError);
    return error;
  }
  throw new Error(`Accepted: ${text}`);
}

export function expectClose(actual, expected, tolerance = 1e-13) {
  const got = [actual].flat(2);
  const wanted = [expected].flat(2);
  expect(got.length).toBe(wanted.length);
  const wrong = wanted.findIndex((value, k) => !(Math.abs(got[k] - value) <= tolerance * (1 + Math.abs(value))));
  expect(wrong, `${got[wrong]} in place of ${wanted[wrong]}`).toBe(-1);
}

export const range = (n, entry) => Array.from({ length: n }, (_, i) => entry(i));
