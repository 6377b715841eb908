import type { Observable } from 'rxjs';
import { checkOptions, isArrayLike, wholeNumber } from '../../core/arguments.js';
import { Pacer } from '../../core/pacer.js';
import { counted } from '../../core/phrases.js';
import { streamOf } from '../../core/stream.js';
import { finish, type Work } from '../../core/work.js';
import { addCost, type Cost, zeroCost } from '../../linalg/cost.js';
import type { Point } from '../../systems/names.js';
import type { Homotopy } from '../../systems/system.js';
import { DIAGRAM_OPTIONS, planDiagram } from '../../tracker/branches/diagram.js';
import type { Diagram } from '../../tracker/branches/diagram-types.js';
import type { Ending } from '../../tracker/endings.js';
import { readCycleSettings } from '../cycles/entry/cycles.js';
import { CycleExplorer } from './explorer.js';
import type { CycleDiagram, CycleDiagramEvent, CycleDiagramOptions } from './types.js';

type Plan = (pacer: Pacer, listening: boolean) => Work<CycleDiagram, CycleDiagramEvent>;

function plan(owner: string, H: Homotopy, x0: Point, options: CycleDiagramOptions): Plan {
  checkOptions(owner, options, ['maxDoublings', ...DIAGRAM_OPTIONS]);
  const { maxDoublings = 1, detect = ['fold'], stability = true, ...rest } = options;
  const { bounds, domain, at, corrector, predictor, step, tolerance, maxSteps, maxIterations, iterations } = options;
  const shared = { bounds, domain, at, corrector, predictor, step, tolerance, maxSteps, maxIterations, iterations };
  const settings = readCycleSettings(owner, H, shared);
  const withHopf = isArrayLike(detect) ? [...detect, 'hopf' as const] : detect;
  const equilibria = planDiagram(owner, H, x0, { ...rest, detect: withHopf, stability });
  const limits = {
    maxBranches: options.maxBranches ?? 100,
    maxDoublings: wholeNumber('maxDoublings', maxDoublings, 0),
  };
  return function* (pacer, listening): ReturnType<Plan> {
    const work = equilibria(pacer);
    let cost: Cost = zeroCost();
    let step = work.next();
    for (; !step.done; step = work.next()) {
      if (step.value?.type === 'end') cost = step.value.cost;
      else yield step.value;
    }
    const diagram = step.value;
    const explorer = new CycleExplorer(H, settings, limits, pacer, listening);
    yield* explorer.explore(diagram.points);
    const cycles = explorer.branches;
    const trouble = troubleOf(diagram, explorer, pacer);
    const counts = [diagram.branches, cycles].map(({ length }) => counted(length, 'branch', 'branches'));
    const result: CycleDiagram = {
      ...diagram,
      version: 1,
      ok: !trouble,
      ...(trouble ?? { status: 'converged', message: `Traced ${counts[0]} of equilibria and ${counts[1]} of cycles.` }),
      warnings: [diagram, ...cycles].flatMap(({ warnings }) => warnings),
      cycles,
      cost: cycles.reduce((total, branch) => addCost(total, branch.cost), { ...diagram.cost }),
    };
    yield { type: 'end', result, cost };
    return result;
  };
}

/** The first thing that went wrong. As for equilibria, running off to infinity is a natural end. */
function troubleOf(diagram: Diagram, { branches, truncated }: CycleExplorer, pacer: Pacer): Ending | undefined {
  if (pacer.aborted) return { status: 'cancelled', message: 'Cancelled before the diagram was complete.' };
  const failed = [diagram, ...branches].find(({ ok, status }) => !ok && status !== 'diverged');
  if (failed) {
    const where = 'index' in failed ? `Branch ${failed.index} of cycles is incomplete. ` : '';
    return { status: failed.status, message: where + failed.message };
  }
  const message = `There are more than ${counted(branches.length, 'branch', 'branches')} of cycles. Raise maxBranches.`;
  return truncated ? { status: 'max-steps', message } : undefined;
}

/**
 * The whole bifurcation diagram of x′ = H(x, t) within `bounds`: the equilibria of `diagram` with their stability, and
 * the periodic orbits from each Hopf point, through their branch points and first period doublings.
 * @example
 * const { branches, points, cycles } = cycleDiagram(H, [0, 0], { from: -1, bounds: [-1, 1] });
 */
export function cycleDiagram(H: Homotopy, x0: Point, options: CycleDiagramOptions): CycleDiagram {
  return finish(plan('cycleDiagram', H, x0, options)(new Pacer(options.signal), false));
}

/**
 * {@link cycleDiagram} as a cold stream of events, which ends with one `end`.
 * @example
 * traceCycleDiagram(H, [0, 0], { from: -1, bounds: [-1, 1] }).subscribe(console.log);
 */
export function traceCycleDiagram(H: Homotopy, x0: Point, options: CycleDiagramOptions): Observable<CycleDiagramEvent> {
  const work = plan('traceCycleDiagram', H, x0, options);
  return streamOf((pacer) => work(pacer, true), options.signal);
}
