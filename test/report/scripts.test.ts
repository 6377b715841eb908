import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { readChart } from './read-chart.js';

it('runs the example', () => {
  const folder = mkdtempSync(join(tmpdir(), 'reports-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  execFileSync(process.execPath, ['--import', 'tsx', 'examples/report.ts', folder]);
  expect(readdirSync(folder).sort()).toEqual(['costs.html', 'pitchfork.html', 'pitchfork.svg', 'roots.html']);
});

it("has the reactor's special points in the README's picture", () => {
  // Steady states have v = 14u/3 and Da = u·exp(−v)/(1 − u). Folds are at 14u(1 − u) = 3, and the trace of the
  // Jacobian, 14u − 3 − 1/(1 − u), vanishes at 14u² − 17u + 4 = 0, where the larger root is the Hopf point.
  const state = (u: number) => [(u * Math.exp((-14 * u) / 3)) / (1 - u), (14 * u) / 3].map((v) => expect.closeTo(v, 3));
  const { markers } = readChart(readFileSync('docs/images/reactor.svg', 'utf8'));
  const places = [0.5 - Math.sqrt(1 / 28), 0.5 + Math.sqrt(1 / 28), (17 + Math.sqrt(65)) / 28];
  expect(markers.map(({ at }) => at)).toEqual(places.map(state));
});
