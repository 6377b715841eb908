export type { SolveAllOptions } from './arguments.js';
export { type ParameterSolver, type ParameterSolverOptions, parameterSolver } from './parameter-solver.js';
export type {
  AllRootsResult,
  ComplexPoint,
  PathAccount,
  PathFailure,
  PolynomialRoot,
  RootEvent,
  RootPathEvent,
  RootPlanEvent,
} from './result.js';
export { solveAll, streamRoots } from './solve-all.js';
