export { diagram, traceDiagram } from './branches/diagram.js';
export type { Branch, Diagram, DiagramEvent, DiagramOptions } from './branches/diagram-types.js';
export { switchBranch } from './branches/switch-branch.js';
export { createTracker, type Tracker, type TrackerRunOptions } from './entry/create-tracker.js';
export { track, trackPath } from './entry/track.js';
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
export { type FlowOptions, flow } from './flow/flow.js';
export { finalResult, runningCost, specialPoints, steps } from './operators.js';
export type { Detectable, PathCondition, TextCondition, TrackOptions } from './options.js';
