import {
  checkVersion,
  finiteNumber,
  isArrayLike,
  positiveNumber,
  readVector,
  wrongArgument,
} from '../../../core/arguments.js';
import type { DiscreteOrbit } from '../collocation/discrete-orbit.js';
import { STAGES } from '../collocation/nodes.js';
import type { CycleCheckpoint } from '../types.js';
import type { Place } from './place.js';

/** A place whose way on is known. */
export interface DirectedPlace extends Place {
  readonly direction: DiscreteOrbit;
}

export function saveCheckpoint({ orbit, direction, units }: DirectedPlace): CycleCheckpoint {
  const plain = ({ durations, nodes }: DiscreteOrbit): Record<'durations' | 'nodes', number[]> => ({
    durations: Array.from(durations),
    nodes: Array.from(nodes),
  });
  return { version: 1, ...plain(orbit), direction: { t: direction.t, ...plain(direction) }, units: Array.from(units) };
}

/** Reads the checkpoint of an orbit at t, in so many unknowns. */
export function readCheckpoint(checkpoint: CycleCheckpoint, t: number, unknowns: number): DirectedPlace {
  checkVersion('checkpoint', checkpoint);
  const { durations, direction } = checkpoint;
  if (!isArrayLike(durations) || durations.length === 0)
    throw wrongArgument('checkpoint.durations', 'a list', durations);
  const positive = (name: string, list: unknown, length: number): Float64Array =>
    readVector(name, list, length).map((value, k) => positiveNumber(`${name}[${k}]`, value));
  const units = positive('checkpoint.units, one for each unknown,', checkpoint.units, unknowns);
  const values = (durations.length * STAGES + 1) * unknowns;
  return {
    units,
    orbit: {
      t,
      durations: positive('checkpoint.durations', durations, durations.length),
      nodes: readVector('checkpoint.nodes', checkpoint.nodes, values),
    },
    direction: {
      t: finiteNumber('checkpoint.direction.t', direction?.t),
      durations: readVector('checkpoint.direction.durations', direction.durations, durations.length),
      nodes: readVector('checkpoint.direction.nodes', direction.nodes, values),
    },
  };
}
