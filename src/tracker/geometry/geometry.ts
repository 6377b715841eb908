import { Pacer } from '../../core/pacer.js';
import { jacobianUseOf } from '../../correctors/corrector.js';
import { type Cost, zeroCost } from '../../linalg/cost.js';
import type { JacobianUse } from '../../systems/equations.js';
import { Evaluator } from '../../systems/evaluator.js';
import type { Model } from '../../systems/model.js';
import type { Settings } from '../settings.js';
import { NaturalParameter } from './natural.js';
import type { Parametrization, ParametrizationContext } from './parametrization.js';
import type { PathPoint } from './path-point.js';
import { PseudoArclength } from './pseudo-arclength.js';
import { WeightedNorm } from './weighted-norm.js';

/** A rule for the sizes in the weighted norm. */
export interface Scaling {
  /** Sizes the unknowns at a first point, whose tangent has been solved for if it is `regular`. Says what it lies on. */
  start(geometry: Geometry, point: PathPoint, regular: boolean): 'regular' | 'fold' | 'singular';
  /** Takes in a later point, whose Jacobian is at hand if `linearized` is given. Returns whether x grew. */
  update(geometry: Geometry, point: PathPoint, linearized?: Parametrization): boolean;
  /** Hears that even very short steps fail. */
  refine?(geometry: Geometry): void;
}

/** A model's solution curve, with its two parametrizations and its norm. What a run does not use is never allocated. */
export class Geometry implements ParametrizationContext {
  readonly evaluator: Evaluator;
  readonly natural: NaturalParameter;
  /** Whether the solutions form a curve. If they form a surface, there is no one path to keep to. */
  readonly curve: boolean;
  readonly resolution: { scale: number; stride: number } = { scale: 1, stride: Infinity };
  pacer: Pacer = new Pacer();
  /** x as the user gave it, which tells the size of an unknown that correction has taken to 0. */
  given!: Float64Array;
  /** Whether the norm has been set up. Fixed steps with no tangents may never need it. */
  measured: boolean = false;
  private readonly evaluation: { use: JacobianUse; signal?: Pacer };
  private lazyMetric: WeightedNorm | undefined = undefined;
  private lazyArclength: PseudoArclength | undefined = undefined;

  constructor(
    model: Model,
    readonly settings: Settings,
    readonly scaling: Scaling,
    cost: Cost = zeroCost(),
  ) {
    this.evaluation = { use: jacobianUseOf(settings.corrector), signal: undefined };
    this.evaluator = new Evaluator(model, cost, this.evaluation);
    this.natural = new NaturalParameter(this);
    this.curve = model.equations >= model.variables;
  }

  get metric(): WeightedNorm {
    this.lazyMetric ??= new WeightedNorm(this.evaluator.variables, this.evaluator.cost);
    return this.lazyMetric;
  }

  get arclength(): PseudoArclength {
    this.lazyArclength ??= new PseudoArclength(this, this.metric);
    return this.lazyArclength;
  }

  /** Begins a run that is independent of the last. `span` is a notable change in t, with the sign of its first move. */
  begin(given: Float64Array, span: number, pacer: Pacer): void {
    this.given = given;
    this.pacer = this.evaluation.signal = pacer;
    this.measured = false;
    this.resolution.scale = Math.abs(span);
    this.resolution.stride = Infinity;
    this.natural.reset(span);
    this.lazyArclength?.reset();
  }

  /** Sets up the norm, and the tangent at a point that has none. Returns whether the path leaves at right angles to t. */
  measure(point: PathPoint): boolean {
    const { natural } = this;
    this.measured = true;
    this.metric.reset(Math.abs(natural.span));
    const place = this.scaling.start(this, point, point.tangentKind === 'exact' || natural.findTangent(point));
    if (place === 'singular') natural.guessTangent(point, natural.handedness);
    return place === 'fold';
  }

  /** Takes the norm that a checkpoint holds. */
  restore(scale: Float64Array): void {
    this.measured = true;
    this.metric.restore(scale);
  }

  /** Changes the size of t in the norm. */
  rescaleT(range: number): void {
    this.metric.range = range;
    this.resolution.scale = Math.min(range, Math.abs(this.natural.span));
  }
}
