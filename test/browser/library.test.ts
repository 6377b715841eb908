import { expect, it } from 'vitest';
import { bundleScript, inChromium, STRICT_POLICY } from './chromium.js';

// A dense problem, large enough for the SIMD kernels, whose solution is xᵢ = i + t.
const SCRIPT = `
import { parseHomotopy, parseSystem, solveAll, track, trackPath } from 'homotrack';
import { pathCharts } from 'homotrack/report';

const made = { instances: 0, functions: 0 };
const counted = (Kind, key) =>
  new Proxy(Kind, { construct: (_, args) => { const value = new Kind(...args); made[key]++; return value; } });
WebAssembly.Instance = counted(WebAssembly.Instance, 'instances');
window.Function = counted(Function, 'functions');

const rows = Array.from({ length: 48 }, (_, i) => i);
const error = (j) => '(x' + j + ' - ' + j + ' - t)';
const equation = (i) => rows.map((j) => (i === j ? 50 : Math.cos(i * j).toFixed(3)) + '*' + error(j)).join(' + ');
const H = parseHomotopy(rows.map((i) => equation(i) + ' + ' + error(i) + '^3'));
const dense = trackPath(H, rows.map((i) => i + 1.1), { keepPath: true });
const instances = made.instances;
const roots = solveAll(parseSystem(['x^2 + y^2 = 5', 'x*y = 2'])).solutions.map(({ re }) => re[0]);
const [{ svg }] = pathCharts(dense, { plot: 0 });
window.outcome = new Promise((resolve) => {
  track(parseHomotopy('x^2 = 2 - t'), [1]).subscribe(({ type, result }) => {
    if (type === 'end') resolve({ ...made, instances, x: [...dense.x], roots, svg, streamed: result.x[0] });
  });
});`;

it('keeps the charts out of the main entry', async () => {
  const inputs = async (entry: string) => Object.keys((await bundleScript(`export * from '${entry}'`)).metafile.inputs);
  const ofReports = (path: string) => /src\/report|observablehq|linkedom|\/d3/.test(path);
  expect((await inputs('homotrack')).filter(ofReports)).toEqual([]);
  expect((await inputs('homotrack/report')).some(ofReports)).toBe(true);
});

inChromium('the library in a browser', (open) => {
  it.each([
    ['with WebAssembly kernels and generated code', undefined],
    ['under a policy that forbids both', STRICT_POLICY],
  ])('runs %s', async (_, headers) => {
    const files = new Map([
      ['index.html', '<!doctype html><meta charset="utf-8"><script src="main.js"></script>'],
      ['main.js', (await bundleScript(SCRIPT)).outputFiles[0].text],
    ]);
    const page = await open(files, { headers });
    const { instances, functions, x, roots, svg, streamed } = await page.evaluate(() => window.outcome);
    expect([instances > 0, functions > 0]).toEqual([!headers, !headers]);
    expect(x).toEqual(Array.from({ length: 48 }, (_, i) => expect.closeTo(i, 9)));
    expect(roots).toEqual([-2, -1, 1, 2].map((root) => expect.closeTo(root, 10)));
    expect(streamed).toBeCloseTo(Math.SQRT2, 12);
    expect(svg).toContain('x1 against t');
  });
});
