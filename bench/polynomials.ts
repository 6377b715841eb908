// solveAll beside PHCpack's blackbox solver, on PHCpack's own database (Debian: phcpack, phcpack-doc). All times are
// CPU times, of every thread, so that a busy machine is as fair to one as to the other.
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { parseSystem, solveAll } from 'homotrack';
import { duration, header, ratio, row, succeeded } from './measure.js';
import { SYSTEMS } from './polynomial-systems.js';

const DATABASE: string = '/usr/share/doc/phcpack/examples';
const COMMAND: string = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const QUALIFYING_SECONDS: number = 10;
/** A run that takes this much CPU time is stopped, and counts as failed. */
const MAX_SECONDS: number = 60;

interface Times {
  readonly name: string;
  readonly phc: number;
  readonly command: number;
  readonly warm: number;
}

/** Only the equations: phc would read the solutions listed after them. */
function equationsOf(name: string): string {
  const text = readFileSync(join(DATABASE, name), 'utf8');
  return `${text.split(';', Number.parseInt(text, 10)).join(';')};\n`;
}

/** The CPU seconds of a command that is given the system as the file `input`, or Infinity if it fails. */
async function timeCommand(name: string, limit: number, ...words: string[]): Promise<number> {
  const cwd = mkdtempSync(join(tmpdir(), 'homotrack-bench-'));
  try {
    writeFileSync(join(cwd, 'input'), equationsOf(name));
    const script = `ulimit -t ${limit}; TIMEFORMAT='%3U %3S'; time "$@" </dev/null >/dev/null 2>&1`;
    const env = { ...process.env, LC_ALL: 'C' };
    const { stderr } = await promisify(execFile)('bash', ['-c', script, 'bash', ...words], { cwd, env });
    return stderr.split(' ').reduce((sum, seconds) => sum + Number(seconds), 0);
  } catch {
    return Infinity;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** `-0` fixes phc's seed. */
const timePhc = (name: string, limit: number): Promise<number> =>
  timeCommand(name, limit, 'phc', '-b', '-0', 'input', 'output');

function timeSolveAll(name: string): number {
  const text = equationsOf(name);
  const began = process.cpuUsage();
  succeeded(solveAll(parseSystem(text), { seed: 1 }));
  const { user, system } = process.cpuUsage(began);
  return (user + system) / 1e6;
}

/** Works through the names with as many at a time as there are cores. */
async function onEveryCore<Result>(
  names: readonly string[],
  work: (name: string) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const waiting = names.entries();
  const workers = Array.from({ length: availableParallelism() }, async () => {
    for (const [k, name] of waiting) results[k] = await work(name);
  });
  await Promise.all(workers);
  return results;
}

function isInstalled(): boolean {
  const found = existsSync(DATABASE) && !spawnSync('phc', ['--version']).error;
  if (!found) console.log('Skipped: PHCpack and its examples are not installed.');
  return found;
}

export async function polynomials(): Promise<void> {
  if (!isInstalled()) return;
  const commands = await onEveryCore(SYSTEMS, async (name) => ({
    name,
    phc: await timePhc(name, MAX_SECONDS),
    command: await timeCommand(name, MAX_SECONDS, process.execPath, COMMAND, 'roots', 'input', '--seed', '1'),
  }));
  const failed = commands.find(({ phc, command }) => phc + command === Infinity);
  if (failed) throw new Error(`${failed.phc === Infinity ? 'phc' : 'homotrack'} failed on ${failed.name}.`);
  // The first pass warms V8 up for the second.
  const [first, second] = [0, 1].map(() => SYSTEMS.map(timeSolveAll));
  const times = commands.map((each, k): Times => ({ ...each, warm: Math.min(first[k], second[k]) }));

  header('system', 'phc -b', 'homotrack roots', 'over PHCpack', 'solveAll, warm', 'over PHCpack');
  for (const { name, phc, command, warm } of times)
    row(name, duration(phc), duration(command), ratio(phc, command), duration(warm), ratio(phc, warm));
  header('over PHCpack', 'systems', 'geometric mean', 'worst', 'systems lost');
  const slow = times.filter(({ phc }) => phc >= 1);
  summarize('as a command', times, 'command');
  summarize('as a command, where phc takes 1 s or more', slow, 'command');
  summarize('warm', times, 'warm');
}

function summarize(label: string, times: readonly Times[], ours: 'command' | 'warm'): void {
  const gains = times.map((each) => each.phc / each[ours]);
  const mean = Math.exp(gains.reduce((sum, gain) => sum + Math.log(gain), 0) / gains.length);
  const least = Math.min(...gains);
  const worst = `${ratio(least, 1)} (${times[gains.indexOf(least)].name})`;
  row(label, times.length, ratio(mean, 1), worst, gains.filter((gain) => gain < 1).length);
}

/** Prints the list for `polynomial-systems.ts`. */
export async function qualifyingSystems(): Promise<void> {
  if (!isInstalled()) return;
  const names = readdirSync(DATABASE).filter((name) => /^\s*\d/.test(readFileSync(join(DATABASE, name), 'utf8')));
  const seconds = await onEveryCore(names.sort(), (name) => timePhc(name, QUALIFYING_SECONDS + 1));
  console.log(names.filter((_, k) => seconds[k] <= QUALIFYING_SECONDS).join(' '));
}
