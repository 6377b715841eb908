import { brief } from '../../core/phrases.js';
import type { StepEvent } from '../../tracker/events.js';
import { readPathRequest } from '../../tracker/path-request.js';
import type { Path } from '../input/path.js';
import type { Progress } from '../shared/terminal.js';

/** How far a step is along its path. By arclength the end is not known, so there is no share. */
export function pathProgress({ H, start, options }: Path, unbounded: boolean = false): (step: StepEvent) => Progress {
  const [low, high] = options.bounds ?? [-Infinity, Infinity];
  const request = unbounded ? undefined : readPathRequest(start, options, H, [low, high]);
  return ({ t, index }) => {
    const text = `${H.parameter} = ${brief(t, 6)}, step ${index}`;
    if (request?.by !== 'parameter') return { text };
    return { text, share: (t - request.from) / (Math.min(Math.max(request.to, low), high) - request.from) };
  };
}
