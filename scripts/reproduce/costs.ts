// Measures what each corrector costs, and rewrites the marked tables in docs/methods/corrector-costs.md.
import { readFileSync } from 'node:fs';
import { automatic, type Corrector, type SolveResult, solve, trackPath, zeroOrder } from 'homotrack';
import { problem } from 'homotrack/problems';
import { CONTESTANTS, RIVALS } from './correctors.js';
import { markdownTable, roughly, writePage } from './markdown.js';
import { bratu, cyclic, integralEquation, type Path, piston, reactor, varied } from './paths.js';

const PAGE: URL = new URL('../../docs/methods/corrector-costs.md', import.meta.url);
const SOLVE_LIMIT: number = 20_000;

function megaflops({ ok, cost }: SolveResult): string {
  return ok ? roughly(cost.flops / 1e6) : '–';
}

function cell(result: SolveResult): string {
  return `${megaflops(result)} (${result.cost.iterations.toLocaleString('en-US')})`;
}

function track({ H, start, options }: Path, corrector: Corrector): SolveResult {
  return trackPath(H, start, { ...options, corrector });
}

function pathTable(): string {
  const paths = [piston(), reactor(), cyclic(64), bratu(20, 1), integralEquation(20, true)];
  const rows = CONTESTANTS.map(({ label, corrector }) => [label, ...paths.map((path) => cell(track(path, corrector)))]);
  return markdownTable(['corrector', ...paths.map(({ label }) => label)], rows);
}

function automaticTable(): string {
  const fixed = { step: 0.05, predictor: zeroOrder() };
  const paths = [
    reactor(),
    cyclic(2048),
    bratu(100, 1, false),
    bratu(40, 2),
    varied(bratu(20, 2), 'arclength', { by: 'arclength' }),
    bratu(12, 3),
    integralEquation(30, true),
    integralEquation(400, true),
    varied(integralEquation(200, true), 'arclength', { by: 'arclength' }),
    varied(integralEquation(200, true), 'fixed steps', fixed),
    integralEquation(100, false),
  ];
  const rows = paths.map((path) => {
    const rivals = RIVALS.map(({ corrector }) => track(path, corrector));
    const own = track(path, automatic());
    const least = Math.min(...rivals.map(({ ok, cost }) => (ok ? cost.flops : Infinity)));
    return [path.label, ...[...rivals, own].map(megaflops), (own.cost.flops / least).toFixed(2)];
  });
  return markdownTable(['path', ...RIVALS.map(({ label }) => label), 'automatic', 'over the best'], rows);
}

function solveTable(): string {
  const cases = [
    ['jiang-broyden', 100],
    ['andrei-ignition', 100],
    ['andrei-integral', 80],
    ['andrei-rosenbrock', 20],
  ] as const;
  const rows = CONTESTANTS.map(({ label, corrector }) => [
    label,
    ...cases.map(([id, n]) => {
      const { system, start } = problem(id, { n });
      const result = solve(system, start, { corrector, tolerance: 1e-8, maxIterations: SOLVE_LIMIT });
      return result.ok ? cell(result) : '–';
    }),
  ]);
  return markdownTable(['corrector', ...cases.map(([id, n]) => `\`${id}\`, n = ${n}`)], rows);
}

function replaceBetweenMarks(page: string, name: string, table: string): string {
  const marked = new RegExp(`(<!-- ${name} -->\\n)[^]*?(<!-- end -->)`);
  if (!marked.test(page)) throw new Error(`The page has no place marked for "${name}".`);
  return page.replace(marked, (_, open: string, close: string) => `${open}\n${table}\n\n${close}`);
}

const tables: Record<string, () => string> = { automatic: automaticTable, path: pathTable, solve: solveTable };
for (const [name, make] of Object.entries(tables)) {
  const table = make();
  writePage(PAGE, replaceBetweenMarks(readFileSync(PAGE, 'utf8'), `${name} costs`, table));
  console.log(`Wrote the ${name} costs to docs/methods/corrector-costs.md.`);
}
