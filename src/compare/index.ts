export {
  type ComparedRun,
  type ComparedStep,
  type CompareOptions,
  type Comparison,
  type ComparisonEvent,
  compare,
  streamComparison,
} from './compare.js';
export { formatComparison } from './format-comparison.js';
