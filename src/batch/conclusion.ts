import type { Pacer } from '../core/pacer.js';
import { inSlices } from '../core/slices.js';
import type { Work } from '../core/work.js';
import type { Offer } from '../polynomial/follow-ups.js';
import type { JobResult } from './job.js';

/** The making of a job's result from its paths. It hands the event loop back, and stops at each follow-up. */
export class Conclusion {
  private state: JobResult | Work<JobResult, Offer> | undefined = undefined;
  /** The time spent on this thread, without the waits for workers. */
  private ms: number = 0;

  /** `begin` is called when the first offer, or the result, is asked for. */
  constructor(private readonly begin: () => JobResult | Work<JobResult, Offer>) {}

  /** Undefined once there is a result. */
  nextOffer(): Promise<Offer | undefined> {
    return inSlices((pacer) => this.advance(pacer));
  }

  /** Passes over the offers that are left. */
  async finish(): Promise<JobResult> {
    while (await this.nextOffer());
    return this.state as JobResult;
  }

  private *advance(pacer: Pacer): Work<Offer | undefined> {
    this.state ??= this.begin();
    const work = this.state;
    if ('status' in work) return undefined;
    let step = work.next();
    for (; !step.done && !step.value; step = work.next()) yield;
    this.ms += pacer.lap();
    if (!step.done) return step.value;
    step.value.cost.ms += this.ms;
    this.state = step.value;
    return undefined;
  }
}
