export * from './compare/index.js';
export * from './control/index.js';
export * from './correctors/index.js';
export type { Cost } from './linalg/cost.js';
export type { Linearization, LinearOperator } from './linalg/linearization.js';
export * from './predictors/index.js';
export * from './solvers/index.js';
export * from './systems/index.js';
export * from './tracker/index.js';
