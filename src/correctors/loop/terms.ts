import type { Cost } from '../../linalg/cost.js';
import { runVector, sharedVector } from '../../linalg/kernels/arena.js';
import { largerMagnitudes } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import { Probe } from './probe.js';

/** The relative change in the unknowns that may account for the residual: a few hundred roundings. */
export const BACKWARD_ERROR: number = 1e-13;
export const PROBE_DISTANCE: number = 1e-8;
/** Past this many residuals, the latest Jacobian says too little about the present point. */
const STALE: number = 12;

export function small(value: number, bound: number): boolean {
  return value === 0 || (Math.abs(value) <= bound && bound < Infinity);
}

/** Measures what the root test holds a residual against. */
export class Terms {
  /** The size of each unknown. Read it straight after measuring. */
  readonly size: Float64Array;
  /** Σⱼ |Jᵢⱼ|·sizeⱼ: the size of each equation's terms. */
  readonly sums: Float64Array;
  private lazyProbe: Probe | undefined = undefined;

  /** Given a `run`, it uses that run's vectors. */
  constructor(
    private readonly equations: Equations,
    private readonly run?: Cost,
  ) {
    this.size = sharedVector('size', equations.variables, run);
    this.sums = runVector(equations.equations, run);
  }

  get probe(): Probe {
    this.lazyProbe ??= new Probe(this.equations, this.run);
    return this.lazyProbe;
  }

  /** From a recent Jacobian, if there is one. No unknown counts as smaller than it is in `floor`. */
  measure(x: Float64Array, residual: Float64Array, floor: Float64Array | undefined): void {
    const { stored, jacobianAge } = this.equations;
    if (stored && jacobianAge <= STALE) stored.applyAbsolute(this.sizeUnknowns(x, floor), this.sums);
    else this.measureByProbes(x, residual, floor);
  }

  measureByProbes(x: Float64Array, residual: Float64Array, floor: Float64Array | undefined): void {
    const size = this.sizeUnknowns(x, floor);
    const sums = this.sums.fill(0);
    for (let variant = 0; variant < 2; variant++) {
      const value = this.probe.near(x, size, variant ? -PROBE_DISTANCE : PROBE_DISTANCE, variant);
      for (let i = 0; i < value.length; i++) sums[i] += Math.abs(value[i] - residual[i]) / PROBE_DISTANCE || 0;
    }
  }

  private sizeUnknowns(x: Float64Array, floor: Float64Array = x): Float64Array {
    const { size } = this;
    largerMagnitudes(x, floor, size);
    if (this.equations.complex) for (let j = 0; j < size.length; j += 2) size[j] = size[j + 1] = size[j] + size[j + 1];
    return size;
  }
}
