import {
  checkMethod,
  checkOptions,
  checkSignal,
  numberBetween,
  optionalFunction,
  readSeed,
  readTolerance,
  wholeNumber,
} from '../core/arguments.js';
import type { Signal } from '../core/pacer.js';
import type { Corrector } from '../correctors/corrector.js';
import type { SolveResult } from '../correctors/status.js';
import type { Domain } from '../systems/domain.js';
import type { Named } from '../systems/names.js';

/** Options of {@link solve} and {@link leastSquares}. */
export interface SolveOptions {
  /** The one method to use, with no fallbacks. */
  readonly corrector?: Corrector;
  /** Bounds on the unknowns. F is never evaluated outside them, and x is inside. */
  readonly domain?: Domain;
  /** Converged means ‖F‖₂ ≤ tolerance. By default, convergence is judged against the problem's own scale. */
  readonly tolerance?: number;
  /** Bounds the iterations of all stages together. Default: what suits the corrector, or no bound but the budget. */
  readonly maxIterations?: number;
  /**
   * The estimated operations (`cost.flops`) that homotopies and restarts may spend; 0 turns them off. Default:
   * 10⁹, or ten times what the stages before them spent if that is more.
   */
  readonly budget?: number;
  /** The most restarts to try. Default 60. */
  readonly restarts?: number;
  /** The same seed gives the same restarts. Default 0. */
  readonly seed?: number | string;
  /** Ends the solve as `cancelled`. It is read before every evaluation. */
  readonly signal?: Signal;
  /** Hears of each iterate: its stage, the iterations so far in all stages, and ‖F‖ there. */
  readonly onIteration?: (iterate: {
    readonly stage: Stage;
    readonly index: number;
    readonly residual: number;
  }) => void;
}

/** The part of a solve that found its point. `'corrector'` is the one named in the options. */
export type Stage =
  'corrector' | 'newton' | 'levenberg-marquardt' | 'newton-homotopy' | 'fixed-point-homotopy' | 'restart';

/** The outcome of {@link solve} or {@link leastSquares}. */
export interface StagedResult extends SolveResult, Named {
  /** The stage that found x. */
  readonly stage: Stage;
}

const OPTIONS: readonly string[] = [
  'corrector',
  'domain',
  'tolerance',
  'maxIterations',
  'budget',
  'restarts',
  'seed',
  'signal',
  'onIteration',
];

export function checkSolveOptions(owner: string, options: SolveOptions): void {
  checkOptions(owner, options, OPTIONS);
  const { corrector, tolerance, maxIterations, budget, restarts, seed, signal } = options;
  if (corrector !== undefined) checkMethod('corrector', corrector, 'newton()');
  readTolerance(tolerance);
  if (maxIterations !== undefined) wholeNumber('maxIterations', maxIterations, 0);
  if (budget !== undefined) numberBetween('budget', budget, 0, Infinity);
  if (restarts !== undefined) wholeNumber('restarts', restarts, 0);
  readSeed(seed);
  checkSignal(signal);
  optionalFunction('onIteration', options.onIteration);
}
