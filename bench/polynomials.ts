// solveAll beside PHCpack's blackbox solver, on systems from PHCpack's own database (Debian: phcpack, phcpack-doc).
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseSystem, solveAll } from 'homotrack';
import { duration, header, ratio, row, succeeded } from './measure.js';

const DATABASE: string = '/usr/share/doc/phcpack/examples';
const SYSTEMS: readonly string[] = ['cyclic6', 'katsura8', 'noon5', 'eco8', 'reimer5', 'kinema', 'rbpl24'];

/** Undefined if `phc` is not installed. Its `-0` fixes the seed. */
function timePhc(text: string): number | undefined {
  const folder = mkdtempSync(join(tmpdir(), 'homotrack-bench-'));
  try {
    // Only the equations: phc would read the solutions listed after them.
    writeFileSync(join(folder, 'input'), `${text.split(';', Number.parseInt(text, 10)).join(';')};\n`);
    const began = performance.now();
    const { status } = spawnSync('phc', ['-b', '-0', 'input', 'output'], { cwd: folder, stdio: 'ignore' });
    return status === 0 ? (performance.now() - began) / 1000 : undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** One run of each, on one thread. Our time includes parsing and compiling. */
export function polynomials(): void {
  if (!existsSync(DATABASE)) {
    console.log("Skipped: PHCpack's database is not installed.");
    return;
  }
  header('system', 'roots', 'solveAll', 'phc -b', 'over PHCpack');
  const gains = SYSTEMS.map((name): number => {
    const text = readFileSync(join(DATABASE, name), 'utf8');
    const began = performance.now();
    const { solutions } = succeeded(solveAll(parseSystem(text), { seed: 1 }));
    const [ours, theirs] = [(performance.now() - began) / 1000, timePhc(text)];
    row(name, solutions.length, duration(ours), duration(theirs), ratio(theirs, ours));
    return (theirs ?? Number.NaN) / ours;
  });
  const mean = gains.reduce((product, gain) => product * gain) ** (1 / gains.length);
  if (mean > 0) row('geometric mean', '', '', '', ratio(mean, 1));
}
