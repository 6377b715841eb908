export { comparisonCharts, comparisonReport } from './comparison/report.js';
export { type DynamicsResult, dynamicsCharts, dynamicsReport } from './dynamics/report.js';
export type { ChartOptions, ReportOptions } from './options.js';
export type { Chart } from './page/page.js';
export { pathCharts, pathReport } from './path/report.js';
export { rootsCharts, rootsReport } from './roots/report.js';
