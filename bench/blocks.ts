import {
  type Corrector,
  columnBlockDescent,
  gradientDescent,
  type JacobianWriter,
  type System,
  scbn,
  solve,
  stochasticGradientDescent,
  system,
} from 'homotrack';
import { duration, fastest, header, ratio, row, succeeded } from './measure.js';

const n: number = 1000;

/** Broyden's tridiagonal system as in Jiang's table 3.1, with its Jacobian stored densely as there, or sparsely. */
function broydenTridiagonal(storage: 'dense' | 'sparse'): System {
  const value = (x: Float64Array, i: number): number =>
    (0.5 * x[i] - 3) * x[i] + (i > 0 ? x[i - 1] : 0) + (i < n - 1 ? 2 * x[i + 1] : 0) - 1;
  function setRow(x: Float64Array, i: number, J: JacobianWriter): void {
    if (i > 0) J.set(i, i - 1, 1);
    J.set(i, i, x[i] - 3);
    if (i < n - 1) J.set(i, i + 1, 2);
  }
  return system({
    variables: n,
    sparsity:
      storage === 'sparse'
        ? Array.from({ length: n }, (_, i) => [i - 1, i, i + 1].filter((j) => j >= 0 && j < n))
        : undefined,
    f(x, _p, out) {
      for (let i = 0; i < n; i++) out[i] = value(x, i);
    },
    jacobian(x, _p, J) {
      for (let i = 0; i < n; i++) setRow(x, i, J);
    },
    rows(x, _p, rows, out, J) {
      for (const i of rows) {
        out[i] = value(x, i);
        setRow(x, i, J);
      }
    },
    columns(x, _p, columns, J) {
      for (const j of columns) {
        if (j > 0) J.set(j - 1, j, 2);
        J.set(j, j, x[j] - 3);
        if (j < n - 1) J.set(j + 1, j, 1);
      }
    },
  });
}

export function blocks(): void {
  const methods: [string, Corrector][] = [
    ['SGD, 10 rows', stochasticGradientDescent({ batch: 10, seed: 1 })],
    ['column blocks, 10', columnBlockDescent({ block: 10, seed: 1 })],
    ['column blocks, 100', columnBlockDescent({ block: 100, seed: 1 })],
    ['SCBN, 100', scbn({ block: 100, alpha: 100, seed: 1 })],
  ];
  const start = new Float64Array(n).fill(-1.5);
  const systems = [broydenTridiagonal('dense'), broydenTridiagonal('sparse')];
  const times = (corrector: Corrector): number[] =>
    systems.map((F) => fastest(() => succeeded(solve(F, start, { corrector, tolerance: 1e-6 }))));
  const full = times(gradientDescent());
  header('n = 1,000', 'dense Jacobian', 'over full GD', 'sparse Jacobian', 'over full GD');
  row('full GD', ...full.flatMap((seconds) => [duration(seconds), '']));
  for (const [name, corrector] of methods)
    row(name, ...times(corrector).flatMap((seconds, k) => [duration(seconds), ratio(full[k], seconds)]));
}
