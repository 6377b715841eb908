import { checkOptions, numberBetween, positiveNumber } from '../core/arguments.js';
import type { StepAttempt, StepController, StepDefaults, StepPolicy } from './controller.js';

/** Aiming at half the tolerable error leaves room for the next step to be harder. */
const TARGET_ERROR: number = 0.5;
/** A corrector may work this many times harder than is normal before the step stops growing. */
const TOLERATED_EFFORT: number = 1.5;

/** Options of {@link adaptiveStep}. Each defaults to what suits the job. */
export interface AdaptiveStepOptions {
  /** The first size tried. */
  readonly initial?: number;
  /** Below this size a rejected step is not tried again. */
  readonly min?: number;
  /** The largest size. */
  readonly max?: number;
  /** The most that a step grows over the one before. */
  readonly growth?: number;
}

/**
 * Sizes each step from the last one's error and from the corrector's effort. The default.
 * @example
 * trackPath(H, x0, { step: adaptiveStep({ max: 0.05 }) });
 */
export function adaptiveStep(options: AdaptiveStepOptions = {}): StepController {
  checkOptions('adaptiveStep', options, ['initial', 'min', 'max', 'growth']);
  const { initial, min, max, growth } = options;
  for (const [name, value] of Object.entries(options)) if (value !== undefined) positiveNumber(name, value);
  if (growth !== undefined) numberBetween('growth', growth, 1, Infinity);
  if (min !== undefined) numberBetween('min', min, 0, max ?? Infinity);
  if (initial !== undefined) numberBetween('initial', initial, min ?? 0, max ?? Infinity);
  return Object.freeze({
    name: 'adaptiveStep',
    adaptive: true,
    start: (defaults: StepDefaults): StepPolicy =>
      new AdaptivePolicy(
        initial ?? defaults.initial,
        min ?? Math.min(defaults.min, max ?? Infinity),
        max ?? Math.max(defaults.max, initial ?? 0, min ?? 0),
        growth ?? defaults.growth,
      ),
  });
}

class AdaptivePolicy implements StepPolicy {
  private rejections: number = 0;

  constructor(
    private size: number,
    readonly min: number,
    private readonly max: number,
    private readonly growth: number,
  ) {}

  propose(): number {
    return Math.max(Math.min(this.size, this.max), this.min);
  }

  review({ size, failed, error, order, effort }: Readonly<StepAttempt>): boolean {
    const ideal = (TARGET_ERROR / error) ** (1 / order);
    if (failed || !(error <= 1)) {
      // Each rejection in a row cuts deeper (Nielsen, 1999), so that a size that is far too large costs few tries.
      this.rejections++;
      const cut = 0.5 ** Math.min(this.rejections, 3);
      this.size = size * (failed || !(ideal < cut) ? cut : Math.max(ideal, 0.1));
      return false;
    }
    const growth = this.rejections > 0 ? Math.min(this.growth, 1.5) : this.growth;
    this.rejections = 0;
    this.size = size * Math.min(ideal, growth, Math.max(TOLERATED_EFFORT / effort, 0.5));
    return true;
  }
}
