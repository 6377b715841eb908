import { brief } from '../../../core/phrases.js';
import type { Ending } from '../../../tracker/endings.js';
import type { CycleEnding, Orbit } from '../types.js';

/** How a branch of cycles ends. Only a failure has no `kind`. */
export interface BranchEnding extends Ending {
  readonly kind?: CycleEnding;
  /** An orbit to report last, which the tracker did not reach. */
  readonly last?: Orbit;
}

/** The ways in which a branch of cycles ends, in words. */
export class BranchEndings {
  /** `parameter` is the user's name for t. */
  constructor(private readonly parameter: string) {}

  place(t: number): string {
    return `${this.parameter} = ${brief(t, 10)}`;
  }

  bound(t: number): BranchEnding {
    return { kind: 'bound', status: 'converged', message: `The orbits reach the bound at ${this.place(t)}.` };
  }

  domain(t: number): BranchEnding {
    return {
      kind: 'bound',
      status: 'converged',
      message: `The orbits reach the edge of the domain at ${this.place(t)}.`,
    };
  }

  lawBroken(t: number): BranchEnding {
    const message = `A total that was conserved at the start is not at ${this.place(t)}, so the last step is in doubt. Eliminate one unknown of each total.`;
    return { status: 'singular', message };
  }

  hopf(last: Orbit): BranchEnding {
    const message = `The orbits shrink to a Hopf point at ${this.place(last.t)}.`;
    return { kind: 'hopf', status: 'converged', message, last };
  }

  infinitePeriod(t: number, period: number): BranchEnding {
    const message = `The period grows without limit towards ${this.place(t)}. It was followed to ${brief(period)}.`;
    return { kind: 'infinite-period', status: 'converged', message };
  }

  halving(t: number): BranchEnding {
    const message = `The orbits join those of half the period, at their period doubling at ${this.place(t)}.`;
    return { kind: 'period-doubling', status: 'converged', message };
  }

  closedLoop(t: number): BranchEnding {
    const message = `The branch is a closed loop, and is back at its start at ${this.place(t)}.`;
    return { kind: 'closed-loop', status: 'closed-loop', message };
  }

  ranAway(t: number): BranchEnding {
    return {
      status: 'diverged',
      message: `The orbits run off to infinity near ${this.place(t)}. Stop short of it with bounds or an event.`,
    };
  }

  badStart(t: number, advice: string): BranchEnding {
    return {
      status: 'bad-start',
      message: `No periodic orbit was found near the start at ${this.place(t)}. ${advice}`,
    };
  }

  unresolved(t: number): BranchEnding {
    const advice = 'Check that the equations are smooth along it, and any derivatives that you gave.';
    return { status: 'stalled', message: `No mesh resolves the orbit at ${this.place(t)}. ${advice}` };
  }
}
