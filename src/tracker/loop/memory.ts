import { isBuiltIn } from '../../core/built-in.js';
import type { Cost } from '../../linalg/cost.js';
import { LONG_VECTOR, openArena } from '../../linalg/kernels/arena.js';
import type { Model } from '../../systems/model.js';
import type { Settings } from '../settings.js';

/** Room for all that a path keeps, by parameter and by arclength: so many vectors, and so many Jacobians. */
const VECTORS: number = 100;
const MATRICES: number = 5;

/** Gives a run an arena if passes over vectors matter to it: if it follows a user's large, sparse homotopy. */
export function provideArena(model: Model, { source, corrector, predictor }: Settings, run: Cost): void {
  const { variables, equations, pattern } = model;
  if (variables < LONG_VECTOR || !pattern || source?.variableCount !== variables) return;
  // A user's method may keep a vector, or take its buffer for the vector's own.
  if (!isBuiltIn(corrector) || !isBuiltIn(predictor)) return;
  // Callbacks get copies of an arena's vectors, which those for products and for blocks are called too often to afford.
  if (!source.family.text && (model.jvp || model.vjp || model.rows || model.columns)) return;
  const longest = Math.max(variables, equations) + 1;
  openArena(run, VECTORS * longest + MATRICES * pattern.columnIndex.length, longest);
}
