// S. Etter's lecture "Simultaneous nonlinear equations" (2020) prints no figures. These are the iteration counts of
// an independent implementation of its methods.
import { broyden, type Corrector, gradientDescent, newton } from 'homotrack';
import { problem } from 'homotrack/problems';
import { countByResidual, type Run } from './counting.js';
import { type Count, countCell, ERRATIC, roundedCell, type Table } from './table.js';

/** `erratic` lists the columns whose count changes when the start moves by 10⁻¹⁴. */
type Line = readonly [label: string, corrector: Corrector, counts: readonly Count[], erratic?: readonly number[]];

const LINES: readonly Line[] = [
  ['Newton', newton(), [1, 6, 6]],
  ['Broyden, direct, from J', broyden({ form: 'direct' }), [1, 10, 12]],
  ['Broyden, inverse, from J', broyden(), [1, 10, 12]],
  ['Broyden, direct, from I', broyden({ form: 'direct', initial: 'identity' }), [4, null, 5530], [2]],
  ['Broyden, inverse, from I', broyden({ initial: 'identity' }), [4, null, 91], [1, 2]],
  ['descent, α = 0.001', gradientDescent({ step: 0.001 }), [11675, 6138, 1010]],
  ['descent, α = 0.01', gradientDescent({ step: 0.01 }), [1157, 604, 127]],
  ['descent, α = 0.1', gradientDescent({ step: 0.1 }), [113, 50, null]],
  ['descent, α = 0.2', gradientDescent({ step: 0.2 }), [null, 46, null]],
  ['descent, backtracking', gradientDescent({ step: 'backtracking' }), [59, 138, 95], [2]],
  ['descent, exact', gradientDescent({ step: 'exact' }), [14, 22, 21]],
];

const TOLERANCE: number = 1e-10;
const LIMIT: number = 20_000;

export function* etterTables(): Generator<Table> {
  const sphere = problem('hao-sphere');
  const runs: Run[] = [problem('booth-linear'), { ...sphere, start: sphere.starts[1] }, problem('hao-chain', { n: 4 })];
  yield {
    title: 'Etter, against an independent implementation',
    introduction:
      "The lecture prints no figures, so the first of each pair is an independent implementation's. Iterations to ‖F‖ ≤ 10⁻¹⁰.",
    header: ['method', '`booth-linear`', '`hao-sphere` from (0, 1, 0)', '`hao-chain`, n = 4'],
    rows: LINES.map(([label, corrector, counts, erratic]) => ({
      label,
      cells: runs.map((run, k) => {
        const ours = countByResidual(run, corrector, TOLERANCE, LIMIT);
        return erratic?.includes(k) ? countCell(counts[k], ours, ERRATIC) : roundedCell(counts[k], ours);
      }),
    })),
  };
}
