import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The environment for timing a process. Extra certificates slow every start of Node, and are none of its work. */
export const PLAIN_NODE: NodeJS.ProcessEnv = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** The least time of `run` in seconds, over as many runs as fit in `budget` seconds, and at least `least`. */
export function fastest(run: () => unknown, budget: number = 1, least: number = 3): number {
  let best = Infinity;
  const deadline = performance.now() + 1000 * budget;
  for (let count = 0; count < least || performance.now() < deadline; count++) {
    const start = performance.now();
    run();
    best = Math.min(best, performance.now() - start);
  }
  return best / 1000;
}

/** A time means nothing unless the run succeeded. */
export function succeeded<Result extends { ok: boolean; message: string }>(result: Result): Result {
  if (!result.ok) throw new Error(result.message);
  return result;
}

/** Seconds by method from the SciPy peer, on one thread; empty if SciPy is not installed. */
export function scipy(...words: (string | number)[]): Record<string, number | undefined> {
  const python = process.env.PYTHON ?? 'python3';
  try {
    execFileSync(python, ['-c', 'import scipy'], { stdio: 'ignore' });
  } catch {
    return {};
  }
  const script = fileURLToPath(new URL('peers/scipy_peer.py', import.meta.url));
  // Otherwise glibc may hand NumPy's large temporaries back at every step, which makes the peer ten times slower.
  const keepMemory = { MALLOC_TRIM_THRESHOLD_: '1000000000', MALLOC_MMAP_THRESHOLD_: '1000000000' };
  const env = { ...process.env, ...keepMemory, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
  return JSON.parse(execFileSync(python, [script, ...words.map(String)], { env, encoding: 'utf8' }));
}

const twoFigures = (value: number): string => String(value >= 100 ? Math.round(value) : Number(value.toPrecision(2)));

export function duration(seconds: number | undefined): string {
  if (seconds === undefined) return '–';
  if (seconds >= 1) return `${twoFigures(seconds)} s`;
  return seconds >= 1e-3 ? `${twoFigures(seconds * 1e3)} ms` : `${twoFigures(seconds * 1e6)} µs`;
}

export function ratio(over: number | undefined, under: number | undefined): string {
  return over === undefined || under === undefined ? '–' : `${twoFigures(over / under)}×`;
}

export function peakMemory(): string {
  return `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`;
}

/** Prints a row of a Markdown table. */
export function row(...cells: (string | number)[]): void {
  console.log(`| ${cells.map((cell) => (typeof cell === 'number' ? cell.toLocaleString('en') : cell)).join(' | ')} |`);
}

export function header(...cells: string[]): void {
  console.log('');
  row(...cells);
  row(...cells.map(() => '---'));
}

/** Runs one part of the benchmark in a process of its own, so that it has a fresh compiler and its own peak memory. */
export function isolated(part: string, ...words: (string | number)[]): void {
  const script = fileURLToPath(new URL('index.ts', import.meta.url));
  execFileSync(process.execPath, [...process.execArgv, script, '--part', part, ...words.map(String)], {
    stdio: 'inherit',
  });
}
