export { createTracker, type Tracker, type TrackerRunOptions } from './create-tracker.js';
export { diagram, traceDiagram } from './diagram.js';
export type { Branch, Diagram, DiagramEvent, DiagramOptions } from './diagram-types.js';
export type {
  Checkpoint,
  EndEvent,
  IterationEvent,
  PathEvent,
  PathResult,
  PathSample,
  PathStart,
  PointEvent,
  RejectEvent,
  RejectReason,
  SampleEvent,
  SpecialPoint,
  StartEvent,
  StepEvent,
} from './events.js';
export { type FlowOptions, flow } from './flow.js';
export { finalResult, runningCost, specialPoints, steps } from './operators.js';
export type { Detectable, PathCondition, TrackOptions } from './options.js';
export { switchBranch } from './switch-branch.js';
export { track, trackPath } from './track.js';
