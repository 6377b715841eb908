import { describe, finiteNumber, wrongArgument } from '../../../core/arguments.js';
import type { Homotopy } from '../../../systems/system.js';
import { readEquilibriumPoint } from '../../normal-form/start-point.js';
import { readCheckpoint } from '../orbit/checkpoint.js';
import type { CyclePoint, CycleResult, CycleStart } from '../types.js';
import type { Start } from './departure.js';
import { fromCycle } from './from-cycle.js';
import { fromHopf } from './from-hopf.js';
import { fromTrajectory, readTrajectory } from './from-trajectory.js';

const EXPECTED: string =
  'a Hopf point, a period doubling or branch point of cycles, a trajectory { t, times, series }, or an earlier result of its own';

/** Tells the kinds of start apart, and checks each. */
export function readStart(owner: string, H: Homotopy, start: CycleStart): Start {
  if (typeof start !== 'object' || start === null) throw wrongArgument('point', EXPECTED, start);
  const { kind, checkpoint, period, times, ending, criticality, lyapunov } = start as Partial<CyclePoint & CycleResult>;
  if (period === undefined && times === undefined) {
    const point = readEquilibriumPoint(owner, H, start, ['hopf'], EXPECTED);
    return { t: point.t, x: point.x, depart: (surroundings) => fromHopf(point, surroundings) };
  }
  const t = finiteNumber('point.t', start.t);
  if (kind === 'fold' || kind === 'torus') {
    throw new TypeError(
      `${owner} starts from ${EXPECTED}. No other branch of cycles leaves a ${describe(kind)} point.`,
    );
  }
  const switching = kind === 'period-doubling' || kind === 'branch';
  if (times !== undefined && !switching) {
    const motion = readTrajectory(start as CyclePoint, H.variableCount);
    const x = Float64Array.from(motion.series, ([first]) => first);
    return { t, x, depart: (surroundings) => fromTrajectory(motion, surroundings) };
  }
  if (!checkpoint) {
    const reason = ending ? `its branch is at an end (${describe(ending)})` : 'it has no checkpoint';
    throw new TypeError(`${owner} cannot go on from this ${switching ? 'point' : 'result'}: ${reason}.`);
  }
  const place = readCheckpoint(checkpoint, t, H.variableCount);
  const x = place.orbit.nodes.slice(0, H.variableCount);
  if (switching) return { t, x, depart: (surroundings) => fromCycle(place, kind === 'period-doubling', surroundings) };
  const advice = 'Check that the result was found with the same equations and constants.';
  const hopf = criticality && { criticality, lyapunov };
  return { t, x, depart: () => ({ guesses: [place], advice, resumed: checkpoint, hopf }) };
}
