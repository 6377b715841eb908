import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { HELP } from '../../src/cli/help.js';
import { katsura, squareRoots } from '../batch/jobs.js';
import { file, json, run } from './run.js';

const near = (...values) => values.map((value) => expect.closeTo(value, 8));
const lines = ({ stdout }) => stdout.trimEnd().split('\n');
const CIRCLE = `-e 'x^2 + y^2 = 25; y = x + 1'`;
const CUBIC = `-e 'x^3 - x = p' -p p --start x=-2,p=-6 --to 6`;
const FOLD = 2 / Math.sqrt(27);

describe('solve', () => {
  test("prints the library's fields as JSON, with the names and a version", async () => {
    expect(await json(`solve ${file('f.txt', 'x^2 + y^2 = 25\ny = x + 1\n')} --start y=5,x=2`)).toMatchObject({
      code: 0,
      version: 1,
      ok: true,
      status: 'converged',
      message: expect.any(String),
      variables: ['x', 'y'],
      x: near(3, 4),
      residual: expect.closeTo(0, 8),
      cost: { iterations: expect.any(Number) },
    });
  });

  test.each(['-5,-2', '-5', `'[-5, -2]'`, `'-5 -2'`, 'x=−5 -s y=-2', 'x=-sqrt(25),*=-pi'])(
    'starts at %s',
    async (start) => {
      expect((await json(`solve ${CIRCLE} --start ${start}`)).x).toEqual(near(-4, -3));
    },
  );

  test('takes a start from a file, and names with commas in them', async () => {
    const start = file('start.txt', '\ufeffu[1,2] = -1 # a guess\r\nx1 = 1\r\n');
    expect((await json(`solve -e 'u[1,2]^2 = 4' -e 'x₁^2 = 9' --start @${start}`)).x).toEqual(near(-2, 3));
  });

  test('lets the start settle a doubtful name', async () => {
    expect((await json(`solve -e 'x = 1; y = 2; xy = 7' -s x=0,y=0,xy=0`)).x).toEqual(near(1, 2, 7));
    expect((await json(`solve -e 'e^x = 8; x = 3' -s e=1.9,x=3`)).x).toEqual(near(2, 3));
  });

  test('fails with 1, and does not call its last point a value', async () => {
    const { code, stdout } = await run(`solve -e 'x^2 + 1' -s 1 --budget 0`);
    expect([code, stdout]).toEqual([1, expect.stringMatching(/last point.*minimum: .*--least-squares/s)]);
    const fit = await json(`solve -e 'a = 1; a = 2; a = 6' -s 0 --least-squares`);
    expect(fit).toMatchObject({ code: 0, status: 'minimum', x: near(3) });
  });

  test('keeps NaN and infinity recognisable', async () => {
    expect((await json(`solve -e 'sqrt(x) = 1' -s -1 -c newton`)).residual).toBe('NaN');
    expect((await json(`solve -e 'exp(x) = 1' -s 1000 -c newton`)).residual).toBe('Infinity');
  });
});

