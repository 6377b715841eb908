/** The options as typed. Each subcommand takes some of them: see `program.ts`. */
export interface Flags {
  readonly equation?: readonly string[];
  readonly problem?: string;
  readonly variables?: string;
  readonly set?: string;
  readonly domain?: string;
  readonly encoding?: string;
  readonly start?: string;
  readonly resume?: string;
  readonly seed?: string;
  readonly corrector?: string;
  readonly correctors?: string;
  readonly tolerance?: string;
  readonly maxIterations?: string;

  readonly leastSquares?: boolean;
  readonly restarts?: string;
  readonly budget?: string;

  readonly parameter?: string;
  readonly homotopy?: 'newton' | 'fixed-point';
  readonly from?: string;
  readonly to?: string;
  readonly by?: 'parameter' | 'arclength';
  readonly bounds?: string;
  readonly detect?: string;
  readonly stability?: boolean;
  readonly at?: string;
  readonly event?: readonly string[];
  readonly stopAt?: readonly string[];
  readonly predictor?: string;
  readonly step?: string;
  readonly maxSteps?: string;
  readonly diagram?: boolean;
  readonly cycles?: boolean;
  readonly maxDoublings?: string;
  readonly curves?: string;

  readonly sameSteps?: boolean;
  readonly tolerances?: string;
  readonly sizes?: string;
  readonly timingBudget?: string;

  readonly startSystem?: 'auto' | 'total-degree' | 'polyhedral';
  readonly maxPaths?: string;
  readonly real?: boolean;
  readonly threads?: string;
  readonly chunk?: string;
  readonly redis?: string;
  readonly queue?: string;
  readonly lease?: string;

  readonly json?: boolean;
  readonly ndjson?: boolean;
  readonly csv?: boolean;
  readonly steps?: boolean;
  readonly iterations?: boolean;
  readonly digits?: string;
  readonly report?: string;
  readonly quiet?: boolean;
}

/** What `compare` runs unless it is told: one corrector of each family. `auto` would often be Newton's twin. */
export const DEFAULT_CORRECTORS: string = 'newton,broyden,krylov,lm,cg,gd,sgd';

/** A command line, parsed. */
export interface Invocation {
  readonly command: 'solve' | 'track' | 'roots' | 'compare' | 'batch' | 'worker' | 'list';
  /** A file, `-`, or what to list. */
  readonly operand?: string;
  readonly flags: Flags;
}

/** A file or standard input, decoded. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /** Whether Windows-1252 was taken for want of any sign of the encoding. */
  readonly guessed: boolean;
}

/** A command line with the files that it names. Plain data. */
export interface Request extends Invocation {
  /** The equations, or the job. */
  readonly input?: Source;
  readonly saved?: Source;
  readonly startFile?: Source;
}

/** How a command ends, and the exit code for it. */
export const EXIT = { success: 0, failure: 1, badInput: 2, cancelled: 130 } as const;

export type Verdict = keyof typeof EXIT;
