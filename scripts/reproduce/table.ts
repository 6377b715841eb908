/** An iteration count, or null for no convergence. */
export type Count = number | null;

/**
 * A line of a printed table. For a random method, `least` and `most` are the extremes of ten runs of an independent
 * implementation.
 */
export interface Series {
  readonly printed: readonly Count[];
  readonly least?: readonly number[];
  readonly most?: readonly number[];
}

/** An expected figure beside ours. */
export interface Cell {
  readonly expected: string;
  readonly ours: string;
  /** Why they differ, if they do. */
  readonly reason?: string;
  /** False if nothing explains the difference. */
  readonly holds: boolean;
}

export interface Table {
  readonly title: string;
  readonly introduction: string;
  /** The heading of the labels, then of each column of cells. */
  readonly header: readonly string[];
  readonly rows: readonly Row[];
}

export interface Row {
  readonly label: string;
  readonly cells: readonly Cell[];
}

/** A quick run keeps to the cells that take milliseconds. */
export type Extent = 'quick' | 'full';

const UNEXPLAINED: string = '**Unexplained.**';
const ROUNDING: string = 'Rounding decides the last iteration.';
export const ERRATIC: string = 'Rounding steers the run: the count changes when the start moves by 10⁻¹⁴.';
const RANDOM: string =
  'A random method. Our mean lies within the range of ten runs of an independent implementation, widened by one iteration.';

function showCount(count: Count): string {
  return count === null ? '–' : String(Math.round(10 * count) / 10);
}

/** `reason` is why the two may differ; without one they must be equal. */
export function cell(expected: string, ours: string, reason?: string): Cell {
  if (expected === ours) return { expected, ours, holds: true };
  return { expected, ours, reason: reason ?? UNEXPLAINED, holds: reason !== undefined };
}

export function countCell(expected: Count, ours: Count, reason?: string): Cell {
  return cell(showCount(expected), showCount(ours), reason);
}

/** For a long or ill-conditioned run, whose count may be off by one. */
export function roundedCell(expected: Count, ours: Count): Cell {
  const close = expected !== null && ours !== null && Math.abs(ours - expected) <= 1;
  return countCell(expected, ours, close ? ROUNDING : undefined);
}

export function randomCell({ printed, least, most }: Series, column: number, mean: Count): Cell {
  const within = mean !== null && least && most && mean >= least[column] - 1 && mean <= most[column] + 1;
  return countCell(printed[column], mean, within ? RANDOM : undefined);
}

/** The mean over seeds 1, 2, …, or null if any run fails. */
export function meanOver(seeds: number, run: (seed: number) => Count): Count {
  let sum = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    const count = run(seed);
    if (count === null) return null;
    sum += count;
  }
  return sum / seeds;
}

/** One line for each cell that does not hold. */
export function failuresOf({ title, header, rows }: Table): string[] {
  return rows.flatMap(({ label, cells }) =>
    cells.flatMap(({ holds, expected, ours }, k) =>
      holds ? [] : [`${title}, ${label}, ${header[k + 1]}: expected ${expected}, got ${ours}`],
    ),
  );
}
