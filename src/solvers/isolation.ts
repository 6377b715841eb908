import { listNames } from '../core/phrases.js';
import { underdetermined, type Warning } from '../core/warning.js';
import { withFixed } from '../correctors/bounds/reduced.js';
import { levenbergMarquardt } from '../correctors/flow/levenberg-marquardt.js';
import type { Iteration } from '../correctors/loop/iteration.js';
import { probeWeight } from '../correctors/loop/probe.js';
import type { SolveState, Termination } from '../correctors/loop/termination.js';
import { iterativeLinearization } from '../linalg/krylov/iterative.js';
import { addScaled, maxNorm } from '../linalg/vector.js';
import { balancingWeights, weighted } from './balance.js';
import type { Outcome, Search } from './search.js';

/** Up to this many unknowns, a Jacobian that the corrector did not factorize is still examined. */
const FEW_UNKNOWNS: number = 50;
/** A root is regular if J⁻¹ magnifies relative errors by less than this, or than 10n², as a second difference does. */
const WELL_CONDITIONED: number = 1e3;
/** Singular values below the root of this count as 0 in the search for a null vector. */
const NULL_DAMPING: number = 1e-8;
/** A null vector keeps at least this share of a random vector's entries. */
const NULL_SHARE: number = 1e-3;
/** Roots must be found at these shares of an unknown's size. A root of multiplicity 20 fades within less. */
const MOVES: readonly number[] = [0.013, 0.23];
/** They must hold to this share of each equation, far tighter than the root test, which a matrix of condition 10¹³ would pass. */
const ROUNDING: number = 8 * Number.EPSILON;
const MAX_ITERATIONS: number = 60;
const FIRST_DAMPING: number = 1e-14;
/** An unknown is named if it moves by this share of what the one that moves most does. */
const MOVES_TOO: number = 1e-3;

const atRounding = ({ residual }: SolveState): 'converged' | undefined =>
  maxNorm(residual) <= ROUNDING ? 'converged' : undefined;
const AT_ROUNDING: Termination = { atStart: atRounding, afterMove: atRounding };

/** Gives a successful outcome the `not-isolated` warning, if it has earned it. */
export function checkIsolated(search: Search, outcome: Outcome): Outcome {
  if (search.succeeded(outcome)) search.warn(isolationWarning(search, outcome));
  return outcome;
}

function isolationWarning(search: Search, { status, iteration, level }: Outcome): Warning | undefined {
  const { system } = search;
  const { variableCount, equationCount } = system;
  if (variableCount > equationCount) return underdetermined(equationCount, system.variables);
  const shares =
    status === 'converged' && iteration && maybeSingular(search, iteration) ? continuum(search, iteration) : level;
  if (!shares) return undefined;
  const largest = maxNorm(shares);
  const names = listNames(system.variables.filter((_, j) => Math.abs(shares[j]) >= MOVES_TOO * largest));
  const message =
    status === 'converged'
      ? `This root is one of a continuum, along which the equations leave ${names} free. One equation may repeat the others.`
      : `This is one of a continuum of equally good fits: the equations do not determine ${names}.`;
  return { kind: 'not-isolated', message };
}

/** Estimates the condition of a root from one more solve with the last Jacobian. Nearly every root stops here. */
function maybeSingular(search: Search, { x, equations }: Iteration): boolean {
  const { stored, variables: n } = equations;
  const factorizes = search.options.corrector?.factorizes ?? true;
  if (!(stored && factorizes) && n > FEW_UNKNOWNS) return false;
  // A corrector that was chosen for needing no Jacobian is not made to form one.
  if (!stored) return !search.options.corrector;
  if (equations.equations > n) return factorizes;
  // One more factorization would be much of a large solve's cost.
  if (n > FEW_UNKNOWNS && !stored.factorized && stored.wasRegular) return false;
  const [size, error, change] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
  for (let j = 0; j < n; j++) size[j] = Math.max(Math.abs(x[j]), Math.abs(search.origin[j])) || 1;
  stored.applyAbsolute(size, error);
  for (let i = 0; i < n; i++) error[i] *= probeWeight(i, 0);
  if (!(factorizes ? stored : iterativeLinearization(stored, equations.cost)).solve(error, change)) return true;
  const limit = Math.max(WELL_CONDITIONED, 10 * n * n);
  return change.some((value, j) => !(Math.abs(value) < limit * size[j]));
}

/**
 * Looks for other roots along the Jacobian's null vector, with the unknown that moves most fixed and the others
 * solved for. If they are there, returns how far each unknown moved, as a share of its size.
 */
function continuum(search: Search, root: Iteration): Float64Array | undefined {
  const { x } = root;
  const weights = new Float64Array(root.residual.length);
  balancingWeights(root.equations, x, weights);
  const fixed = new Uint8Array(x.length);
  const corrector = withFixed(levenbergMarquardt({ scaled: true, damping: FIRST_DAMPING }), fixed);
  const refit = search.iteration(corrector, weighted(search.model, weights), 'root');
  refit.solve(x, { termination: AT_ROUNDING, maxIterations: 0, impatient: true });
  const size = naturalSizes(refit, search.origin);
  const shares = nullVector(refit, size);
  const largest = maxNorm(shares);
  if (!(largest > NULL_SHARE)) return undefined;
  const lead = shares.findIndex((share) => Math.abs(share) === largest);
  fixed[lead] = 1;
  const isRootAt = (move: number): boolean => {
    const start = x.map((value, j) => value + (move * size[j] * shares[j]) / largest);
    if (search.model.domain?.allows(lead, start[lead]) === false) return false;
    search.model.domain?.project(start, start);
    refit.forget();
    const status = refit.solve(start, { termination: AT_ROUNDING, maxIterations: MAX_ITERATIONS, impatient: true });
    // They are part of a test, and none of the iterations that the user bounds.
    search.cost.iterations -= refit.count;
    return status === 'converged';
  };
  const found = [1, -1].some((sign) => MOVES.every((move) => isRootAt(sign * move)));
  return found ? refit.x.map((value, j) => (value - x[j]) / size[j]) : undefined;
}

/** Each unknown's size; or, if it is too small to matter in the balanced equations, the size at which it would. */
function naturalSizes(at: Iteration, origin: Float64Array): Float64Array {
  const columns = new Float64Array(origin.length);
  at.jacobian().columnNorms(columns);
  const widest = Math.max(maxNorm(at.x), maxNorm(origin), 1);
  return at.x.map((value, j) => Math.max(Math.abs(value), Math.min(1 / columns[j] || 0, widest)));
}

/** What is left of a random vector without the part that J sees, as shares of `size`. */
function nullVector(at: Iteration, size: Float64Array): Float64Array {
  const vector = size.map((value, j) => value * probeWeight(j, 1));
  const scale = size.map((value) => 1 / value);
  const { next: seen, nextResidual: image } = at;
  for (let pass = 0; pass < 2; pass++) {
    at.jacobian().apply(vector, image);
    if (!at.jacobian().solveDamped(image, NULL_DAMPING, seen, scale)) return vector.fill(0);
    addScaled(vector, -1, seen, vector);
  }
  return vector.map((value, j) => value / size[j]);
}
