// Writes three reports and one chart: npx tsx examples/report.ts [FOLDER]
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { broyden, compare, diagram, gradientDescent, newton, parseHomotopy, parseSystem, solveAll } from 'homotrack';
import { haoCyclic } from 'homotrack/problems';
import { comparisonReport, pathCharts, pathReport, rootsReport } from 'homotrack/report';

const folder = process.argv[2] ?? mkdtempSync(join(tmpdir(), 'homotrack-reports-'));
mkdirSync(folder, { recursive: true });

function save(name: string, text: string): void {
  writeFileSync(join(folder, name), text);
  console.log(join(folder, name));
}

// What three correctors cost along one path.
const { homotopy, start } = haoCyclic(64, { spread: 0.1 });
const correctors = { Newton: newton(), Broyden: broyden(), GD: gradientDescent() };
save('costs.html', comparisonReport(compare(homotopy, start, { correctors }), { title: 'Hao, uneven, n = 64' }));

// A pitchfork whose branches turn back, as a page and as one SVG.
const H = parseHomotopy('r*x + x^3 - x^5', { parameter: 'r' });
const options = { from: -0.5, bounds: [-0.5, 0.5], stability: true } as const;
const pitchfork = diagram(H, [0], options);
save('pitchfork.html', pathReport(pitchfork, { problem: H, options }));
save('pitchfork.svg', pathCharts(pitchfork, { problem: H })[0].svg);

// The fifth roots of unity, and a double root.
const F = parseSystem('(z^5 - 1)*(z + 0.5)^2');
save('roots.html', rootsReport(solveAll(F), { problem: F }));
