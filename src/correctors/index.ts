export { automatic } from './automatic/automatic.js';
export type { Corrector, CorrectorProblem, CorrectorRun, Effort, Iterate, Proposal } from './corrector.js';
export { type ColumnBlockDescentOptions, columnBlockDescent } from './descent/column-block-descent.js';
export { conjugateGradient } from './descent/conjugate-gradient.js';
export type { DescentOptions } from './descent/descent-run.js';
export { type GradientDescentOptions, gradientDescent } from './descent/gradient-descent.js';
export { interpolativeDescent } from './descent/interpolative-descent.js';
export { type ScbnOptions, scbn } from './descent/scbn.js';
export { southwell } from './descent/southwell.js';
export { steepestDescent } from './descent/steepest-descent.js';
export {
  type StochasticGradientDescentOptions,
  stochasticGradientDescent,
} from './descent/stochastic-gradient-descent.js';
export { synge } from './descent/synge.js';
export { type TangentDescentOptions, tangentDescent } from './descent/tangent-descent.js';
export { type GradientFlowOptions, gradientFlow } from './flow/gradient-flow.js';
export { type LevenbergMarquardtOptions, levenbergMarquardt } from './flow/levenberg-marquardt.js';
export type { FlowHessian } from './flow/theta-scheme.js';
export { type GaussNewtonOptions, gaussNewton } from './newton/gauss-newton.js';
export { type NewtonOptions, newton } from './newton/newton.js';
export { type NewtonKrylovOptions, newtonKrylov } from './newton/newton-krylov.js';
export type { Preconditioner } from './newton/preconditioner.js';
export { type BroydenOptions, broyden } from './secant/broyden.js';
export type { SolveResult, Status } from './status.js';
