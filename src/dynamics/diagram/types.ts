import type { Cost } from '../../linalg/cost.js';
import type { Diagram, DiagramEvent, DiagramOptions } from '../../tracker/branches/diagram-types.js';
import type { CycleEvent, CycleResult } from '../cycles/types.js';

/** Options of {@link cycleDiagram}. `detect`, `stability` and `events` concern the equilibria, and the rest both. */
export interface CycleDiagramOptions extends DiagramOptions {
  /** How many period doublings in a row to follow. A cascade has no end. Default 1. */
  readonly maxDoublings?: number;
}

/** One branch of periodic orbits in a diagram. */
export interface CycleBranch extends CycleResult {
  /** Counts from 0, in the order of discovery. */
  readonly index: number;
  /** The kind of point that it starts from. */
  readonly origin: 'hopf' | 'period-doubling' | 'branch';
  /** The index of the branch of cycles which has that point. A Hopf point has none. */
  readonly parent?: number;
}

/** A diagram of equilibria, with the periodic orbits that are connected to it. `ok`, `warnings` and `cost` cover both. */
export interface CycleDiagram extends Diagram {
  readonly version: 1;
  readonly cycles: CycleBranch[];
}

/** The equilibria's events; then those of each branch of cycles, marked with its index, and that branch; then the end. */
export type CycleDiagramEvent =
  | Exclude<DiagramEvent, { readonly type: 'end' }>
  | (Exclude<CycleEvent, { readonly type: 'end' }> & { readonly cycle: number })
  | { readonly type: 'cycles'; readonly cycles: CycleBranch; readonly cost: Cost }
  | { readonly type: 'end'; readonly result: CycleDiagram; readonly cost: Cost };
