// Recomputes the published tables and writes docs/reproduction.md. Fails if a figure differs for no known reason.
import { writeFileSync } from 'node:fs';
import { tableSection, writePage } from './markdown.js';
import { profile } from './profile.js';
import { publishedTables } from './published.js';
import { failuresOf, type Table } from './table.js';
import { timingSection } from './timing.js';

const DOCS: URL = new URL('../../docs/', import.meta.url);
const CHART: string = 'performance-profile.svg';

const SOURCES: string = `## Sources

- W. Hao, *A gradient descent method for solving a system of nonlinear equations*, Applied Mathematics Letters 112 (2021) 106739.
- N. Jiang, W. Bao, L. Xing and W. Li, *A stochastic column-block gradient descent method for solving nonlinear systems of equations*, arXiv:2507.13855 (2025).
- A. D. Booth, *An application of the method of steepest descents to the solution of systems of non-linear simultaneous equations* (1949).
- S. Etter, *Simultaneous nonlinear equations*, MA3227 Numerical Analysis II, lecture 13 (2020).
- N. Andrei, *Gradient flow algorithm for systems of nonlinear equations* (undated; 2004 or later).`;

function opening(tables: readonly Table[]): string {
  const cells = tables.flatMap(({ rows }) => rows.flatMap((row) => row.cells));
  const equal = cells.filter(({ reason }) => reason === undefined).length;
  const unexplained = cells.filter(({ holds }) => !holds).length;
  return `# The published tables, recomputed

\`npm run reproduce\` writes this page in a few minutes, and fails if a figure differs from the expected one in any way that is not noted here.

Each cell reads **printed / ours**. Figures are iteration counts unless a table says otherwise, and – means no convergence. Of ${cells.length} cells, ${equal} are equal, ${cells.length - equal - unexplained} differ as noted under their table, and ${unexplained} differ otherwise.`;
}

function timed<Result>(name: string, work: () => Result): Result {
  const began = performance.now();
  const result = work();
  console.log(`${name}: ${((performance.now() - began) / 1000).toFixed(1)} s`);
  return result;
}

// First, while the compiler has seen no other problem: the times are then those that a user's program would get.
const timing: string = timed('Hao, table 5', timingSection);
const tables: Table[] = [];
for (const table of publishedTables('full')) {
  console.log(`${table.title}: ${failuresOf(table).length === 0 ? 'holds' : 'DIFFERS'}`);
  tables.push(table);
}
const { section, chart } = timed('Performance profile', () => profile(CHART));
const sections: string[] = tables.map(tableSection);
sections.splice(tables.findLastIndex(({ title }) => title.startsWith('Hao')) + 1, 0, timing);
writeFileSync(new URL(CHART, DOCS), chart);
writePage(new URL('reproduction.md', DOCS), `${[opening(tables), ...sections, section, SOURCES].join('\n\n')}\n`);

const failures: string[] = tables.flatMap(failuresOf);
for (const failure of failures) console.error(failure);
console.log(`Wrote docs/reproduction.md, with ${failures.length} unexplained differences.`);
process.exitCode = failures.length > 0 ? 1 : 0;
