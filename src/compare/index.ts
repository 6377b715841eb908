export { compare, streamComparison } from './compare.js';
export { formatComparison } from './format-comparison.js';
export {
  type CompareSizesOptions,
  type CompareTolerancesOptions,
  compareSizes,
  compareTolerances,
  type SizedProblem,
} from './sweep.js';
export type {
  ComparedRun,
  ComparedStep,
  CompareOptions,
  Comparison,
  ComparisonEvent,
  ComparisonSweep,
  SweptComparison,
  SweptRun,
  Timing,
} from './types.js';
