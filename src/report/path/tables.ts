import { norm } from '../../linalg/vector.js';
import type { Branch } from '../../tracker/branches/diagram-types.js';
import type { PathSample, SpecialPoint } from '../../tracker/events.js';
import { FEW_UNKNOWNS } from '../options.js';
import { type Column, formatCount, formatNumber, table } from '../page/html.js';
import { type Picture, POINT_NAMES } from './charts.js';
import { endOf } from './noise.js';

type Names = Pick<Picture, 'variables' | 'parameter'>;

const DIGITS: number = 8;

function placeColumns({ variables, parameter }: Names): Column<PathSample>[] {
  const unknowns = variables
    .slice(0, FEW_UNKNOWNS)
    .map((head, j): Column<PathSample> => ({ head, cell: ({ x }) => formatNumber(x[j], DIGITS) }));
  if (variables.length > FEW_UNKNOWNS) {
    unknowns.push({ head: `‖x‖ of all ${variables.length}`, cell: ({ x }) => formatNumber(norm(x), DIGITS) });
  }
  return [{ head: parameter, cell: ({ t }) => formatNumber(t, DIGITS) }, ...unknowns];
}

export function pointsTable(points: readonly SpecialPoint[], names: Names): string {
  const kindOf = ({ kind, name }: SpecialPoint): string => POINT_NAMES[kind] + (name === undefined ? '' : `: ${name}`);
  const columns: Column<SpecialPoint>[] = [{ head: 'Kind', words: true, cell: kindOf }, ...placeColumns(names)];
  if (points.some(({ frequency }) => frequency !== undefined)) {
    columns.push({ head: 'Frequency', cell: ({ frequency }) => (frequency ? formatNumber(frequency) : '') });
  }
  return table('Special points', columns, points);
}

export function samplesTable(name: string, samples: readonly PathSample[], names: Names): string {
  return table(name, placeColumns(names), samples);
}

export function branchesTable(branches: readonly Branch[], parameter: string): string {
  const ends = ({ halves }: Branch): string =>
    halves
      .map(endOf)
      .map(({ status, t }) => `${status} at ${parameter}\u00a0=\u00a0${formatNumber(t)}`)
      .join('; ');
  const columns: Column<Branch>[] = [
    { head: 'Branch', words: true, cell: ({ index }) => String(index) },
    { head: 'Ends', words: true, cell: ends },
    { head: 'Steps', cell: ({ halves }) => formatCount(halves.reduce((sum, { steps }) => sum + steps, 0)) },
  ];
  return table('Branches', columns, branches);
}
