import type { CurveResult, CycleResult, Orbit } from '../../src/dynamics/index.js';
import type { Homotopy, PathSample } from '../../src/index.js';
import type { Picture } from '../../src/report/path/charts.js';
import type { Row } from './study.js';

/**
 * A diagram as one table. Each row has every constant's value, so it can be read alone. An orbit takes two rows, with
 * the least and the largest value of each unknown. The special points of a curve follow its steps.
 */
export function explorationRows(
  H: Homotopy,
  picture: Picture,
  cycles: readonly CycleResult[],
  curves: readonly CurveResult[],
): Row[] {
  type Item = Partial<Pick<Orbit, 'unstable' | 'period'>> & Pick<PathSample, 't'> & { readonly kind?: string };
  const names = Object.keys(H.parameters);
  const row = (series: string, branch: number, item: Item, x: Float64Array, constants = H.parameters): Row => [
    series,
    branch,
    item.kind ?? '',
    item.t,
    ...x,
    item.unstable ?? '',
    item.period ?? '',
    ...names.map((name) => constants[name]),
  ];
  return [
    ['series', 'branch', 'point', H.parameter, ...H.variables, 'unstable', 'period', ...names],
    ...picture.curves.flatMap(({ path, points }, k) => [...path, ...points].map((at) => row('solution', k, at, at.x))),
    ...cycles.flatMap(({ path, points }, k) =>
      (['min', 'max'] as const).flatMap((side) =>
        [...path, ...points].map((at) => row(`cycle ${side}`, k, at, at[side])),
      ),
    ),
    ...curves.flatMap(({ kind, path, points }, k) =>
      [...path, ...points].map((at) => {
        const item = { t: at.parameters[H.parameter], kind: 'kind' in at ? String(at.kind) : undefined };
        return row(`${kind} curve`, k, item, at.x, { ...H.parameters, ...at.parameters });
      }),
    ),
  ];
}
