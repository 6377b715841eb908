import { type Block, type Corrector, type CorrectorProblem, type CorrectorRun, type System, solve } from 'homotrack';
import { jacobianUseOf } from '../../src/correctors/corrector.js';
import { Iteration } from '../../src/correctors/loop/iteration.js';
import { residualBelow } from '../../src/correctors/loop/termination.js';
import { zeroCost } from '../../src/linalg/cost.js';
import { norm } from '../../src/linalg/vector.js';
import { systemEquations } from '../../src/systems/equations-at.js';
import type { Count } from './table.js';

/** A system and where to start on it. */
export interface Run {
  readonly system: System;
  readonly start: Float64Array;
}

/** The library's own rule: the updates made when ‖F‖ ≤ tolerance first holds. */
export function countByResidual(
  { system, start }: Run,
  corrector: Corrector,
  tolerance: number,
  maxIterations: number,
): Count {
  const { ok, cost } = solve(system, start, { corrector, tolerance, maxIterations });
  return ok ? cost.iterations : null;
}

/** The library's loop, with no tolerance to stop it, at the start and after each iteration. */
export function* iterates({ system, start }: Run, corrector: Corrector, maxIterations: number): Generator<Iteration> {
  const iteration = new Iteration(
    systemEquations(system.model, zeroCost(), { use: jacobianUseOf(corrector) }),
    corrector,
  );
  const request = { termination: residualBelow(0), maxIterations, impatient: false };
  for (const state of iteration.drive(start, request, { events: () => [iteration] })) if (state) yield state;
}

/** x after a number of iterations. */
export function pointAfter(run: Run, corrector: Corrector, steps: number): number[] {
  const [last] = [...iterates(run, corrector, steps)].slice(-1);
  return Array.from(last.x);
}

const HAO_TOLERANCE: number = 1e-10;
const HAO_LIMIT: number = 5000;

/**
 * The rule behind Hao's tables: stop after the first update that was shorter than 10⁻¹⁰, or that was computed from a
 * residual (for stochastic descent, from a sample of it) smaller than that.
 */
export function countByHao(run: Run, corrector: Corrector): Count {
  let sample: Block | undefined;
  const watched: Corrector = {
    ...corrector,
    start(problem: CorrectorProblem): CorrectorRun {
      const block = (of: 'rows' | 'columns'): Block => {
        sample = problem.block(of);
        return sample;
      };
      const inner = corrector.start({ ...problem, block });
      return inner.sweep === undefined ? inner : { ...inner, sweep: 1 };
    },
  };
  let previous: Float64Array | undefined;
  for (const { x, count, norm: residual } of iterates(run, watched, HAO_LIMIT)) {
    if (previous) {
      const step = norm(previous.map((value, j) => x[j] - value));
      const sampled = sample ? norm(sample.residual.subarray(0, sample.rows)) : Infinity;
      if (Math.min(step, sampled) < HAO_TOLERANCE) return count;
    }
    if (residual < HAO_TOLERANCE) return count + 1;
    previous = x.slice();
  }
  return null;
}
