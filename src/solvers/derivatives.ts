import { Probe, probeWeight } from '../correctors/loop/probe.js';
import type { Evaluator } from '../systems/evaluator.js';
import { FiniteDifferences } from '../systems/finite-differences.js';
import type { Model } from '../systems/model.js';
import type { Search } from './search.js';

/** Relative steps over which a given Jacobian is compared with F. Agreement at any one of them clears it. */
const CHECK_STEPS: readonly number[] = [1e-5, 1e-3, 1e-7];
const MISMATCH: number = 1e-3;

/**
 * For when the first stage has failed on a user's callbacks: turns to central differences, if the Jacobian came from
 * forward ones or is wrong at x. Returns whether it did.
 */
export function improveDerivatives(search: Search, x: Float64Array): boolean {
  const { model } = search;
  // Only equations from text have second derivatives, and their first ones need no check.
  if (model.hessian || model.jvp) return false;
  if (model.jacobian) {
    const row = wrongRow(search, x);
    if (row < 0) return false;
    search.remark = ` Row ${row} of the Jacobian does not match f, so finite differences were used in its place.`;
  }
  search.model = withCentralDifferences(search.equations({ ...model, jacobian: undefined }).evaluator);
  return true;
}

/** The first row of the Jacobian that is at odds with differences of F, or −1. */
function wrongRow(search: Search, x: Float64Array): number {
  const equations = search.equations();
  const [residual, promised, terms] = [0, 1, 2].map(() => new Float64Array(equations.equations));
  const size = x.map((value) => Math.abs(value) || 1);
  const direction = size.map((value, j) => value * probeWeight(j, 0));
  equations.residual(x, residual);
  equations.jacobian(x, residual).apply(direction, promised);
  equations.stored?.applyAbsolute(size, terms);
  const probe = new Probe(equations);
  const slopes = CHECK_STEPS.map((step) => {
    const ahead = probe.near(x, size, step, 0).slice();
    const behind = probe.near(x, size, -step, 0);
    return ahead.map((value, i) => (value - behind[i]) / (2 * step));
  });
  return promised.findIndex((value, i) => {
    const differs = slopes.every((slope) => !(Math.abs(slope[i] - value) <= MISMATCH * terms[i]));
    // Differences that disagree among themselves, as at a kink or a flat point, are no witness.
    return differs && Math.abs(slopes[0][i] - slopes[2][i]) < 0.1 * Math.abs(slopes[0][i] - value);
  });
}

/**
 * The evaluator's model, which must have no `jvp`, with a Jacobian from central differences: at twice the cost, it
 * has three more digits and bears more noise. The extra evaluations are counted by the evaluator.
 */
export function withCentralDifferences(evaluator: Evaluator): Model {
  const differences = new FiniteDifferences(evaluator, true);
  const residual = new Float64Array(evaluator.equations);
  return {
    ...evaluator.model,
    jacobianFlops: 0,
    jacobian(x: Float64Array, t: number, values: Float64Array): void {
      evaluator.residual(x, t, residual);
      differences.fill(x, t, residual, values);
    },
  };
}
