export { hermite } from './hermite.js';
export type { PathHistory, Predictor, PredictorRun } from './predictor.js';
export { rungeKutta } from './runge-kutta.js';
export { secant } from './secant.js';
export { tangent } from './tangent.js';
export { zeroOrder } from './zero-order.js';
