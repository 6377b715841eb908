export { type ClassifyPointOptions, classifyPoint, type PointKind } from './classify-point.js';
export { type SolveOptions, solve } from './solve.js';
