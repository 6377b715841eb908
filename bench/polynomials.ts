// solveAll beside PHCpack's blackbox solver, on PHCpack's own database (Debian: phcpack, phcpack-doc).
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseSystem, solveAll, streamRoots } from 'homotrack';
import { filter, lastValueFrom, take, tap } from 'rxjs';
import { duration, header, PLAIN_NODE, ratio, row, succeeded } from './measure.js';
import { SYSTEMS } from './polynomial-systems.js';

const DATABASE: string = '/usr/share/doc/phcpack/examples';
const COMMAND: string = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const QUALIFYING_SECONDS: number = 10;
/** A run that takes this much CPU time is stopped, and counts as failed. */
const MAX_SECONDS: number = 60;
/** These have 57 to 73 terms in each equation, and too many paths for a benchmark to track them all. */
const MANY_TERMS: readonly string[] = ['pole27sys', 'pole28sys', 'pole34sys', 'pole43sys'];
const SAMPLED_PATHS: number = 1000;

interface Times {
  readonly name: string;
  readonly phc: number;
  readonly command: number;
  readonly commandCpu: number;
  readonly warm: number;
}

/** Only the equations: phc would read the solutions listed after them. */
function equationsOf(name: string): string {
  const text = readFileSync(join(DATABASE, name), 'utf8');
  return `${text.split(';', Number.parseInt(text, 10)).join(';')};\n`;
}

/** The seconds waited for a command that is given the system as the file `input`, and those of CPU. Infinite if it fails. */
function timeCommand(name: string, limit: number, ...words: string[]): [waited: number, cpu: number] {
  const cwd = mkdtempSync(join(tmpdir(), 'homotrack-bench-'));
  try {
    writeFileSync(join(cwd, 'input'), equationsOf(name));
    const script = `ulimit -t ${limit}; TIMEFORMAT='%3R %3U %3S'; time "$@" </dev/null >/dev/null 2>&1`;
    const env = { ...PLAIN_NODE, LC_ALL: 'C' };
    const { status, stderr } = spawnSync('bash', ['-c', script, 'bash', ...words], { cwd, env, encoding: 'utf8' });
    const [waited, user, system] = stderr.split(' ').map(Number);
    return status === 0 ? [waited, user + system] : [Infinity, Infinity];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** `-0` fixes phc's seed. */
const timePhc = (name: string, limit: number): number =>
  timeCommand(name, limit, 'phc', '-b', '-0', 'input', 'output')[0];
const timeRoots = (name: string): [waited: number, cpu: number] =>
  timeCommand(name, MAX_SECONDS, process.execPath, COMMAND, 'roots', 'input', '--seed', '1');

/** In CPU time, which includes that of V8's compiler and collector on other threads. */
function timeSolveAll(name: string): number {
  const text = equationsOf(name);
  const began = process.cpuUsage();
  succeeded(solveAll(parseSystem(text), { seed: 1 }));
  const { user, system } = process.cpuUsage(began);
  return (user + system) / 1e6;
}

function isInstalled(): boolean {
  const found = existsSync(DATABASE) && !spawnSync('phc', ['--version']).error;
  if (!found) console.log('Skipped: PHCpack and its examples are not installed.');
  return found;
}

export function polynomials(): void {
  if (!isInstalled()) return;
  // The command keeps its compiled code from its first run.
  timeRoots(SYSTEMS[0]);
  const commands = SYSTEMS.map((name) => {
    const [command, commandCpu] = timeRoots(name);
    return { name, phc: timePhc(name, MAX_SECONDS), command, commandCpu };
  });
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
  summarize('as a command, in CPU time', times, 'commandCpu');
  summarize('warm', times, 'warm');
}

function summarize(label: string, times: readonly Times[], ours: 'command' | 'commandCpu' | 'warm'): void {
  const gains = times.map((each) => each.phc / each[ours]);
  const mean = Math.exp(gains.reduce((sum, gain) => sum + Math.log(gain), 0) / gains.length);
  const least = Math.min(...gains);
  const worst = `${ratio(least, 1)} (${times[gains.indexOf(least)].name})`;
  row(label, times.length, ratio(mean, 1), worst, gains.filter((gain) => gain < 1).length);
}

export async function manyTerms(): Promise<void> {
  if (!isInstalled()) return;
  header('system', 'unknowns', 'paths', 'planning', 'a path');
  for (const name of MANY_TERMS) {
    const F = parseSystem(equationsOf(name));
    const began = performance.now();
    let [planned, paths] = [0, 0];
    await lastValueFrom(
      streamRoots(F, { seed: 1, maxPaths: 1e6 }).pipe(
        tap((event) => {
          if (event.type === 'plan') [planned, paths] = [performance.now(), event.paths];
        }),
        filter(({ type }) => type === 'path'),
        take(SAMPLED_PATHS),
      ),
    );
    const each = (performance.now() - planned) / SAMPLED_PATHS;
    row(name, F.variables.length, paths, duration((planned - began) / 1000), duration(each / 1000));
  }
}

/** Prints the list for `polynomial-systems.ts`. */
export function qualifyingSystems(): void {
  if (!isInstalled()) return;
  const names = readdirSync(DATABASE).filter((name) => /^\s*\d/.test(readFileSync(join(DATABASE, name), 'utf8')));
  const seconds = names.sort().map((name) => timePhc(name, QUALIFYING_SECONDS + 1));
  console.log(names.filter((_, k) => seconds[k] <= QUALIFYING_SECONDS).join(' '));
}
