import { patternFromRows, positionOf, type SparsePattern } from '../linalg/pattern.js';
import type { Model } from './model.js';

/** One side of a blend, evaluated in its own order of unknowns and added into the blend's storage. */
class Part {
  readonly residual: Float64Array;
  private readonly x: Float64Array;
  private values: Float64Array | undefined;
  private places: Int32Array | undefined;

  /** `order[j]` is the blend's unknown that this part calls j. */
  constructor(
    readonly model: Model,
    private readonly order: Int32Array | undefined,
  ) {
    this.residual = new Float64Array(model.equations);
    this.x = new Float64Array(order ? model.variables : 0);
  }

  columnsOf(row: number): number[] {
    const { rowStart, columnIndex } = this.model.pattern as SparsePattern;
    return Array.from(columnIndex.subarray(rowStart[row], rowStart[row + 1]), (j) => this.order?.[j] ?? j);
  }

  evaluate(x: Float64Array): void {
    this.model.residual(this.ordered(x), 0, this.residual);
  }

  evaluateJacobian(x: Float64Array): void {
    this.model.jacobian?.(this.ordered(x), 0, this.storage());
  }

  evaluateRows(x: Float64Array, rows: Int32Array, count: number): void {
    this.model.rows?.(this.ordered(x), 0, rows, count, this.residual, this.storage());
  }

  /** Adds weight × this part's row to the same row of a Jacobian stored in `pattern`. */
  addRow(row: number, weight: number, pattern: SparsePattern | undefined, out: Float64Array): void {
    if (weight === 0) return;
    this.places ??= this.placesIn(pattern);
    const values = this.storage();
    for (let k = rowStartOf(this.model, row); k < rowStartOf(this.model, row + 1); k++) {
      out[this.places[k]] += weight * values[k];
    }
  }

  private placesIn(pattern: SparsePattern | undefined): Int32Array {
    const { model } = this;
    const places = new Int32Array(rowStartOf(model, model.equations));
    for (let i = 0; i < model.equations; i++) {
      for (let k = rowStartOf(model, i); k < rowStartOf(model, i + 1); k++) {
        const own = model.pattern ? model.pattern.columnIndex[k] : k % model.variables;
        const column = this.order?.[own] ?? own;
        places[k] = pattern ? positionOf(pattern, i, column) : i * model.variables + column;
      }
    }
    return places;
  }

  private storage(): Float64Array {
    this.values ??= new Float64Array(rowStartOf(this.model, this.model.equations));
    return this.values;
  }

  private ordered(x: Float64Array): Float64Array {
    if (!this.order) return x;
    for (let j = 0; j < x.length; j++) this.x[j] = x[this.order[j]];
    return this.x;
  }
}

function rowStartOf({ pattern, variables }: Pick<Model, 'pattern' | 'variables'>, row: number): number {
  return pattern ? pattern.rowStart[row] : row * variables;
}

/** t·a + (1 − t)·b. At either end the other side is left out, so that it need not be defined there. */
function mix(t: number, a: number, b: number): number {
  if (t === 0) return b;
  return t === 1 ? a : t * a + (1 - t) * b;
}

type Product = (x: Float64Array, t: number, v: Float64Array, out: Float64Array) => void;

function mixProducts(start: Product | undefined, target: Product | undefined, length: number): Product | undefined {
  if (!start || !target) return undefined;
  const other = new Float64Array(length);
  return (x, t, v, out): void => {
    start(x, 0, v, other);
    target(x, 0, v, out);
    for (let i = 0; i < length; i++) out[i] = mix(t, other[i], out[i]);
  };
}

/** The model of t·start + (1 − t)·target. `startOrder[j]` is the target's unknown that the start calls j. */
export function blend(start: Model, target: Model, startOrder?: Int32Array): Model {
  const { variables, equations } = target;
  const from = new Part(start, startOrder);
  const to = new Part(target, undefined);
  const unionRow = (_: unknown, i: number): number[] => from.columnsOf(i).concat(to.columnsOf(i));
  const pattern =
    start.pattern && target.pattern && patternFromRows(Array.from({ length: equations }, unionRow), variables);
  const shape: Pick<Model, 'variables' | 'equations' | 'pattern'> = { variables, equations, pattern };

  function mixRow(row: number, t: number, values: Float64Array): void {
    for (let k = rowStartOf(shape, row); k < rowStartOf(shape, row + 1); k++) values[k] = 0;
    from.addRow(row, t, pattern, values);
    to.addRow(row, 1 - t, pattern, values);
  }
  function jacobian(x: Float64Array, t: number, values: Float64Array): void {
    from.evaluateJacobian(x);
    to.evaluateJacobian(x);
    for (let i = 0; i < equations; i++) mixRow(i, t, values);
  }
  const rows: Model['rows'] = (x, t, list, count, out, values): void => {
    from.evaluateRows(x, list, count);
    to.evaluateRows(x, list, count);
    for (let r = 0; r < count; r++) {
      out[list[r]] = mix(t, from.residual[list[r]], to.residual[list[r]]);
      mixRow(list[r], t, values);
    }
  };
  return {
    ...shape,
    residualFlops: start.residualFlops + target.residualFlops + 3 * equations,
    jacobianFlops: start.jacobianFlops + target.jacobianFlops + 3 * rowStartOf(shape, equations),
    residual(x: Float64Array, t: number, out: Float64Array): void {
      from.evaluate(x);
      to.evaluate(x);
      for (let i = 0; i < equations; i++) out[i] = mix(t, from.residual[i], to.residual[i]);
    },
    dtEvaluates: true,
    dt(x: Float64Array, _t: number, out: Float64Array): void {
      from.evaluate(x);
      to.evaluate(x);
      for (let i = 0; i < equations; i++) out[i] = from.residual[i] - to.residual[i];
    },
    jacobian: start.jacobian && target.jacobian && jacobian,
    rows: start.rows && target.rows && rows,
    jvp: startOrder ? undefined : mixProducts(start.jvp, target.jvp, equations),
    vjp: startOrder ? undefined : mixProducts(start.vjp, target.vjp, variables),
  };
}
