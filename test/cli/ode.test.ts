import { expect, test } from 'vitest';
import { file, json, run } from './run.js';

// The Brusselator rests at (a, b/a), and has a Hopf point at b = 1 + a².
const model = () => file('model.ODE', "par a=2,b=1\nu'=a-(b+1)*u+u^2*v\nv'=b*u-u^2*v\ninit u=2,v=.5\ndone\n");
const near = (...values) => values.map((value) => expect.closeTo(value, 7));

test('solve and roots take the parameters of an .ode file, and --set changes them', async () => {
  expect((await json(`solve ${model()}`)).x).toEqual(near(2, 0.5));
  expect((await json(`solve ${model()} --set b=3 --variables v,u`)).x).toEqual(near(1.5, 2));
  expect((await json(`roots ${model()} --set a=4`)).solutions[0].re).toEqual(near(4, 0.25));
});

test('the start is the file’s, but for what --start gives', async () => {
  const path = file('two.ode', "x'=x^2-1\ny'=y^2-4\ninit x=-3,y=-3\n");
  for (const [start, ...x] of [
    ['', -1, -2],
    ['-s y=3', -1, 2],
    ['-s 3', 1, 2],
    ['-s y=-1,*=1', 1, -2],
  ]) {
    expect((await json(`solve ${path} ${start}`)).x).toEqual(near(...x));
  }
});

test('track sets out from the value of a par, and resumes', async () => {
  const path = model();
  const first = await json(`track ${path} --parameter b --to 3 --at 0.5,1.5`);
  expect(first.samples.map(({ t }) => t)).toEqual([1.5]);
  const saved = file('saved.json', JSON.stringify(first));
  const { points } = await json(`track ${path} --resume ${saved} --to 8 --detect hopf`);
  expect(points.map(({ t }) => t)).toEqual(near(5));
});

test.each([
  [() => `solve ${model()} --set B=2`, /no par called B. Its parameters are: a, b/],
  [() => `track ${model()} --to 8`, /which of a, b moves/],
  [() => `track ${model()} --parameter u`, /no par called u/],
  [() => `solve ${file('d.ode', "par a=1\nx'=-delay(x,a)")}`, /d\.ode: Line 2, column 5: Delays/],
])('refuses case %#', async (line, message) => expect((await run(line())).stderr).toMatch(message));
