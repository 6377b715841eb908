import type { Homotopy, System } from '../systems/system.js';

/** The settings of a problem. Each problem takes only those that its entry lists under `defaults`. */
export interface ProblemOptions {
  /** The number of unknowns. */
  readonly n?: number;
  /** `hao-cyclic`: how far the equations' constant terms differ. At 0 the path is symmetric. */
  readonly spread?: number;
  /** `hao-manifold`: the factor in front of x·x − 1. */
  readonly g?: 'x' | 'x^3' | 'sin x';
  /** `hao-orthogonal`: chooses the matrix's random signs. */
  readonly seed?: number | string;
  /** `andrei-ignition`: the Frank-Kamenetskii parameter. */
  readonly lambda?: number;
}

/** What every test problem comes with. */
export interface ProblemPoints {
  /** The first of `starts`. */
  readonly start: Float64Array;
  /** The published starts, in their published order. */
  readonly starts: readonly Float64Array[];
  /** The roots that are known (of a homotopy, at t = 0). There may be others, and the list may be empty. */
  readonly roots: readonly Float64Array[];
}

/** A test problem for `solve`. */
export interface SystemProblem extends ProblemPoints {
  readonly kind: 'system';
  readonly system: System;
  /** The equations as `parseSystem` reads them, for the problems that are written that way. */
  readonly text?: readonly string[];
}

/** A test problem for `track`, from t = 1 to 0. */
export interface HomotopyProblem extends ProblemPoints {
  readonly kind: 'homotopy';
  readonly homotopy: Homotopy;
}

/** A problem as the registry lists it. */
export interface ProblemEntry {
  readonly id: string;
  readonly kind: 'system' | 'homotopy';
  /** What it is, in one line. */
  readonly summary: string;
  /** Where it was published. */
  readonly source: string;
  /** The options that it takes, with their default values. It has no `n` if its size is fixed. */
  readonly defaults: ProblemOptions;
}

/** An entry with the means to build it. `create` gets every option in `defaults`, and checks their values. */
export interface Recipe extends ProblemEntry {
  create(options: Required<ProblemOptions>): SystemProblem | HomotopyProblem;
}
