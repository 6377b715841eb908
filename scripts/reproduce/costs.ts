// Measures what each corrector costs, and rewrites the marked tables in docs/choosing-a-corrector.md.
import { readFileSync } from 'node:fs';
import { type Corrector, type SolveResult, solve, trackPath } from 'homotrack';
import { haoCyclic, problem } from 'homotrack/problems';
import { CONTESTANTS } from './correctors.js';
import { markdownTable, roughly, writePage } from './markdown.js';

const PAGE: URL = new URL('../../docs/choosing-a-corrector.md', import.meta.url);
const PATH_SIZE: number = 64;
const SPREAD: number = 0.1;
const SOLVE_LIMIT: number = 20_000;

function track(corrector: Corrector, spread: number, by: 'parameter' | 'arclength'): SolveResult {
  const { homotopy, start } = haoCyclic(PATH_SIZE, { spread });
  return trackPath(homotopy, start, { corrector, by });
}

function megaflops({ ok, status, cost }: SolveResult): string {
  return ok ? roughly(cost.flops / 1e6) : status;
}

function pathTable(): string {
  const counts = ['iterations', 'residuals', 'jacobians', 'products', 'factorizations'] as const;
  const rows = CONTESTANTS.map(({ label, corrector }) => {
    const uneven = track(corrector, SPREAD, 'parameter');
    const others = [track(corrector, 0, 'parameter'), track(corrector, SPREAD, 'arclength')];
    const shown = counts.map((count) => Math.round(uneven.cost[count]).toLocaleString('en-US'));
    return [label, ...shown, ...[uneven, ...others].map(megaflops)];
  });
  return markdownTable(['corrector', ...counts, 'Mflop', 'Mflop, symmetric', 'Mflop, by arclength'], rows);
}

function solveTable(): string {
  const cases = [
    ['jiang-broyden', 400],
    ['andrei-ignition', 400],
    ['andrei-integral', 200],
    ['andrei-rosenbrock', 100],
  ] as const;
  const rows = CONTESTANTS.map(({ label, corrector }) => [
    label,
    ...cases.map(([id, n]) => {
      const { system, start } = problem(id, { n });
      const result = solve(system, start, { corrector, tolerance: 1e-8, maxIterations: SOLVE_LIMIT });
      return result.ok ? `${megaflops(result)} (${result.cost.iterations.toLocaleString('en-US')})` : '–';
    }),
  ]);
  return markdownTable(['corrector', ...cases.map(([id, n]) => `\`${id}\`, n = ${n}`)], rows);
}

function replaceBetweenMarks(page: string, name: string, table: string): string {
  const marked = new RegExp(`(<!-- ${name} -->\\n)[^]*?(<!-- end -->)`);
  if (!marked.test(page)) throw new Error(`The page has no place marked for "${name}".`);
  return page.replace(marked, (_, open: string, close: string) => `${open}\n${table}\n\n${close}`);
}

const withPaths: string = replaceBetweenMarks(readFileSync(PAGE, 'utf8'), 'path costs', pathTable());
writePage(PAGE, replaceBetweenMarks(withPaths, 'solve costs', solveTable()));
console.log('Wrote docs/choosing-a-corrector.md.');
