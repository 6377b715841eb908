import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dynamicsCharts } from '../../src/report/index.js';
import { parse, rowsOf } from '../report/read-chart.js';
import { file, json, run } from './run.js';

// r′ = r·(a + b·r² − r⁴), θ′ = 1: cycles of period 2π fold at a = −b²/4, and the Hopf point at a = 0 degenerates at b = 0.
const BAUTIN = "par a=-1,b=1\nr=x^2+y^2\ng=a+b*r-r^2\nx'=g*x-y\ny'=x+g*y\n@ parmin=-1, parmax=.5\ndone\n";
const track = () => `track ${file('model.ode', BAUTIN)} -p a`;
const CUBIC = "track -e 'a + b*x = x^3' -p a --set b=3 --start x=-3,a=-18 --bounds -18,18";

test('--cycles and --curves list and draw the whole picture', async () => {
  const report = file('out.html');
  const { code, stdout } = await run(`${track()} --diagram --cycles --curves b=-1,2 --digits 6 --report ${report}`);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^fold +0 +-0\.25 +6\.28319 +-0\.707107 +0\.707107$/m);
  expect(stdout).toMatch(/^generalized-hopf +0 \(hopf\) +0 +0 +0 +0 +1$/m);
  const page = parse(readFileSync(report, 'utf8'));
  const figures = [...page.querySelectorAll('figure')];
  expect(figures.map(({ id }) => id)).toEqual(['curves', 'path-0', 'period', 'orbits', 'waves']);
  expect(figures[0].textContent).toMatch(/supercritical Hopf.*subcritical Hopf.*generalized Hopf/s);
  expect(figures[1].textContent).toMatch(/stable cycles.*unstable cycles.*fold of cycles: a = −0.25/s);
  expect(rowsOf(page, 'Special points of cycles')).toHaveLength(1);
}, 20000);

test('CSV has the extremes of each orbit, and JSON can be drawn again', async () => {
  const rows = (await run(`${track()} --cycles --at 0.25 --csv`)).stdout.trim().split('\n');
  expect(rows[0]).toBe('family,branch,type,a,x,y,unstable,frequency,period,min x,max x,min y,max y');
  const cells = rows.find((row) => row.startsWith('cycles,0,sample')).split(',');
  const radius = Math.sqrt((1 + Math.SQRT2) / 2);
  expect(cells.slice(8, 11).map(Number)).toEqual([2 * Math.PI, -radius, radius].map((v) => expect.closeTo(v, 5)));
  const saved = await json(`${track()} --cycles`);
  expect([saved.version, saved.cycles[0].criticality]).toEqual([1, 'subcritical']);
  expect(saved.cycles[0].path[1]).not.toHaveProperty('series');
  expect(dynamicsCharts(saved, { plot: 0 }).map(({ id }) => id)).toEqual(['path-0', 'period']);
}, 20000);

test('two folds of one curve give it once, and NDJSON marks its events', async () => {
  const events = (await run(`${CUBIC} --curves b=-1,4 --ndjson`)).stdout.trim().split('\n').map(JSON.parse);
  const { points, curves } = events.at(-1).result;
  expect([points.length, curves.length]).toEqual([2, 1]);
  expect(events.filter(({ type, curve }) => type === 'point' && curve === 0)).toMatchObject([
    { point: { kind: 'cusp' } },
  ]);
  expect(dynamicsCharts(curves)[0].title).toBe('Folds in a and b');
});

test.each([
  ['--curves b', /--curves needs a constant and its range/],
  ['--curves c=0,1', /--curves must name a constant .* The constants are: b/],
  ['--curves b=0,1', /b = 3, which is outside/],
  ['--max-doublings 1', /needs --cycles/],
  ['--cycles', /number of unknowns given to --cycles/],
])('%s is refused', async (flags, message) => {
  expect(await run(`${CUBIC} ${flags}`)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('--cycles needs no bounds: it takes a range round the Hopf point', async () => {
  const model = file('plain.ode', BAUTIN.replace(/@.*\n/, ''));
  const { code, stdout, stderr } = await run(`track ${model} -p a --diagram --cycles --digits 6`);
  expect([code, stderr]).toEqual([0, expect.stringContaining('takes -1.25,0.25')]);
  expect(stdout).toMatch(/^fold +0 +-0\.25 /m);
});
