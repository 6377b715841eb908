import type { Matrix } from 'ml-matrix';
import { finiteNumber, wrongArgument } from '../core/arguments.js';
import type { ParsedEquations } from '../expression/types.js';
import type { Box } from './domain.js';
import { jacobianMatrix } from './jacobian-matrix.js';
import type { Model } from './model.js';
import { type Point, readPoint } from './names.js';
import { ParameterSet, type ParameterValues } from './parameters.js';

/**
 * Equations before their parameters have values. Everything costly (parsing, compiling, the pattern) is shared by
 * all the models that `bind` makes.
 * @internal
 */
export interface Family {
  readonly variableCount: number;
  readonly equationCount: number;
  readonly names?: readonly string[];
  /** Whether the order of the unknowns is an accident of where they first appear in a text. */
  readonly orderAccidental?: boolean;
  readonly text?: ParsedEquations;
  /** The text as it was given, for a report to quote. */
  readonly source?: string | readonly string[];
  /** A new box of the bounds that the text states, which may depend on the parameters. */
  domain?(parameters: ParameterSet): Box | undefined;
  /** The text read again, if these values change a parameter that sets one of its sizes. */
  readonly resized?: (parameters: ParameterSet) => Family | undefined;
  /** Where a path starts unless it is told, if not at 1. */
  readonly from?: number;
  /** Only parsed equations have one, so that a program of callbacks is bundled without the parser. */
  readonly condition?: ConditionCompiler;
  /** The model reads `parameters` at each evaluation. */
  bind(parameters: ParameterSet): Model;
}

/**
 * Compiles one more equation in the names of H, to a function that reads `parameters` at each call.
 * @internal
 */
export type ConditionCompiler = (
  equation: string,
  H: Homotopy,
  parameters: ParameterSet,
) => (x: Float64Array, t: number) => number;

/** What systems and homotopies have in common. */
export abstract class Problem {
  /** @internal */
  readonly family: Family;
  /** @internal */
  readonly parameterSet: ParameterSet;
  private boundModel: Model | undefined;
  private names: readonly string[] | undefined;

  /** @internal */
  constructor(family: Family, parameters: ParameterSet = new ParameterSet()) {
    this.family = family;
    this.parameterSet = parameters;
    Object.freeze(parameters.named);
  }

  /** The names of the unknowns, in the order of x: x1, x2, … if none were given. */
  get variables(): readonly string[] {
    this.names ??= Object.freeze(
      Array.from({ length: this.variableCount }, (_, j) => this.family.names?.[j] ?? `x${j + 1}`),
    );
    return this.names;
  }

  /** The number of unknowns. */
  get variableCount(): number {
    return this.family.variableCount;
  }

  /** The number of equations. */
  get equationCount(): number {
    return this.family.equationCount;
  }

  /** The named parameters and their values. */
  get parameters(): ParameterValues {
    return this.parameterSet.named;
  }

  /** @internal */
  get model(): Model {
    this.boundModel ??= this.family.bind(this.parameterSet);
    return this.boundModel;
  }

  /** @internal */
  statedDomain(): Box | undefined {
    return this.family.domain?.(this.parameterSet);
  }

  /** @internal */
  protected residualAt(x: Point, t: number): Float64Array {
    const out = new Float64Array(this.equationCount);
    this.model.residual(readPoint('x', x, this), finiteNumber('t', t), out);
    return out;
  }

  /** @internal */
  protected jacobianAt(x: Point, t: number): Matrix {
    return jacobianMatrix(this.model, readPoint('x', x, this), t, this.residualAt(x, t));
  }
}

/** Equations F(x) = 0, made by `system` or `parseSystem`. Immutable. */
export class System extends Problem {
  /** @internal */
  get text(): ParsedEquations | undefined {
    return this.family.text;
  }

  /** @internal */
  get parameterValues(): Float64Array {
    return this.parameterSet.values;
  }

  /** The same equations with some parameters changed. Nothing is compiled again, unless one sets a size. */
  withParameters(changes: ParameterValues): System {
    const parameters = this.parameterSet.changed('withParameters', changes);
    return new System(this.family.resized?.(parameters) ?? this.family, parameters);
  }

  /** F(x) */
  evaluate(x: Point): Float64Array {
    return this.residualAt(x, 0);
  }

  /** The Jacobian at x, as a dense ml-matrix `Matrix`. */
  jacobian(x: Point): Matrix {
    return this.jacobianAt(x, 0);
  }
}

/** Equations H(x, t) = 0, made by `homotopy`, `parseHomotopy` or a homotopy constructor. Immutable. */
export class Homotopy extends Problem {
  /** The name of t. */
  readonly parameter: string;

  /** @internal */
  constructor(family: Family, parameters?: ParameterSet, parameter: string = 't') {
    super(family, parameters);
    this.parameter = parameter;
  }

  /** The same equations with some parameters changed. Nothing is compiled again, unless one sets a size. */
  withParameters(changes: ParameterValues): Homotopy {
    const parameters = this.parameterSet.changed('withParameters', changes);
    return new Homotopy(this.family.resized?.(parameters) ?? this.family, parameters, this.parameter);
  }

  /** H(x, t) */
  evaluate(x: Point, t: number): Float64Array {
    return this.residualAt(x, t);
  }

  /** ∂H/∂x at (x, t), as a dense ml-matrix `Matrix`. */
  jacobian(x: Point, t: number): Matrix {
    return this.jacobianAt(x, t);
  }
}

/** @internal */
export function checkSystem(name: string, value: unknown): asserts value is System {
  if (value instanceof Homotopy)
    throw new TypeError(`${name} must be a system, but is a homotopy. Follow it with track.`);
  if (!(value instanceof System)) throw wrongArgument(name, 'made by system or parseSystem', value);
}

/** @internal */
export function checkHomotopy(name: string, value: unknown): asserts value is Homotopy {
  if (value instanceof System) {
    throw new TypeError(
      `${name} must be a homotopy, but is a system. Use parseHomotopy or parameterHomotopy, or solve it.`,
    );
  }
  if (!(value instanceof Homotopy)) throw wrongArgument(name, 'made by homotopy or parseHomotopy', value);
}
