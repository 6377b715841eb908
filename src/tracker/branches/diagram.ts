import type { Observable } from 'rxjs';
import { checkOptions, wholeNumber, wrongArgument } from '../../core/arguments.js';
import { Pacer } from '../../core/pacer.js';
import { streamOf } from '../../core/stream.js';
import type { Work } from '../../core/work.js';
import { finish } from '../../core/work.js';
import { type Point, readPoint } from '../../systems/names.js';
import { checkHomotopy, type Homotopy } from '../../systems/system.js';
import { readTracking } from '../entry/track.js';
import { isPathStart } from '../path-request.js';
import { TRACK_OPTIONS } from '../settings.js';
import { DiagramExplorer } from './diagram-explorer.js';
import type { Diagram, DiagramEvent, DiagramOptions } from './diagram-types.js';

export const DIAGRAM_OPTIONS: readonly string[] = /* @__PURE__ */ ['maxBranches']
  .concat(TRACK_OPTIONS)
  .filter((key) => !['to', 'by', 'keepPath'].includes(key));

/** Checks the arguments, and gives the work of tracing the diagram. */
export function planDiagram(
  owner: string,
  H: Homotopy,
  x0: Point,
  options: DiagramOptions,
): (pacer: Pacer) => Work<Diagram, DiagramEvent> {
  checkHomotopy('H', H);
  checkOptions(owner, options, DIAGRAM_OPTIONS);
  const { maxBranches = 100, detect = ['fold'], ...shared } = options;
  wholeNumber('maxBranches', maxBranches, 1);
  const start = readPoint('x0', x0, H);
  const { settings, request } = readTracking(owner, H, start, {
    ...shared,
    from: shared.from ?? (isPathStart(x0) ? x0.t : undefined),
    detect,
    by: 'arclength',
    to: Infinity,
    keepPath: true,
  });
  if (!settings.bounds.every(Number.isFinite))
    throw wrongArgument('bounds', 'two finite numbers, [lo, hi]', options.bounds);
  const withBranches = { ...settings, detect: [...settings.detect, 'branch' as const], exactTangents: true };
  return (pacer) => new DiagramExplorer(H, withBranches, pacer).explore(request, maxBranches);
}

/**
 * Traces every branch that is connected to the start within `bounds`, each once, as a cold stream. Branch points
 * are always detected, and folds by default.
 * @example
 * traceDiagram(parseHomotopy('x^3 = t*x'), [0], { from: -1, bounds: [-1, 1] }).subscribe(console.log);
 */
export function traceDiagram(H: Homotopy, x0: Point, options: DiagramOptions): Observable<DiagramEvent> {
  return streamOf(planDiagram('traceDiagram', H, x0, options), options.signal);
}

/**
 * {@link traceDiagram} run to its end.
 * @example
 * const { branches, points } = diagram(parseHomotopy('x^3 = t*x'), [0], { from: -1, bounds: [-1, 1] });
 */
export function diagram(H: Homotopy, x0: Point, options: DiagramOptions): Diagram {
  return finish(planDiagram('diagram', H, x0, options)(new Pacer(options.signal)));
}
