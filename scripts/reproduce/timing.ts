import { cpus } from 'node:os';
import {
  type Corrector,
  gradientDescent,
  type Homotopy,
  homotopy,
  newton,
  stochasticGradientDescent,
  trackPath,
  zeroOrder,
} from 'homotrack';
import { haoCyclic } from 'homotrack/problems';
import type { SparsePattern } from '../../src/linalg/pattern.js';
import { HAO_SIZES } from './figures/hao.js';
import { markdownTable, roughly } from './markdown.js';

/** A path is run again until this much time is spent, and the fastest run counts. */
const BUDGET_MS: number = 300;
const LARGEST_DENSE: number = 512;
const SPREAD: number = 0.1;

function fastest(H: Homotopy, start: Float64Array, corrector: Corrector): number {
  let best = Infinity;
  for (let spent = 0; spent < BUDGET_MS; ) {
    const [began, cpuBefore] = [performance.now(), process.cpuUsage()];
    const result = trackPath(H, start, { corrector, predictor: zeroOrder(), step: 0.1, tolerance: 1e-10 });
    if (!result.ok) throw new Error(`${corrector.name} failed on the cyclic homotopy: ${result.message}`);
    const { user, system } = process.cpuUsage(cpuBefore);
    // The clock also counts other processes, and CPU time also counts the compiler's threads: the less is the truer.
    const ms = Math.min(performance.now() - began, (user + system) / 1000 || Infinity);
    best = Math.min(best, ms);
    spent += ms;
  }
  return best;
}

/** The same equations with nothing said of their sparsity. */
function madeDense({ model }: Homotopy): Homotopy {
  const { rowStart, columnIndex } = model.pattern as SparsePattern;
  const values = new Float64Array(columnIndex.length);
  return homotopy({
    variables: model.variables,
    f: (x, t, out) => model.residual(x, t, out),
    jacobian(x, t, J): void {
      model.jacobian?.(x, t, values);
      for (let i = 0; i < x.length; i++) {
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) J.set(i, columnIndex[k], values[k]);
      }
    },
  });
}

function ratios(n: number): string[] {
  const { homotopy: even, start } = haoCyclic(n);
  const { homotopy: uneven } = haoCyclic(n, { spread: SPREAD });
  const sgd = stochasticGradientDescent();
  const [onEven, onUneven] = [even, uneven].map((H) => fastest(H, start, newton()));
  return [
    String(n),
    n <= LARGEST_DENSE ? roughly(fastest(madeDense(even), start, newton()) / onEven) : 'not run',
    ...[gradientDescent(), sgd].map((corrector) => roughly(fastest(even, start, corrector) / onEven)),
    ...[gradientDescent(), sgd].map((corrector) => roughly(fastest(uneven, start, corrector) / onUneven)),
  ];
}

export function timingSection(): string {
  const header = ['n', 'dense Newton', 'GD', 'SGD', 'GD, uneven', 'SGD, uneven'];
  return [
    '## Hao, table 5',
    `The paper prints times for \`hao-cyclic\`, which belong to its machine and its code. These are ours, each as a multiple of the time that Newton with a sparse LU takes on the same path. The path runs from t = 1 to 0 in steps of 0.1, with no predictor, to ‖F‖ ≤ 10⁻¹⁰, and SGD draws n/2 equations. Each time is the fastest of the runs that fit in ${BUDGET_MS} ms, on ${cpus()[0].model.trim()} with Node ${process.versions.node}.`,
    markdownTable(header, HAO_SIZES.map(ratios)),
    `On Hao's path all unknowns stay equal, and there a gradient step is a Newton step. The uneven path (\`spread: ${SPREAD}\`) shows what descent costs without that symmetry.`,
  ].join('\n\n');
}
