import { brief } from '../../core/phrases.js';
import { trackPath } from '../../tracker/entry/track.js';
import type { Printer } from '../output/printer.js';
import type { Path } from './path.js';

/** The search goes this many times the parameter's size each way, in at most this many steps. */
const REACH: number = 1000;
const MAX_STEPS: number = 300;
/** Orbits often live beyond the Hopf points that they grow from, so the range is widened by this share on each side. */
const MARGIN: number = 0.25;

/** The path with bounds that hold its start, and the folds and Hopf points of its equilibria. Unchanged if there are none. */
export function withDefaultBounds(path: Path, printer: Printer): Path {
  const { H, start, options } = path;
  const { from = 1, domain } = options;
  const search = { from, domain, by: 'arclength', detect: ['fold', 'hopf'], maxSteps: MAX_STEPS } as const;
  const found = [-1, 1].flatMap((side) => {
    const to = from + side * REACH * Math.max(Math.abs(from), 1);
    return trackPath(H, start, { ...search, to, signal: printer.terminal.signal }).points.map(({ t }) => t);
  });
  const [low, high] = [Math.min(from, ...found), Math.max(from, ...found)];
  if (!(low < high)) return path;
  const margin = MARGIN * (high - low);
  // A parameter that has only been positive, as a rate is, may mean nothing below 0.
  const positive = from >= 0 && found.every((t) => t > 0);
  const bounds = [positive ? Math.max(low - margin, 0) : low - margin, high + margin] as const;
  printer.remark(
    `There is no --bounds, so this takes ${bounds.map((end) => brief(end))}, round the folds and Hopf points that it found.`,
  );
  return { ...path, options: { ...options, bounds } };
}
