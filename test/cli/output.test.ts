import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Printer } from '../../src/cli/output/printer.js';
import { parse } from '../report/read-chart.js';
import { file, json, run } from './run.js';

const COMPARE = `compare -e 'x^2 + y = 7 - 5t; x + y^2 = 11 - 9t' -s 1`;

test('compare takes -c, ends with a verdict, and has no twins by default', async () => {
  expect((await run(`${COMPARE} -c newton -c gd`)).stdout).toMatch(/\nnewton took the fewest flops, and gd .*\n$/);
  const { code, runs } = await json(COMPARE);
  expect(code).toBe(0);
  expect(new Set(runs.map(({ result }) => result.cost.flops)).size).toBe(runs.length);
});

test('compare sweeps tolerances and sizes, and solves the same steps', async () => {
  const same = await json(`${COMPARE} -c newton,gd --same-steps`);
  expect(same.runs[1].steps.map(({ t }) => t)).toEqual(same.runs[0].steps.map(({ t }) => t));
  const { stdout } = await run(`${COMPARE} -c newton --tolerances 1e-3,1e-9 --csv`);
  expect(stdout).toMatch(/^tolerance,error,corrector,.*\n0.001,.*\n1e-9,.*\n$/);
  const sized = await json('compare --problem hao-cyclic:spread=0.1 -c newton --sizes 4,8');
  expect(sized.comparisons.map(({ runs }) => runs[0].result.x.length)).toEqual([4, 8]);
});

test.each([
  [`${COMPARE} --sizes 4,8`, /depends on a constant n|\bn\b.*not/],
  ['compare --problem hao-cyclic:n=4 --sizes 4,8', /Leave n= out/],
  [`${COMPARE} --tolerances 1,-1`, /--tolerances must be greater than 0/],
  [`compare -e 'x = t' -s 1 --timing-budget -1`, /--timing-budget must be/],
])('%s is refused', async (line, message) => {
  expect(await run(line)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test.each(['--steps 100', '--steps=100'])('%s points to --max-steps', async (flag) => {
  await expect(run(`track -e 'x = t' -s 1 ${flag}`)).rejects.toThrow(/--max-steps 100/);
});

test.each([
  ['--bounds 2,6 --diagram', 2],
  ['--bounds 2,6', 2],
  ['--bounds 2,6 --to 3', 6],
  ['--bounds -6,-2 --diagram', -6],
])('with %s and no --from, the path starts on a bound', async (flags, from) => {
  const { code, stderr } = await run(`track -e 'x = t' -s 1 ${flags}`);
  expect([code, stderr]).toEqual([0, `There is no --from, so t starts at ${from}.\n`]);
});

test('tables do not print rounding noise, and JSON keeps it', async () => {
  const line = `track -e 'x^2 = t' -s 1 --to -1`;
  expect((await run(`${line} --by arclength --bounds -1,1 --detect fold`)).stdout).toMatch(/^fold +0 +0$/m);
  const sine = `track -e 'x = sin(pi*t)' -s 1 --from 0.5 --to 1`;
  expect((await run(sine)).stdout).toMatch(/^x +0$/m);
  expect((await json(sine)).x[0] / Math.sin(Math.PI)).toBeCloseTo(1, 3);
});

test.each([
  [`track -e 'x = t; y = 2t' -s 1`, 2],
  [`roots -e 'z^3 = 1'`, 1],
])('--report out.svg writes the charts as one SVG: %s', async (line, charts) => {
  const path = file('out.svg');
  await run(`${line} --report ${path}`);
  const svg = readFileSync(path, 'utf8');
  expect(svg).toMatch(/^<svg xmlns=[^>]* width="720"/);
  expect(svg.match(/role="img"/g)).toHaveLength(charts);
});

test("a report quotes the command's equations, constants and options", async () => {
  const path = file('out.html');
  await run(`track -e 'x = a*t' --set a=2 -s 2 --stability --report ${path}`);
  const about = [...parse(readFileSync(path, 'utf8')).querySelectorAll('.about dd')].map((part) => part.textContent);
  expect(about.slice(0, 3)).toEqual(['x = a*t', 'a = 2', '--set a=2--start 2--stability']);
});

test.each([
  [{ quiet: true }, 'stdout'],
  [{ csv: true, quiet: true }, 'stderr'],
])('warnings are shown with %j', async (flags, where) => {
  const seen = { stdout: '', stderr: '' };
  const to = (stream) => (text) => {
    seen[stream] += text;
  };
  const result = { warnings: [{ kind: 'conserved', message: 'S + I is conserved.' }] };
  const printer = new Printer(flags, { write: to('stdout'), note: to('stderr'), settle() {} });
  await printer.print({ verdict: 'success', result, text: () => [] });
  expect(seen[where]).toContain('warning: S + I is conserved.');
});

test('a message places an asymptote at 0, and a small bound where it is', async () => {
  expect((await json(`track -e 'x*t = 1' -s 1`)).message).toContain('near t = 0.');
  expect((await json(`track -e 'x = t' -s 1 --bounds 1e-12,1`)).message).toContain('at t = 1e-12.');
});
