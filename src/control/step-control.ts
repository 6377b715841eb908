import { checkMethod, checkRun, wrongReturn } from '../core/arguments.js';
import type { StepAttempt, StepController, StepDefaults, StepPolicy } from './controller.js';
import { fixedStep } from './fixed-step.js';

/** Absorbs the rounding in a sum of equal steps. */
const SLACK: number = 1 + 1e-6;

/** Reads a `step` option. */
export function readStep(step: number | StepController): StepController {
  if (typeof step === 'number') return fixedStep(step);
  checkMethod('step', step, '0.1 or adaptiveStep()');
  return step;
}

/**
 * The step-control core: it proposes a size, hears how the attempt went, and accepts or rejects. The policy
 * chooses the sizes; the core sees to what must hold under any policy. A retry is at most half as long, so retries
 * end; an end is landed on exactly; and a fixed step that had to be split is completed before the next begins.
 */
export class StepControl {
  readonly adaptive: boolean;
  /** Whether the latest proposal takes up all the room that was left. */
  lands: boolean = false;
  /** Whether the latest rejection leaves nothing shorter to try. */
  exhausted: boolean = false;
  private readonly policy: StepPolicy;
  private readonly min: number;
  private readonly attempt: StepAttempt = { size: 0, failed: false, error: 0, order: 1, effort: 0 };
  private ceiling: number = Infinity;
  private owed: number = 0;

  constructor(controller: StepController, defaults: StepDefaults) {
    this.adaptive = controller.adaptive;
    this.policy = controller.start(defaults);
    checkRun('step controller', this.policy, 'propose', 'review');
    this.min = this.policy.min ?? defaults.min;
  }

  /** The size to try, given ‖F‖ here, the distance left to the end, and any limit of the caller's own. */
  propose(residual: number, room: number = Infinity, limit: number = Infinity): number {
    const wanted = this.owed > 0 ? this.owed : this.policy.propose(residual);
    if (!(wanted > 0)) throw wrongReturn("The step controller's propose", 'a size greater than 0', wanted);
    if (!this.adaptive) this.owed = Math.min(wanted, room);
    const size = Math.min(wanted, this.ceiling, limit);
    this.lands = room <= size * SLACK;
    this.attempt.size = this.lands ? room : size;
    return this.attempt.size;
  }

  /** Reports a usable attempt. Returns whether it is accepted. */
  review(error: number, order: number, effort: number = 0): boolean {
    return this.decide(false, error, order, effort);
  }

  /** Reports an attempt that gave nothing usable. */
  fail(): void {
    this.decide(true, Infinity, 1, 0);
  }

  private decide(failed: boolean, error: number, order: number, effort: number): boolean {
    const { attempt } = this;
    attempt.failed = failed;
    attempt.error = error;
    attempt.order = order;
    attempt.effort = effort;
    const verdict = this.policy.review(attempt);
    // Silence may stand for a refusal of a bad attempt, but would shrink a good one without end.
    if (verdict === undefined && error <= 1)
      throw wrongReturn("The step controller's review", 'true or false', verdict);
    const accepted = verdict && !failed;
    if (accepted) {
      this.owed = this.owed > attempt.size * SLACK ? this.owed - attempt.size : 0;
      this.ceiling = this.owed > 0 ? 2 * attempt.size : Infinity;
    } else this.ceiling = Math.max(attempt.size / 2, this.min);
    this.exhausted = !accepted && attempt.size <= this.min * SLACK;
    return accepted;
  }
}
