export * from './control/index.js';
export * from './correctors/index.js';
export type { Cost } from './linalg/cost.js';
export type { Linearization, LinearOperator } from './linalg/linearization.js';
export * from './solvers/index.js';
export * from './systems/index.js';
