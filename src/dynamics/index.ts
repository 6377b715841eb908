export { cycles, traceCycles } from './cycles/cycles.js';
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
