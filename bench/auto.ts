// Runs AUTO-07p as a peer. It needs gfortran and AUTO's object files: Debian's auto-07p, or those under $AUTO_DIR.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fastest } from './measure.js';

/** Fortran statements, in AUTO's names. I and J are integers, and any other new name is a double. */
export interface AutoProblem {
  /** Sets F from U and PAR; with JAC = 1 among the constants, also DFDU and DFDP where IJAC asks for them. */
  readonly func: string;
  /** Sets U and PAR at the start. */
  readonly start: string;
}

/** AUTO's constants, such as `{ NDIM: 2, ICP: [1, 11], IRS: 'HB1' }`. */
export type AutoConstants = Readonly<Record<string, unknown>>;

export interface AutoRun {
  /** The least time of the whole process, without compiling. */
  readonly seconds: number;
  /** The rows that AUTO printed: its type of point ('HB', 'LP', 'EP', …), the step's number, and the columns after the label. */
  readonly points: { type: string; step: number; values: number[] }[];
}

const LIBRARY: string = join(process.env.AUTO_DIR ?? '/usr/lib/auto-07p', 'lib');

const DEFAULTS: AutoConstants = {
  ...{ IPS: 1, IRS: 0, ILP: 1, ICP: [1], NTST: 20, NCOL: 4, IAD: 3, ISP: 2, ISW: 1, IPLT: 0, NBC: 0, NINT: 0 },
  ...{ NMX: 10_000, NPR: 10_000, MXBF: 0, IID: 0, ITMX: 8, ITNW: 7, NWTN: 3, JAC: 0, IADS: 1 },
  ...{ EPSL: 1e-7, EPSU: 1e-7, EPSS: 1e-5, DS: 0.01, DSMIN: 1e-8, DSMAX: 0.1 },
};

/** Times each run in turn, on one thread. A run may restart (IRS) from a label of the one before. Undefined without AUTO. */
export function runAuto(problem: AutoProblem, runs: readonly AutoConstants[]): AutoRun[] | undefined {
  if (!existsSync(LIBRARY)) return undefined;
  const cwd = mkdtempSync(join(tmpdir(), 'homotrack-auto-'));
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  try {
    writeFileSync(join(cwd, 'problem.f90'), fortran(problem));
    const objects = readdirSync(LIBRARY)
      .filter((name) => name.endsWith('.o'))
      .map((name) => join(LIBRARY, name));
    const flags = ['-O2', '-fopenmp', '-ffree-line-length-none'];
    execFileSync('gfortran', [...flags, 'problem.f90', ...objects, '-o', 'problem'], { cwd });
    return runs.map((constants, k) => {
      const files = { sv: `run${k}`, ...(k > 0 && { s: `run${k - 1}` }) };
      const lines = Object.entries({ ...DEFAULTS, ...files, ...constants }).map(
        ([name, value]) => `${name} = ${JSON.stringify(value).replace(/"(-?\d+)":/g, '$1:')}\n`,
      );
      writeFileSync(join(cwd, 'fort.2'), lines.join(''));
      let printed = '';
      const run = (): void => {
        printed = execFileSync(join(cwd, 'problem'), { cwd, env, encoding: 'utf8', stdio: 'pipe', timeout: 600_000 });
      };
      return { seconds: fastest(run, 1, 1), points: pointsIn(printed) };
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

function pointsIn(printed: string): AutoRun['points'] {
  return [...printed.matchAll(/^ *-?\d+ +-?(\d+) +([A-Z][A-Z\d]) +\d+ +(.*)$/gm)].map(([, step, type, values]) => ({
    type,
    step: Number(step),
    values: values.trim().split(/ +/).map(Number),
  }));
}

function fortran({ func, start }: AutoProblem): string {
  const unused = ['BCND', 'ICND', 'FOPT', 'PVLS'].map((name) => `SUBROUTINE ${name}\nEND SUBROUTINE\n`);
  return `SUBROUTINE FUNC(NDIM, U, ICP, PAR, IJAC, F, DFDU, DFDP)
IMPLICIT DOUBLE PRECISION (A-H, K-Z)
INTEGER NDIM, ICP(*), IJAC, I, J
DOUBLE PRECISION U(NDIM), PAR(*), F(NDIM), DFDU(NDIM, NDIM), DFDP(NDIM, *)
${func}
END SUBROUTINE
SUBROUTINE STPNT(NDIM, U, PAR, T)
IMPLICIT DOUBLE PRECISION (A-H, K-Z)
INTEGER NDIM, I, J
DOUBLE PRECISION U(NDIM), PAR(*), T
${start}
END SUBROUTINE
${unused.join('')}`;
}
