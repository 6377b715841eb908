export { type ComparedRun, type ComparedStep, type CompareOptions, type Comparison, compare } from './compare.js';
export { formatComparison } from './format-comparison.js';
