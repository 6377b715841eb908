import { addCost, type Cost, zeroCost } from '../linalg/cost.js';
import type { PathEvent } from '../tracker/events.js';
import type { ComparedStep } from './types.js';

/** A history keeps every iteration at first, and later ones at least this many times further on. */
const THINNING: number = 1.03;

/** Folds one path's events into its steps. */
export class StepCollector {
  readonly steps: ComparedStep[] = [];
  private cost: Cost = zeroCost();
  private rejections: ComparedStep['rejections'] = [];
  private convergence: ComparedStep['convergence'] = [];

  hear(event: PathEvent): void {
    if (event.type === 'iteration') {
      if (event.index === 0) this.convergence = [];
      const { convergence } = this;
      const { length } = convergence;
      if (length > 1 && convergence[length - 1].index < THINNING * convergence[length - 2].index) convergence.pop();
      convergence.push({ index: event.index, residual: event.residual });
      return;
    }
    addCost(this.cost, event.cost);
    if (event.type === 'reject') this.rejections.push({ t: event.t, dt: event.dt, reason: event.reason });
    if (event.type === 'end' && this.steps.length > 0) addCost(this.steps[this.steps.length - 1].cost, this.cost);
    if (event.type !== 'step') return;
    const { index, t, dt, residual, corrector } = event;
    this.steps.push({
      index,
      t,
      dt,
      residual,
      ...(corrector !== undefined && { corrector }),
      cost: this.cost,
      rejections: this.rejections,
      convergence: this.convergence,
    });
    this.cost = zeroCost();
    this.rejections = [];
    this.convergence = [];
  }
}
