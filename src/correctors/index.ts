export type { Corrector, CorrectorProblem, CorrectorRun, Effort, Iterate, Proposal } from './corrector.js';
export { gradientDescent } from './gradient-descent.js';
export { type GradientFlowOptions, gradientFlow } from './gradient-flow.js';
export { type LevenbergMarquardtOptions, levenbergMarquardt } from './levenberg-marquardt.js';
export { newton } from './newton.js';
export type { SolveResult, Status } from './status.js';
export { type StochasticGradientDescentOptions, stochasticGradientDescent } from './stochastic-gradient-descent.js';
export type { FlowHessian } from './theta-scheme.js';
