import { LOBATTO, STAGES } from './nodes.js';

/** A closed orbit on a mesh, in the user's units; or a direction in which one may change. */
export interface DiscreteOrbit {
  readonly t: number;
  /** The time that each interval takes. */
  readonly durations: Float64Array;
  /** x at each Lobatto point in turn: STAGES for each interval, and the first again at the end. */
  readonly nodes: Float64Array;
}

export function periodOf({ durations }: DiscreteOrbit): number {
  return durations.reduce((sum, duration) => sum + duration, 0);
}

export function unknownsOf({ durations, nodes }: DiscreteOrbit): number {
  return nodes.length / (durations.length * STAGES + 1);
}

/** The time at each node, from 0 to the period. */
export function timesOf(durations: Float64Array): Float64Array {
  const times = new Float64Array(durations.length * STAGES + 1);
  for (let i = 0; i < durations.length; i++) {
    for (let k = 1; k <= STAGES; k++) times[i * STAGES + k] = times[i * STAGES] + durations[i] * LOBATTO.places[k];
  }
  return times;
}

/** The orbit on this mesh whose nodes `write` gives, at ascending times. */
export function sampleOrbit(
  t: number,
  durations: Float64Array,
  unknowns: number,
  write: (time: number, out: Float64Array) => void,
): DiscreteOrbit {
  const times = timesOf(durations);
  const nodes = new Float64Array(times.length * unknowns);
  const x = new Float64Array(unknowns);
  for (let k = 0; k < times.length - 1; k++) {
    write(times[k], x);
    nodes.set(x, k * unknowns);
  }
  nodes.copyWithin(nodes.length - unknowns, 0, unknowns);
  return { t, durations, nodes };
}

/** a·first + b·second, for two on one mesh. */
export function blend(a: number, first: DiscreteOrbit, b: number, second: DiscreteOrbit): DiscreteOrbit {
  const combine = (u: Float64Array, v: Float64Array): Float64Array => {
    const sum = new Float64Array(u.length);
    for (let k = 0; k < sum.length; k++) sum[k] = a * u[k] + b * v[k];
    return sum;
  };
  return {
    t: a * first.t + b * second.t,
    durations: combine(first.durations, second.durations),
    nodes: combine(first.nodes, second.nodes),
  };
}

/** The same orbit, gone round twice. */
export function doubled(orbit: DiscreteOrbit): DiscreteOrbit {
  const { t, durations, nodes } = orbit;
  const twice = new Float64Array(2 * nodes.length - unknownsOf(orbit));
  twice.set(nodes);
  twice.set(nodes, twice.length - nodes.length);
  return { t, durations: Float64Array.of(...durations, ...durations), nodes: twice };
}
