import { newton, parseHomotopy, parseSystem, solve, system, trackPath } from 'homotrack';
import { LuDecomposition, Matrix } from 'ml-matrix';
import { duration, fastest, header, isolated, peakMemory, ratio, row, scipy, succeeded } from './measure.js';
import { bratuText } from './subjects.js';

export function dense(): void {
  header('n', 'one Newton step', 'ml-matrix LU', 'LAPACK LU', 'over ml-matrix', 'over LAPACK');
  for (const n of [64, 256, 1024]) {
    const rows = Array.from({ length: n }, (_, i) =>
      Float64Array.from({ length: n }, (_, j) => Math.sin((i * n + j) ** 2)),
    );
    const F = system({
      variables: n,
      jacobian: () => rows,
      f(x, _p, out) {
        for (let i = 0; i < n; i++) {
          let sum = -1;
          for (let j = 0; j < n; j++) sum += rows[i][j] * x[j];
          out[i] = sum;
        }
      },
    });
    const ours = fastest(() => succeeded(solve(F, new Float64Array(n), { corrector: newton(), tolerance: 1e-6 })));
    const matrix = new Matrix(rows);
    const theirs = fastest(() => new LuDecomposition(matrix), 1, 2);
    const { lapack } = scipy('dense', n);
    row(n, duration(ours), duration(theirs), duration(lapack), ratio(theirs, ours), ratio(lapack, ours));
  }
}

export function sparse(): void {
  header(
    'grid',
    'first step, with the ordering',
    'later steps',
    'SuperLU step',
    'first over SuperLU',
    'later over SuperLU',
  );
  for (const side of [100, 300]) isolated('sparseRow', side);
  header('grid', 'fold', 'time, with parsing', 'peak memory');
  isolated('foldRow', 100);
}

export function sparseRow(side: number): void {
  const { equations, variables } = bratuText(side);
  const F = parseSystem(equations, { variables, parameters: { t: 6 } });
  const start = new Float64Array(side * side);
  const options = { corrector: newton(), tolerance: 1e-6 };
  F.evaluate(start);
  const perStep = (): number => {
    const { cost } = succeeded(solve(F, start, options));
    return cost.ms / 1000 / cost.iterations;
  };
  const first = fastest(() => solve(F, start, { ...options, maxIterations: 1 }), 0, 1);
  const later = Math.min(perStep(), perStep(), perStep());
  const { superlu } = scipy('bratu', side);
  row(
    `${side} × ${side}`,
    duration(first),
    duration(later),
    duration(superlu),
    ratio(superlu, first),
    ratio(superlu, later),
  );
}

export function foldRow(side: number): void {
  const began = performance.now();
  const { equations, variables } = bratuText(side);
  const hot = { g: (u: Float64Array): number => u[(side / 2) * (side + 1)] - 2, stop: true };
  const H = parseHomotopy(equations, { variables });
  const { points } = succeeded(
    trackPath(H, new Float64Array(side * side), { from: 0, to: 8, by: 'arclength', detect: ['fold'], events: [hot] }),
  );
  row(`${side} × ${side}`, `λ = ${points[0].t.toFixed(6)}`, duration((performance.now() - began) / 1000), peakMemory());
}
