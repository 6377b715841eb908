import * as lib from '../../src/index.js';

/** Those that converge superlinearly, or nearly so. */
const FAST = {
  newton: lib.newton(),
  'newton, line search': lib.newton({ lineSearch: true }),
  'newton, reuse': lib.newton({ reuse: true }),
  gaussNewton: lib.gaussNewton(),
  conjugateGradient: lib.conjugateGradient(),
  automatic: lib.automatic(),
  newtonKrylov: lib.newtonKrylov(),
  levenbergMarquardt: lib.levenbergMarquardt(),
  broyden: lib.broyden(),
  'broyden, direct': lib.broyden({ form: 'direct' }),
  'broyden, limited': lib.broyden({ memory: 5 }),
  gradientFlow: lib.gradientFlow(),
  'gradientFlow, exact': lib.gradientFlow({ hessian: 'exact' }),
};

const SLOW = {
  gradientDescent: lib.gradientDescent(),
  'gradientDescent, backtracking': lib.gradientDescent({ step: 'backtracking' }),
  'gradientDescent, exact': lib.gradientDescent({ step: 'exact' }),
  stochasticGradientDescent: lib.stochasticGradientDescent(),
  columnBlockDescent: lib.columnBlockDescent(),
  scbn: lib.scbn(),
  southwell: lib.southwell(),
  synge: lib.synge(),
  tangentDescent: lib.tangentDescent(),
  'tangentDescent, doubled': lib.tangentDescent({ doubled: true }),
  'tangentDescent, switch-over': lib.tangentDescent({ switchOver: true }),
  steepestDescent: lib.steepestDescent(),
  interpolativeDescent: lib.interpolativeDescent(),
};

export const EVERY = Object.entries({ ...FAST, ...SLOW });

export function gap(a, b) {
  return Array.from(a).reduce((largest, value, j) => Math.max(largest, Math.abs(value - b[j])), 0);
}

export { pointAfter } from '../../scripts/reproduce/counting.js';
