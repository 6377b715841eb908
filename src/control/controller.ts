/** How an attempted step went. The object is reused: read it, do not keep it. */
export interface StepAttempt {
  /** The size that was tried. It may be less than was proposed, to land on an end or to retry. */
  size: number;
  /** The attempt gave nothing usable. It is rejected whatever the verdict, and the next is shorter. */
  failed: boolean;
  /** The attempt's error as a share of what is tolerable: above 1 is too much. */
  error: number;
  /** The error grows as size to this power. */
  order: number;
  /** The corrector's iterations as a multiple of what is normal for it; 0 if there was no corrector. */
  effort: number;
}

/** Sizes that suit the job at hand, for a controller that has no wishes of its own. */
export interface StepDefaults {
  readonly initial: number;
  /** Below this size a rejected step is not tried again. */
  readonly min: number;
  readonly max: number;
  /** The most that a step should grow over the one before. */
  readonly growth: number;
}

/** A controller's state in one run. */
export interface StepPolicy {
  /** Replaces the default `min`. */
  readonly min?: number;
  /** The size to try next, at a point where ‖F‖ is `residual`. */
  propose(residual: number): number;
  /** Hears how the attempt went, and returns whether to accept it. */
  review(attempt: Readonly<StepAttempt>): boolean;
}

/** A rule for step sizes: the tracker's Δt or arclength, or the gradient flow's h. Immutable and reusable. */
export interface StepController {
  readonly name: string;
  /** Whether the policy reads `error`. If not, the work of estimating it is saved. */
  readonly adaptive: boolean;
  start(defaults: StepDefaults): StepPolicy;
}
