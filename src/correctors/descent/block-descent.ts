import { seededRandom } from '../../linalg/random.js';
import type { Block } from '../../systems/block.js';
import { type CorrectorProblem, DESCENT_EFFORT, type Iterate, type Proposal } from '../corrector.js';
import type { Scales, SquaredEntries } from '../scaling/equilibration.js';
import { squaredEntries } from '../scaling/squared-entries.js';
import type { DescentMethod } from './descent-run.js';
import type { DescentIterate } from './scaled-iterate.js';
import type { Units } from './units.js';

/** The multiple of p = BᵀF to subtract, given ‖p‖² and a way to get ‖Bp‖². Not finite if there is no step. */
export type BlockStepRule = (gradientSquared: number, imageSquared: () => number, block: Block) => number;

/** Hao's step length (2021, eq. 6) on a block: it minimises the block's linearised residual along p. */
export const explicitBlockStep: BlockStepRule = (gradientSquared, imageSquared): number =>
  gradientSquared / imageSquared();

function sumOfSquares(v: Float64Array, length: number): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += v[k] * v[k];
  return sum;
}

/**
 * Descent on a fresh random block of rows or columns at each iteration. Where blocks are cheap to evaluate, a
 * proposal is a whole sweep, so that the loop's check of the full residual costs no more than the blocks did.
 */
export function blockDescent(
  problem: CorrectorProblem,
  units: Units,
  of: 'rows' | 'columns',
  wantedSize: number | undefined,
  seed: number | string,
  stepLength: BlockStepRule,
): DescentMethod {
  const total = of === 'rows' ? problem.equations : problem.variables;
  const size = Math.min(wantedSize ?? Math.ceil(total / 2), total);
  const blocksInSweep = Math.ceil(total / size);
  const block = problem.block(of);
  const random = seededRandom(seed);
  const order = Int32Array.from({ length: total }, (_, k) => k);
  const chosen = order.subarray(0, size);
  const gradient = new Float64Array(problem.variables);
  const image = new Float64Array(problem.equations);

  function imageSquared(): number {
    block.apply(gradient, image);
    return sumOfSquares(image, block.rows);
  }
  /** The first steps of a Fisher–Yates shuffle draw a uniform subset. */
  function draw(): void {
    for (let k = 0; k < size; k++) {
      const other = k + Math.floor(random() * (total - k));
      const held = order[k];
      order[k] = order[other];
      order[other] = held;
    }
  }
  /** The Jacobian block by block, so that no more of it is held at once than an iteration holds. */
  function entriesByBlocks(at: Iterate): SquaredEntries {
    function addTo(sums: Scales, scales: Scales): void {
      for (let first = 0; first < total; first += size) {
        block.load(at.x, order.subarray(first, first + size), at.residual);
        block.scale(scales.rows, scales.columns);
        block.addSquares(sums.rows, sums.columns);
      }
    }
    return block.cheap ? { estimated: false, hasColumns: true, addTo } : squaredEntries(at.jacobian(), problem.cost);
  }
  return {
    squaredEntries: entriesByBlocks,
    effort: { typical: DESCENT_EFFORT.typical * blocksInSweep, limit: DESCENT_EFFORT.limit * blocksInSweep },
    sweep: block.cheap ? blocksInSweep : 1,
    propose(at: DescentIterate, iterations: number): Proposal {
      const x = at.next;
      x.set(at.x);
      for (let done = 0; done < iterations; done++) {
        draw();
        block.load(x, chosen, done === 0 ? at.residual : undefined);
        if (units.active) units.scaleBlock(block);
        block.applyTranspose(block.residual, gradient);
        const length = stepLength(sumOfSquares(gradient, block.columns), imageSquared, block);
        problem.cost.flops += 4 * block.columns + 2 * block.rows;
        if (!Number.isFinite(length)) continue;
        const { unknowns, columns } = block;
        for (let k = 0; k < columns; k++) x[unknowns[k]] -= length * gradient[k] * units.columns[unknowns[k]];
      }
      return 'moved';
    },
  };
}
