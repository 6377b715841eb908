export { bifurcationCurve, traceBifurcationCurve } from './curves/entry/bifurcation-curve.js';
export type {
  CodimensionTwo,
  CurveCondition,
  CurveEnd,
  CurveEnding,
  CurveEvent,
  CurveOptions,
  CurvePoint,
  CurveResult,
  CurveSample,
  CurveStart,
} from './curves/types.js';
export { cycles, traceCycles } from './cycles/entry/cycles.js';
export type {
  CycleCheckpoint,
  CycleCondition,
  CycleEnding,
  CycleEvent,
  CycleOptions,
  CyclePoint,
  CycleResult,
  CycleStart,
  HopfPoint,
  Multiplier,
  Orbit,
  OrbitExtent,
  Trajectory,
} from './cycles/types.js';
export { cycleDiagram, traceCycleDiagram } from './diagram/cycle-diagram.js';
export type { CycleBranch, CycleDiagram, CycleDiagramEvent, CycleDiagramOptions } from './diagram/types.js';
