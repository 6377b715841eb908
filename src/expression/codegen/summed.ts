import { positionOf, type SparsePattern } from '../../linalg/pattern.js';
import { mergeRows } from '../graph/pattern.js';
import { pickInto } from '../lists.js';
import type { Tape } from '../tape.js';
import type { CompiledEquations, CompiledHessian } from '../types.js';

/** out ← the entries of `parts`, each added to its place in `targets`. */
function addUp(parts: Float64Array, targets: Int32Array, out: Float64Array, length: number): void {
  out.fill(0, 0, length);
  for (let k = 0; k < parts.length; k++) out[targets[k]] += parts[k];
}

/** The position in `pattern` of each entry of `parts`. */
function positionsIn(
  pattern: SparsePattern,
  { rows, rowStart, columnIndex }: SparsePattern,
  owners: Int32Array,
): Int32Array {
  const positions = new Int32Array(columnIndex.length);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) positions[k] = positionOf(pattern, owners[i], columnIndex[k]);
  }
  return positions;
}

/** Equations from code in which each term of their long sums is a row of its own. */
export function summed(code: CompiledEquations, tape: Tape): CompiledEquations {
  const { equations } = tape;
  const owners = tape.owners();
  const pattern = mergeRows(code.pattern, owners, equations);
  const positions = positionsIn(pattern, code.pattern, owners);
  const column = new Float64Array(owners.length);
  const entries = new Float64Array(positions.length);
  const termsOf = new Map(tape.terms.map((terms) => [owners[terms.first], terms]));
  const chosen = new Int32Array(owners.length);
  return {
    pattern,
    get residualFlops(): number {
      return code.residualFlops + owners.length - equations;
    },
    get jacobianFlops(): number {
      return code.jacobianFlops + positions.length - pattern.columnIndex.length;
    },
    residual(x, t, p, out): void {
      code.residual(x, t, p, column);
      addUp(column, owners, out, equations);
    },
    jacobian(x, t, p, values): void {
      code.jacobian(x, t, p, entries);
      addUp(entries, positions, values, pattern.columnIndex.length);
    },
    dt(x, t, p, out): void {
      code.dt(x, t, p, column);
      addUp(column, owners, out, equations);
    },
    dp(x, t, p, direction, out): void {
      code.dp(x, t, p, direction, column);
      addUp(column, owners, out, equations);
    },
    rows(x, t, p, rows, count, out, values): void {
      const { rowStart } = code.pattern;
      for (let r = 0; r < count; r++) {
        const row = rows[r];
        const terms = termsOf.get(row);
        let parts = 0;
        chosen[parts++] = row;
        if (terms) for (let i = terms.first; i < terms.end; i++) chosen[parts++] = i;
        code.rows(x, t, p, chosen, parts, column, entries);
        out[row] = 0;
        values.fill(0, pattern.rowStart[row], pattern.rowStart[row + 1]);
        for (let c = 0; c < parts; c++) {
          out[row] += column[chosen[c]];
          for (let k = rowStart[chosen[c]]; k < rowStart[chosen[c] + 1]; k++) values[positions[k]] += entries[k];
        }
      }
    },
    hessian(): CompiledHessian {
      const second = code.hessian();
      return {
        pattern: second.pattern,
        evaluate: (x, t, p, weights, values) => second.evaluate(x, t, p, pickInto(column, weights, owners), values),
      };
    },
  };
}