describe('track', () => {
  test('advises in its own options, and locates folds by arclength', async () => {
    const stuck = await run(`track ${CUBIC}`);
    expect([stuck.code, stuck.stdout]).toEqual([1, expect.stringMatching(/at p = 0.3849.*--by arclength/)]);
    const { code, x, points } = await json(`track ${CUBIC} --by arclength --detect fold`);
    expect([code, x, points.map(({ t }) => t)]).toEqual([0, near(2), near(FOLD, -FOLD)]);
  });

  test('streams events whose costs add up', async () => {
    const events = lines(await run(`track -e 'x^2 = 4 - 3t' -s 1 --step 1/4 --ndjson`)).map((line) => JSON.parse(line));
    expect(events.map(({ type }) => type).join()).toBe('start,step,step,step,step,end');
    expect(events[0]).toMatchObject({ version: 1, variables: ['x'], parameter: 't', x: [1] });
    expect(events.reduce((sum, { cost }) => sum + cost.residuals, 0)).toBe(events[5].result.cost.residuals);
  });

  test('writes CSV with negative numbers as numbers, and no formulas', async () => {
    const rows = lines(await run(`track -e 'x = -2t' -s -2 --at 1:-0.1:0.7 --stop-at '-x = 1' --csv`));
    const cells = rows.map((row) => row.split(','));
    expect(cells[0]).toEqual(['type', 't', 'x', 'residual', 'name']);
    expect(cells.slice(1, 5).map((row) => row[1])).toEqual(['1', '0.9', '0.8', '0.7']);
    expect(cells.slice(1).map((row) => Number(row[2]))).toEqual(near(-2, -1.8, -1.6, -1.4, -1));
    expect([cells[5][0], cells[5][4]]).toEqual(['crossing', "'-x = 1"]);
  });

  test.each(['--json', '--ndjson'])('resumes from %s in the same direction, with its parameters', async (format) => {
    const equation = `-e 'x^3 - a*x = p'`;
    const first = await run(
      `track ${equation} --set a=1 -p p -s x=-2,p=-6 --to 6 --by arclength --stop-at x ${format}`,
    );
    const resumed = await json(`track ${equation} --resume ${file('saved.json', first.stdout)} --detect fold`);
    expect(resumed).toMatchObject({ code: 0, t: 6, x: near(2), points: [{ t: near(-FOLD)[0] }] });
  });

  test('moves a constant on from the value at which solve found a root', async () => {
    const { stdout } = await run(`solve -e 'x^2 = a*b' --set a=4,b=4 -s 1 --json`);
    const { x } = await json(`track -e 'x^2 = a*b' -p a --resume ${file('s.json', stdout)} --to 9`);
    expect(x).toEqual(near(6));
  });

  test('names the values of --at that it misses, and keeps its columns apart from the unknowns', async () => {
    const { stdout, stderr } = await run(`track -e 'type = t' -s 1 --at 0,25 --csv`);
    expect(stdout.split('\n')[0]).toBe('(type),t,type,residual');
    expect(stderr).toMatch(/does not reach t = 25,/);
  });

  test('refuses a saved result of other equations or another version', async () => {
    const { stdout } = await run(`track -e 'x = t' -s 1 --json`);
    const resume = async (equation, text) => (await run(`track -e ${equation} --resume ${file('s', text)}`)).stderr;
    expect(await resume('y=t', stdout)).toMatch(/has the unknowns x, but the equations have y/);
    expect(await resume('x=t', stdout.replace('"version": 1', '"version": 2'))).toMatch(/has version 2/);
    expect(await resume('x=t', stdout.slice(0, 40))).toMatch(/not valid JSON/);
  });

  test('counts a lap or a bound as success only if there was no end to reach', async () => {
    const lap = `track -e 'x^2 + t^2 = 1' -s x=1,t=0 --by arclength --to`;
    expect(await json(`${lap} inf`)).toMatchObject({ code: 0, status: 'closed-loop' });
    expect(await json(`${lap} 2`)).toMatchObject({ code: 1, status: 'closed-loop' });
  });

  test("follows Newton's homotopy for a system, and says so", async () => {
    expect((await run(`track -e 'atan(x) = 1' -s 9`)).stderr).toMatch(/Newton's homotopy/);
    expect((await json(`track -e 'atan(x) = 1' -s 9`)).x).toEqual(near(Math.tan(1)));
  });

  test('traces a diagram', async () => {
    const { branches, points } = await json(`track -e 'x^3 = t*x' -s 0 --from -1 --bounds -1,1 --diagram`);
    expect([branches.length, points.map(({ kind }) => kind)]).toEqual([2, ['branch']]);
  });
});

describe('roots, compare and batch', () => {
  test('roots leaves a root on a strict bound out of the domain', async () => {
    const marks = async (bound) =>
      (await json(`roots -e 'x^3 = x' --domain '${bound}'`)).solutions.map((root) => root.inDomain);
    expect(await marks('x>0')).toEqual([false, false, true]);
    expect(await marks('x>=0')).toEqual([false, true, true]);
  });

  test('roots lists each root once', async () => {
    const line = `roots -e '(z^2 + r^2)*(z - 1)^2' --set r=2`;
    expect(lines(await run(`${line} --digits 6`)).slice(2, 5)).toEqual([
      expect.stringMatching(/real, multiplicity 2 +1$/),
      expect.stringMatching(/complex +-2i$/),
      expect.stringMatching(/complex +2i$/),
    ]);
    expect((await json(`${line} --real`)).solutions).toMatchObject([{ re: near(1), im: [0], multiplicity: 2 }]);
    const types = lines(await run(`roots -e 'z^2 = 4' --ndjson`)).map((event) => JSON.parse(event).type);
    expect(types).toEqual(['plan', 'path', 'path', 'end']);
    expect((await json('roots --problem himmelblau')).solutions).toHaveLength(4);
  });

  test('compare tells options from correctors, and fails if any does', async () => {
    const line = `compare -e 'x^2 = 4 - 3t' -s 1 --step 0.5 --correctors newton,sgd:batch=1,seed=2,block`;
    const labels = ['newton', 'sgd:batch=1,seed=2', 'block'];
    expect(await json(line)).toMatchObject({
      code: 0,
      runs: labels.map((label) => ({ label, result: { x: near(2) } })),
    });
    expect(lines(await run(`${line} --csv --steps`))).toHaveLength(1 + 3 * 2);
    expect(await json(`${line},gd:step=1e-9 --max-iterations 20`)).toMatchObject({ code: 1, status: 'incomplete' });
  });

  test('batch runs a job file', async () => {
    const rows = lines(await run(`batch ${file('job.json', JSON.stringify(squareRoots(4)))} --threads 1 --csv`));
    expect(rows[0]).toBe('path,status,a,start(x),t,x,residual,steps');
    expect(rows.slice(1).map((row) => Number(row.split(',')[5]) ** 2)).toEqual(near(1, 2, 3, 4));
  });
});

test.each([
  ['solve --problem jiang-tridiagonal -c gd', /^corrector: 5 iterations/, ({ cost }) => cost.iterations === 5],
  [`track -e 'x = t' -s 1 --step 0.1`, /step 5$/, ({ x }) => Math.abs(x[0] - 0.5) < 1e-9],
  [`compare -e 'x = t' -s 1 --step 0.1 --corrector newton,gd`, /^gd/, ({ runs }) => runs[0].result.ok],
  [`roots -e '${katsura(3).join(';')}' --threads 1`, /^3 of 8/, ({ solutions }) => solutions.length === 3],
])('Ctrl-C prints what was reached: %s', async (line, when, check) => {
  const result = await json(line, ({ text }) => when.test(text));
  expect(result).toMatchObject({ code: 130, ok: false, status: 'cancelled' });
  expect(result).toSatisfy(check);
});

test.each([`track ${CUBIC} --by arclength`, `roots -e 'z^3 = 1'`, `compare -e 'x = t' -s 1`])(
  'writes a report, and prints the result even if it cannot: %s',
  async (line) => {
    const path = file('out.html');
    expect((await run(`${line} --report ${path}`)).code).toBe(0);
    expect(readFileSync(path, 'utf8')).toMatch(/^<!doctype html>.*<svg/is);
    const { code, stdout, stderr } = await run(`${line} --json --report ${path}/below.html`);
    expect([code, JSON.parse(stdout).ok]).toEqual([2, true]);
    expect(stderr).toMatch(/Cannot write the report to .*: not a directory/);
  },
);

test.each([
  [`solve ${CIRCLE} -s x=1`, /no value for y/],
  [`solve ${CIRCLE} -s x=1,y=2,z=3`, /"z", which is not an unknown/],
  [`solve ${CIRCLE} -s x=1,5,y=2`, /"x=1,5" has a decimal comma/],
  [`solve ${CIRCLE} -s x=1,x=2`, /x twice/],
  [`solve ${CIRCLE} -s 1,2,3`, /3 values, but there are 2 unknowns/],
  [`solve ${CIRCLE} -s x=,y=2`, /--start x needs a number/],
  [`solve ${CIRCLE} -s 1e999`, /finite/],
  [`solve ${CIRCLE} -s 1 --tolerance 0,1`, /decimal point/],
  [`solve ${CIRCLE} -s 1 --max-iterations 1.5`, /--max-iterations must be a whole number/],
  [`solve ${CIRCLE} -s 1 --digits 30`, /--digits/],
  [`solve ${CIRCLE} -s 1 -c newten`, /no corrector called "newten"/],
  [`solve ${CIRCLE} --variables x`, /Unknown name "y".*--variables or --set/],
  [`solve -e 'x*y + xy = 1; x = y' -s x=1,y=1`, /"xy" is ambiguous/],
  [`solve -e 'x = 1; 2024' -s x=1`, /holds only numbers/],
  [`solve -e 'a*x = 1'`, /Give a start/],
  ['solve --problem hao-cyclic:n=4', /is a homotopy/],
  ['solve --problem nothing', /homotrack list problems/],
  [`track -e 'x = t'`, /Give a start/],
  [`track -e 'x = p' -s x=1,p=1`, /do not hold t.*--parameter/],
  [`track -e 'x = t' -s 1 --set t=1`, /moves along the path/],
  [`track -e 'x = t' -s 1 --detect folds`, /--detect must be one of/],
  [`track -e 'x = t' -s 1 --bounds 2,1`, /--bounds must be/],
  [`track -e 'x = t' -s 1 --at 0:-1:5`, /FIRST:STEP:LAST/],
  [`track -e 'x = t' -s 1 --event q`, /In --event.*Unknown name "q"/],
  [`track -e 'x = t' -s 1 --diagram`, /needs --bounds/],
  [`roots -e 'sin(x) = 0'`, /polynomial/],
  [`roots -e 'x^9 = 1' --max-paths 3`, /Raise --max-paths/],
  ['list things', /What to list/],
])('bad input exits 2 and names the cause: %s', async (line, message) => {
  expect(await run(line)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

const manual = readFileSync(new URL('../../docs/command.md', import.meta.url), 'utf8');
const examples = [...Object.values(HELP), manual]
  .flatMap((page) => page.replace(/\\\n/g, '').match(/(?<=^ *homotrack ).*/gm))
  .filter((line) => !/\.txt|\.ode|\.json|redis/.test(line));

test.each(examples)('the example works: %s', async (line) => {
  expect(await run(line)).toMatchObject({ code: 0, stderr: '' });
});
