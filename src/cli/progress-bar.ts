import { type Options, type Params, SingleBar } from 'cli-progress';
import { type Progress, printable } from './shared/terminal.js';

/** Work that ends within this many milliseconds shows no progress. */
const DELAY: number = 600;
const WIDTH: number = 24;

/** One line on standard error, which leaves no trace. It draws nothing unless that is a terminal. */
export class ProgressBar {
  private readonly began: number = performance.now();
  private readonly bar: SingleBar;
  private latest: Progress = { text: 'Preparing' };
  private timer: NodeJS.Timeout | undefined;

  constructor() {
    // With `linewrap`, the bar cuts its own line and leaves the terminal's modes alone, so a kill cannot spoil them.
    this.bar = new SingleBar({
      stream: process.stderr,
      clearOnComplete: true,
      linewrap: true,
      format: (_: Options, { maxWidth }: Params) => this.line().slice(0, maxWidth - 1),
    });
  }

  /** Shows `progress`, after a delay if the bar is hidden. */
  update(progress: Progress = this.latest): void {
    this.latest = progress;
    this.timer ??= setTimeout(() => this.bar.start(1, 0), DELAY);
  }

  hide(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.bar.stop();
  }

  private line(): string {
    const { share, text } = this.latest;
    const rest = `${Math.round((performance.now() - this.began) / 1000)} s  ${printable(text)}`;
    if (share === undefined || !Number.isFinite(share)) return rest;
    const bounded = Math.min(Math.max(share, 0), 1);
    const filled = '█'.repeat(Math.floor(bounded * WIDTH)).padEnd(WIDTH, '░');
    return `${filled} ${String(Math.floor(100 * bounded)).padStart(3)}%  ${rest}`;
  }
}
