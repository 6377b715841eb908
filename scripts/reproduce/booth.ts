// The printed figures are from A. D. Booth, "An application of the method of steepest descents to the solution of
// systems of non-linear simultaneous equations" (1949). The others are those of an independent implementation.
import { type Corrector, interpolativeDescent, southwell, steepestDescent, synge, tangentDescent } from 'homotrack';
import { problem } from 'homotrack/problems';
import { countByResidual, iterates, pointAfter } from './counting.js';
import { type Cell, type Count, cell, countCell, ERRATIC, roundedCell, type Table } from './table.js';

interface Procedure {
  readonly label: string;
  readonly corrector: Corrector;
  /** Booth's number of steps on the linear example, and the point that he reaches. */
  readonly steps: number;
  readonly printed: string;
  /** The point that his formula reaches, where that is another. */
  readonly actual?: string;
  /** Iterations to ‖F‖ ≤ 10⁻¹⁰ on the linear example; to 0.01 rad on the crystal; and to 10⁻¹⁰ on the crystal. */
  readonly counts: readonly [linear: number, phases: number, crystal: number];
}

const PROCEDURES: readonly Procedure[] = [
  { label: 'Southwell', corrector: southwell(), steps: 18, printed: '0.98, 3.02', counts: [106, 7, 52] },
  { label: 'Synge', corrector: synge(), steps: 18, printed: '0.98, 3.02', counts: [106, 5, 26] },
  {
    label: 'tangent',
    corrector: tangentDescent(),
    steps: 5,
    printed: '1.04, 2.97',
    actual: '1.43, 2.39',
    counts: [79, 12, 74],
  },
  {
    label: 'doubled tangent',
    corrector: tangentDescent({ doubled: true }),
    steps: 5,
    printed: '1.04, 2.97',
    actual: '1.02, 2.98',
    counts: [27, 15, 136],
  },
  { label: 'to a minimum', corrector: steepestDescent(), steps: 4, printed: '1.00, 3.00', counts: [14, 5, 13] },
  { label: 'interpolative', corrector: interpolativeDescent(), steps: 4, printed: '1.00, 3.00', counts: [14, 13, 80] },
];

const TOLERANCE: number = 1e-10;
const LIMIT: number = 1000;
const NEARBY_STARTS: number = 20;
const PHASE_ERROR: number = 0.01;

/** Only the differences between the phases are determined. */
function countToPhases(corrector: Corrector): Count {
  const crystal = problem('booth-crystal');
  const [root] = crystal.roots;
  for (const { x, count } of iterates(crystal, corrector, LIMIT)) {
    if (x.every((phase, r) => Math.abs(phase - x[0] - (root[r] - root[0])) <= PHASE_ERROR)) return count;
  }
  return null;
}

/** The count holds if it is the expected one, or if starts that differ only by rounding fall on both sides of that. */
function crystalCell(expected: number, corrector: Corrector): Cell {
  const { system, start } = problem('booth-crystal');
  const counts = Array.from(
    { length: NEARBY_STARTS },
    (_, k) =>
      countByResidual({ system, start: start.with(0, start[0] + k * 1e-14) }, corrector, TOLERANCE, LIMIT) ??
      Number.NaN,
  );
  const straddled = Math.min(...counts) <= expected && expected <= Math.max(...counts);
  return countCell(expected, counts[0], straddled ? ERRATIC : undefined);
}

export function* boothTables(): Generator<Table> {
  const linear = problem('booth-linear');
  const reason =
    'Booth prints one point for his tangent method, and neither form of it goes there in five steps. An independent implementation reaches our points.';
  yield {
    title: 'Booth, the linear example',
    introduction: '`booth-linear`: the point (x, y) after as many steps as Booth took.',
    header: ['procedure', 'point'],
    rows: PROCEDURES.map(({ label, corrector, steps, printed, actual }) => {
      const ours = pointAfter(linear, corrector, steps)
        .map((value) => value.toFixed(2))
        .join(', ');
      return { label: `${label}, ${steps} steps`, cells: [cell(printed, ours, ours === actual ? reason : undefined)] };
    }),
  };
  yield {
    title: 'Booth, against an independent implementation',
    introduction:
      "The first figure of each pair is not printed, but an independent implementation's. Booth reports phases good to 0.01 rad after four descents, but gives no data, so `booth-crystal` has our own.",
    header: ['procedure', 'linear, to 10⁻¹⁰', 'crystal, to 0.01 rad', 'crystal, to 10⁻¹⁰'],
    rows: PROCEDURES.map(({ label, corrector, counts }) => ({
      label,
      cells: [
        roundedCell(counts[0], countByResidual(linear, corrector, TOLERANCE, LIMIT)),
        countCell(counts[1], countToPhases(corrector)),
        crystalCell(counts[2], corrector),
      ],
    })),
  };
}
