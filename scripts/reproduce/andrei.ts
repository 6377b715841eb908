import { gradientFlow, residualStep, type StepController } from 'homotrack';
import { problem, type SystemProblem } from 'homotrack/problems';
import { countByResidual, type Run } from './counting.js';
import { CASES, type Case, EXAMPLES, type Example, type Variant } from './figures/andrei.js';
import { type Count, countCell, type Extent, type Row, roundedCell, type Table } from './table.js';

const TOLERANCE: number = 1e-7;
const LIMIT: number = 10_000;
const VARIANTS: readonly Variant[] = ['FG', 'P', 'F', 'Z'];
const LARGEST_QUICK: number = 100;

function count(run: Run, hessian: Variant, step: number | StepController): Count {
  return countByResidual(run, gradientFlow({ theta: 1, step, hessian }), TOLERANCE, LIMIT);
}

function showStep(h: number): string {
  return h.toExponential().replace('+', '');
}

function exampleRows({ id, steps, sizes, counts }: Example, extent: Extent): Row[] {
  return VARIANTS.flatMap((variant, v) =>
    counts[variant].slice(0, extent === 'quick' ? 1 : undefined).map((printed, line) => {
      const { system, starts } = problem(id, { n: sizes?.[line] }) as SystemProblem;
      const run = { system, start: starts[sizes ? 0 : line] };
      return {
        label: `${'abcd'[v]}: ${variant}, ${sizes ? `n = ${sizes[line]}` : `start ${line + 1}`}`,
        cells: [...steps, residualStep()].map((step, k) => roundedCell(printed[k], count(run, variant, step))),
      };
    }),
  );
}

function caseRow([name, n, h, fg, p, z, agrees]: Case): Row {
  const run = problem(`andrei-${name}`, name.startsWith('heart') ? {} : { n });
  const reason = 'Cause unknown. An independent implementation misses these too, while variant Z agrees.';
  const estimated = (printed: number, variant: Variant): Row['cells'][number] =>
    agrees ? roundedCell(printed, count(run, variant, h)) : countCell(printed, count(run, variant, h), reason);
  return {
    label: `${name}, n = ${n}, h = ${showStep(h)}`,
    cells: [estimated(fg, 'FG'), estimated(p, 'P'), roundedCell(z, count(run, 'Z', h))],
  };
}

export function* andreiTables(extent: Extent): Generator<Table> {
  const method =
    " All of Andrei's tables use θ = 1 and stop at ‖F‖ ≤ 10⁻⁷. They need the misprints in the problems corrected (see [the problems](methods/test-problems.md)), and a first curvature estimate γ = F(x₀) in place of the paper's δ₀ = ‖F(x₀)‖.";
  for (const [k, example] of EXAMPLES.entries()) {
    yield {
      title: `Andrei, tables ${k + 1}a to ${k + 1}d`,
      introduction: `\`${example.id}\`.${k === 0 ? method : ''}`,
      header: ['variant', ...example.steps.map((h) => `h = ${showStep(h)}`), 'h = 1/‖F‖²'],
      rows: exampleRows(example, extent),
    };
  }
  yield {
    title: 'Andrei, table 6',
    introduction:
      'The paper names these problems without defining them. We use their usual definitions, and leave out the 14 lines for which we have none (Extended Penalty, DELHFJ, DESTFJ, DFDCFJ, DGUPFJ, DISOFJ, DSULFJ and DMETFJ).',
    header: ['problem', 'FG', 'P', 'Z'],
    rows: CASES.filter(([, n]) => extent === 'full' || n <= LARGEST_QUICK).map(caseRow),
  };
}
