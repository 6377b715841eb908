export { type ClassifyPointOptions, classifyPoint, type PointKind } from './classify-point.js';
export { leastSquares } from './least-squares.js';
export type { SolveOptions, Stage, StagedResult } from './options.js';
export { solve } from './solve.js';
