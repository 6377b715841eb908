import type { Homotopy } from '../../systems/system.js';
import type { Diagram } from '../../tracker/branches/diagram-types.js';
import type { PathResult, PathSample, SpecialPoint } from '../../tracker/events.js';
import type { NoiseFilter } from './noise.js';
import { type Column, pointTable, unknownColumns } from './tables.js';

/** Any point that may be listed. */
export type Point = PathSample & Partial<SpecialPoint> & { readonly residual?: number; readonly branch?: unknown };

export function columnsOf(H: Homotopy): Column<Point>[] {
  return [
    [H.parameter, ({ t }) => t],
    ...unknownColumns(H.variables),
    ['unstable', ({ unstable }) => unstable?.toString()],
    ['frequency', ({ frequency }) => frequency],
    ['event', ({ name }) => name],
  ];
}

export function specialPointTable(points: readonly Point[], H: Homotopy, digits: number): string | undefined {
  return pointTable(points, [['point', ({ kind }) => kind], ...columnsOf(H)], digits, 1);
}

/** The steps if they are asked for, the samples, the ends of the branches, and the special points. */
export function diagramTables(
  result: Diagram,
  H: Homotopy,
  noise: NoiseFilter,
  steps: boolean | undefined,
  digits: number,
): (string | false | undefined)[] {
  const onBranches = (pick: (branch: Diagram['branches'][number]) => Point[]): Point[] =>
    result.branches.flatMap((branch) => pick(branch).map((point) => ({ ...noise.clean(point), branch: branch.index })));
  const table = (points: Point[], ...more: Column<Point>[]): string | undefined =>
    pointTable(points, [['branch', ({ branch }) => String(branch)], ...columnsOf(H), ...more], digits);
  return [
    steps && table(onBranches((branch) => branch.path)),
    table(onBranches(({ halves }) => halves.flatMap(({ samples = [] }) => samples))),
    table(
      onBranches(({ halves }) => halves),
      ['ends by', (end) => (end as PathResult).status],
    ),
    specialPointTable(result.points.map(noise.clean), H, digits),
  ];
}
