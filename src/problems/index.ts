export { haoCyclic } from './hao-cyclic.js';
export { type ProblemOf, problem, problems } from './registry.js';
export type { HomotopyProblem, ProblemEntry, ProblemOptions, ProblemPoints, SystemProblem } from './types.js';
