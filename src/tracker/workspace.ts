import { checkRun } from '../core/arguments.js';
import type { Signal } from '../core/pacer.js';
import { jacobianUseOf } from '../correctors/corrector.js';
import { type Cost, zeroCost } from '../linalg/cost.js';
import type { PredictorRun } from '../predictors/predictor.js';
import type { JacobianUse } from '../systems/equations.js';
import { Evaluator } from '../systems/evaluator.js';
import type { Model } from '../systems/model.js';
import { ArclengthFrame } from './frames/arclength-frame.js';
import type { Frame } from './frames/frame.js';
import { ParameterFrame } from './frames/parameter-frame.js';
import { History } from './history.js';
import { Guard } from './inspection/guard.js';
import { Ruler } from './scale/ruler.js';
import type { Settings } from './settings.js';

/** The memory that tracking needs, kept from one run to the next. What a run does not use is never allocated. */
export class Workspace {
  readonly cost: Cost = zeroCost();
  readonly evaluator: Evaluator;
  readonly options: { use: JacobianUse; signal: Signal | undefined };
  readonly resolution: { scale: number; stride: number } = { scale: 1, stride: Infinity };
  readonly history: History;
  readonly predictor: PredictorRun;
  readonly byParameter: ParameterFrame;
  /** Whether the solutions form a curve. If they form a surface, there is no one path to keep to. */
  readonly curve: boolean;
  private lazyRuler: Ruler | undefined = undefined;
  private lazyArclength: ArclengthFrame | undefined = undefined;
  private parameterGuard: Guard | undefined = undefined;
  private arclengthGuard: Guard | undefined = undefined;

  constructor(
    model: Model,
    readonly settings: Settings,
  ) {
    this.options = { use: jacobianUseOf(settings.corrector), signal: undefined };
    this.evaluator = new Evaluator(model, this.cost, this.options);
    this.history = new History(model.variables, model.equations);
    this.predictor = settings.predictor.start(model.variables + 1);
    checkRun('predictor', this.predictor, 'predict');
    this.byParameter = new ParameterFrame(this.evaluator, settings, this.resolution);
    this.curve = model.equations >= model.variables;
  }

  get ruler(): Ruler {
    this.lazyRuler ??= new Ruler(this.evaluator.variables, this.evaluator.complex);
    return this.lazyRuler;
  }

  get byArclength(): ArclengthFrame {
    this.lazyArclength ??= new ArclengthFrame(this.evaluator, this.settings, this.ruler, this.resolution);
    return this.lazyArclength;
  }

  guardOf(frame: Frame): Guard {
    if (frame === this.byParameter) {
      this.parameterGuard ??= new Guard(frame, this.ruler);
      return this.parameterGuard;
    }
    this.arclengthGuard ??= new Guard(frame, this.ruler);
    return this.arclengthGuard;
  }

  reset(): void {
    this.byParameter.reset();
    this.lazyArclength?.reset();
    this.history.hasLast = false;
    this.history.frame = this.byParameter;
  }
}
