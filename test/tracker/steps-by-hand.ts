import { parseHomotopy } from 'homotrack';
import { Pacer } from '../../src/core/pacer.js';
import { finish } from '../../src/core/work.js';
import { PathTracker } from '../../src/tracker/loop/path-tracker.js';
import { Run } from '../../src/tracker/loop/run.js';
import { readPathRequest } from '../../src/tracker/path-request.js';
import { readSettings } from '../../src/tracker/settings.js';

/**
 * One step between two given points, each x followed by t, as the loop would hand it to its parts. No predictor or
 * corrector is involved, so the second point may lie on any path.
 */
export function stepBetween(text, first, second, options = {}) {
  const x0 = first.slice(0, -1);
  const H = parseHomotopy(text, { variables: ['x', 'y', 'z'].slice(0, x0.length) });
  const all = { from: first.at(-1), to: first.at(-1) + 1, ...options };
  const settings = readSettings('test', all, H.model, H);
  const request = readPathRequest(x0, all, H, settings.bounds);
  const run = new Run(new PathTracker(H.model, settings).workspace, request, new Pacer(), false);
  const { geometry, history } = run;
  const { here: a, trial: b } = history;
  a.evaluate(geometry.evaluator);
  geometry.measure(a);
  const parametrization = options.by === 'arclength' ? geometry.arclength : geometry.natural;
  parametrization.alignWith(a);
  b.y.set(second);
  b.moved();
  b.evaluate(geometry.evaluator);
  const size = parametrization.between(a.y, b.y);
  parametrization.constrain(a, size);
  const judge = (changes = {}) =>
    run.acceptance.judge({ parametrization, size, end: undefined, movable: true, scrutiny: 'careful', ...changes });
  const detect = () => finish(run.detection.search(parametrization, a, b, judge().passage));
  return { run, a, b, parametrization, judge, detect };
}

/** The point of the unit circle x² + t² = 1 at an angle from the x axis. */
export const onCircle = (angle) => [Math.cos(angle), Math.sin(angle)];
