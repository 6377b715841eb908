import { brief } from '../../../core/phrases.js';
import type { Warning } from '../../../core/warning.js';
import type { Cycle } from '../orbit/cycle.js';
import type { BranchEndings } from '../orbit/endings.js';

/** Keeps account of where a branch's multipliers could not be trusted, or changed in a way that no point explains. */
export class StabilityAudit {
  private readonly doubted: Cycle[] = [];

  constructor(private readonly endings: BranchEndings) {}

  add(cycle: Cycle): void {
    if (!cycle.spectrum.trusted) this.doubted.push(cycle);
  }

  warnings(): Warning[] {
    const { doubted, endings } = this;
    if (doubted.length === 0) return [];
    const message = `The multipliers are inexact from ${endings.place(doubted[0].t)} on, where the trivial one is ${brief(doubted[0].spectrum.trivial)}.`;
    return [{ kind: 'stability-uncertain', message }];
  }
}
