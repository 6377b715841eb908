import type { StoredJacobian } from '../../linalg/linearization.js';
import type { Unknowns } from '../../systems/names.js';
import type { SolveState } from './termination.js';

/**
 * A sentence that says which equation ended a solve as `non-finite`; empty if none did. A solve along a path gives
 * the `jacobian` of the user's own equations, and says `where` it began.
 */
export function nonFiniteCause(
  state: SolveState,
  unknowns: Unknowns | undefined,
  where: string = 'at the start',
  jacobian: StoredJacobian | undefined = state.equations.stored,
): string {
  if (!unknowns) return '';
  return (
    nameNonFiniteValue(state.residual, where) ||
    nameNonFiniteSlope(jacobian, unknowns) ||
    nameNonFiniteValue(state.nextResidual, 'a step further on')
  );
}

/** A sentence that names the first equation whose value is not finite, counting from 1. Empty if there is none. */
function nameNonFiniteValue(residual: Float64Array, where: string): string {
  const row = residual.findIndex((value) => !Number.isFinite(value));
  return row < 0 ? '' : `Equation ${row + 1} gives ${residual[row]} ${where}.`;
}

/** The same for a derivative. */
function nameNonFiniteSlope(jacobian: StoredJacobian | undefined, unknowns: Unknowns): string {
  const entry = jacobian?.values.findIndex((value) => !Number.isFinite(value)) ?? -1;
  if (!jacobian || entry < 0) return '';
  const { pattern, columns, values } = jacobian;
  const row = pattern ? pattern.rowStart.findIndex((first) => first > entry) - 1 : Math.floor(entry / columns);
  const name = unknowns.variables[pattern ? pattern.columnIndex[entry] : entry % columns];
  return `The derivative of equation ${row + 1} with respect to ${name} is ${values[entry]}.`;
}
