import { type Entries, multiplyAbsolute } from '../../linalg/entries.js';
import { transposeOf } from '../../linalg/pattern.js';
import { maxNorm } from '../../linalg/vector.js';
import { columnGroups } from '../../systems/colouring.js';
import { CENTRAL_STEP } from '../../systems/difference-steps.js';
import type { Evaluator } from '../../systems/evaluator.js';
import { IDLE, SMALLEST_IDLE, TERM_ROUNDING, WIDENING, WIDEST_STEP } from './tuning.js';

/**
 * Mends a differenced Jacobian in the columns of unknowns that rest at 0, as velocities do. They have no size to set
 * a step by, and the few digits that serve Newton's method would move eigenvalues off the axis. Each entry takes ever
 * wider central differences, for as long as they agree to within the rounding of the last.
 */
export function sharpenIdleColumns(evaluator: Evaluator, x: Float64Array, t: number, jacobian: Entries): void {
  const largest = maxNorm(x);
  const isIdle = (j: number): boolean => largest > 0 && Math.abs(x[j]) <= IDLE * largest;
  const idle = [...x.keys()].filter(isIdle);
  if (idle.length === 0) return;
  const { pattern, values } = jacobian;
  const [moved, ahead, behind, terms] = [0, 1, 2, 3].map(() => x.slice());
  multiplyAbsolute(jacobian, x, terms);
  const groups = pattern ? columnGroups(pattern).map((group) => [...group].filter(isIdle)) : idle.map((j) => [j]);
  for (const group of groups) {
    // An equation with no terms has no rounding, and its entries stay as they are.
    let open = group.flatMap((j) => entriesIn(jacobian, j)).filter(({ row }) => terms[row] > 0);
    for (let share = CENTRAL_STEP; open.length > 0; share *= WIDENING) {
      const stepOf = (j: number): number => share * Math.max(Math.abs(x[j]), SMALLEST_IDLE * largest);
      open = open.filter(({ column }) => stepOf(column) <= WIDEST_STEP * largest);
      for (const [sign, out] of open.length > 0
        ? ([
            [1, ahead],
            [-1, behind],
          ] as const)
        : []) {
        for (const { column } of open) moved[column] = x[column] + sign * stepOf(column);
        evaluator.residual(moved, t, out);
        moved.set(x);
      }
      open = open.filter(({ row, column, position }) => {
        const wider = (ahead[row] - behind[row]) / (2 * stepOf(column));
        const error =
          share === CENTRAL_STEP ? Number.MAX_VALUE : (TERM_ROUNDING * terms[row] * WIDENING) / stepOf(column);
        const agrees = Math.abs(wider - values[position]) <= error;
        if (agrees) values[position] = wider;
        return agrees;
      });
    }
  }
}

function entriesIn({ rows, pattern }: Entries, column: number): { row: number; column: number; position: number }[] {
  if (!pattern) return Array.from({ length: rows }, (_, row) => ({ row, column, position: row * rows + column }));
  const { rowStart, columnIndex, source } = transposeOf(pattern);
  const first = rowStart[column];
  return Array.from(columnIndex.subarray(first, rowStart[column + 1]), (row, k) => ({
    row,
    column,
    position: source[first + k],
  }));
}
