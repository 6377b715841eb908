// Some rows or columns of a Jacobian on their own, as only the block correctors ask for them.
import { transposeOf } from '../linalg/pattern.js';
import type { HomotopyDefinition } from './definitions.js';
import type { PartialEvaluation } from './equations.js';
import type { Evaluator } from './evaluator.js';
import type { ValueWriter } from './jacobian-writer.js';
import type { Model } from './model.js';
import type { ParameterValues } from './parameters.js';

type Shape = Pick<Model, 'variables' | 'pattern'>;

function firstOf(list: Int32Array, count: number): Int32Array {
  return count === list.length ? list : list.subarray(0, count);
}

function clearRow({ variables, pattern }: Shape, row: number, values: Float64Array): void {
  if (pattern) for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) values[k] = 0;
  else values.fill(0, row * variables, (row + 1) * variables);
}

function clearColumns({ variables, pattern }: Shape, list: Int32Array, values: Float64Array): void {
  if (!pattern) {
    for (let start = 0; start < values.length; start += variables) {
      for (let c = 0; c < list.length; c++) values[start + list[c]] = 0;
    }
    return;
  }
  const { rowStart, source } = transposeOf(pattern);
  for (const column of list) for (let k = rowStart[column]; k < rowStart[column + 1]; k++) values[source[k]] = 0;
}

/** The part of a model that comes from a user's `rows` and `columns`. */
export function callbackLines(
  { rows, columns }: HomotopyDefinition,
  shape: Shape,
  writer: ValueWriter,
  p: ParameterValues,
): Pick<Model, 'takesSink' | 'rows' | 'columns'> {
  return {
    takesSink: true,
    rows:
      rows &&
      ((x, t, list, count, out, values, sink): void => {
        writer.open(values);
        if (!sink) for (let r = 0; r < count; r++) clearRow(shape, list[r], values);
        rows(x, t, firstOf(list, count), out, sink ?? writer, p);
      }),
    columns:
      columns &&
      ((x, t, list, count, values, sink): void => {
        const chosen = firstOf(list, count);
        writer.open(values);
        if (!sink) clearColumns(shape, chosen, values);
        columns(x, t, chosen, sink ?? writer, p);
      }),
  };
}

/** A model's rows and columns at the t of `place`, each counted as its share of a whole evaluation. */
export function countedLines(evaluator: Evaluator, place: { readonly t: number }): PartialEvaluation {
  const { model, cost } = evaluator;
  return {
    takesSink: model.takesSink,
    rows:
      model.rows &&
      ((x, rows, count, out, values, sink): void => {
        const fraction = count / model.equations;
        evaluator.charge(fraction * (model.residualFlops + model.jacobianFlops));
        cost.residuals += fraction;
        cost.jacobians += fraction;
        model.rows?.(x, place.t, rows, count, out, values, sink);
      }),
    columns:
      model.columns &&
      ((x, columns, count, values, sink): void => {
        const fraction = count / model.variables;
        evaluator.charge(fraction * model.jacobianFlops);
        cost.jacobians += fraction;
        model.columns?.(x, place.t, columns, count, values, sink);
      }),
  };
}
