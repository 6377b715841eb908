import {
  type Inputs,
  type Offshoot,
  PAGE_LIMITS,
  type PageState,
  sameOffshoot,
  type Viewport,
} from '../state/inputs.js';
import type { Answer, Fault, Request } from '../state/messages.js';
import { byId, save } from './dom.js';
import { faultText } from './errors.js';
import type { FigureHost } from './figure.js';
import { Form } from './form.js';
import { Results } from './results.js';
import { Runner, type Thread } from './runner.js';

/** How long typing must pause before the text is run, in milliseconds. */
const TYPING_PAUSE: number = 250;

/** The page's state, and the one place that decides whether what is shown belongs to it. */
export class Explorer implements FigureHost {
  private readonly form: Form = new Form((changes, typing) => this.change(changes, typing));
  private readonly results: Results = new Results(this);
  private readonly runner: Runner;
  /** The one run whose end may be announced. Unset once it is stopped. */
  private wanted: Request | undefined;
  private drawn: Request | undefined;
  private timer: number | undefined;

  /** `onChange` hears of each new state, and `onOpen` of each file that has been read or refused. */
  constructor(
    public state: PageState,
    spawn: () => Thread,
    private readonly onChange: () => void,
    private readonly onOpen: (outcome: Inputs | Fault) => void,
  ) {
    this.runner = new Runner(spawn, (answer, request) => this.receive(answer, request));
  }

  load(state: PageState): void {
    this.state = state;
    this.form.fill(state.inputs);
    this.run();
  }

  change(changes: Partial<Inputs>, typing: boolean = false): void {
    // Another model has other points and other ranges.
    const anew = 'equations' in changes || 'parameter' in changes;
    const inputs = { ...this.state.inputs, ...(anew && { offshoots: [] }), ...changes };
    this.state = { inputs, viewports: anew ? {} : this.state.viewports };
    this.run(typing);
    this.onChange();
  }

  stop(text: string = 'Stopped before the end.'): void {
    if (byId('page').dataset.state !== 'busy') return;
    this.results.say({ tone: 'warning', text }, this.drawn === this.wanted ? 'partial' : 'stale');
    this.halt();
  }

  open(text: string): void {
    clearTimeout(this.timer);
    this.wanted = { task: 'open', text };
    this.results.say({ tone: 'note', text: 'Reading the file…' }, 'busy');
    this.runner.request(this.wanted);
  }

  export(): void {
    this.runner.request({ task: 'export' });
  }

  viewportOf(chart: string): Viewport {
    return this.state.viewports[chart] ?? {};
  }

  setViewport(chart: string, viewport: Viewport): void {
    this.state = { ...this.state, viewports: { ...this.state.viewports, [chart]: viewport } };
    this.onChange();
  }

  isFollowed(offshoot: Offshoot): boolean {
    return this.state.inputs.offshoots.some((other) => sameOffshoot(offshoot, other));
  }

  toggle(offshoot: Offshoot): void {
    const others = this.state.inputs.offshoots.filter((other) => !sameOffshoot(offshoot, other));
    this.change({
      offshoots: this.isFollowed(offshoot) ? others : [...others, offshoot].slice(-PAGE_LIMITS.offshoots),
    });
  }

  private run(typing: boolean = false): void {
    const { inputs } = this.state;
    const { fault } = this.form;
    this.form.arrange(inputs);
    if (fault) {
      this.halt();
      this.fail(fault);
      return;
    }
    const request: Request = { task: 'run', inputs };
    this.wanted = request;
    this.results.say({ tone: 'note', text: 'Computing…' }, 'busy');
    const send = (): void => {
      this.runner.request(request);
      const late = `Stopped after ${PAGE_LIMITS.seconds} seconds, which is the most that a run gets here.`;
      this.timer = window.setTimeout(() => this.stop(late), 1000 * PAGE_LIMITS.seconds);
    };
    clearTimeout(this.timer);
    if (typing) this.timer = window.setTimeout(send, TYPING_PAUSE);
    else send();
  }

  private halt(): void {
    clearTimeout(this.timer);
    this.wanted = undefined;
    this.runner.request({ task: 'stop' });
  }

  private fail(fault: Fault): void {
    this.form.showFault(fault);
    const text = fault.field ? `Not run. ${faultText(fault)}` : faultText(fault);
    this.results.say({ tone: 'failure', text }, 'stale');
  }

  private receive(answer: Answer, request: Request): void {
    const current = request === this.wanted;
    if (answer.type === 'data') save('homotrack.csv', answer.csv);
    else if (answer.type === 'opened') {
      if (current) this.onOpen(answer.inputs);
    } else if (answer.type === 'fault') {
      if (current && request.task === 'open') this.onOpen(answer.fault);
      else if (current || request.task === 'export') this.fail(answer.fault);
    } else if (request.task === 'run' && this.isWorthShowing(request.inputs)) {
      const { view } = answer;
      this.drawn = request;
      this.form.describe(view.outline, request.inputs);
      this.results.show(view, request.inputs.view === 'explore');
      if (current && view.status) this.results.say(view.status, 'current');
    }
  }

  /** While a slider moves, the picture for a value just passed is the next frame. Any other stale picture is dropped. */
  private isWorthShowing(inputs: Inputs): boolean {
    if (this.wanted?.task !== 'run') return false;
    const wanted = this.wanted.inputs;
    return (Object.keys(wanted) as (keyof Inputs)[]).every((key) => key === 'constants' || inputs[key] === wanted[key]);
  }
}
