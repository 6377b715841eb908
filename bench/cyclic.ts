import { type Corrector, gradientDescent, newton, type TrackOptions, trackPath } from 'homotrack';
import { duration, fastest, header, isolated, peakMemory, ratio, row, scipy, succeeded } from './measure.js';
import { constants, cyclicCallbacks, descentByHand, HAO_STEPS, ones } from './subjects.js';

export function cyclic(): void {
  header(
    'path',
    'n',
    'Newton',
    'GD',
    'GD by hand',
    "SciPy's best",
    'SuperLU Newton',
    'best over best',
    'Newton over SuperLU',
  );
  for (const spread of [0, 0.05]) for (const n of [16, 2048, 100_000]) isolated('cyclicRow', n, spread);
}

export function cyclicRow(n: number, spread: number): void {
  const [H, start, c] = [cyclicCallbacks(n, spread), ones(n), constants(n, spread)];
  const time = (corrector: Corrector): number =>
    fastest(() => succeeded(trackPath(H, start, { ...HAO_STEPS, corrector })));
  // On the uneven path descent takes a hundred times Newton's iterations, which is too long at the largest size.
  const descends = spread === 0 || n <= 2048;
  const [direct, descent] = [time(newton()), descends ? time(gradientDescent()) : undefined];
  const byHand = descends ? fastest(() => descentByHand(c)) : undefined;
  const theirs = scipy(
    'cyclic',
    n,
    spread,
    'superlu',
    'krylov',
    ...(descends ? ['descent'] : []),
    ...(n < 100 ? ['hybr', 'lapack'] : []),
  );
  const [name, best] = Object.entries(theirs).sort(([, a = 0], [, b = 0]) => a - b)[0] ?? [];
  const times = [
    duration(direct),
    duration(descent),
    duration(byHand),
    best ? `${duration(best)} (${name})` : '–',
    duration(theirs.superlu),
  ];
  row(
    spread ? 'uneven' : 'symmetric',
    n,
    ...times,
    ratio(best, Math.min(direct, descent ?? Infinity)),
    ratio(theirs.superlu, direct),
  );
}

export function scale(): void {
  header('n', 'corrector', 'time', 'time for each unknown and iteration', 'peak memory');
  for (const descends of [0, 1]) for (const n of [1e4, 1e5, 1e6]) isolated('scaleRow', n, descends);
}

export function scaleRow(n: number, descends: number): void {
  const [H, start, corrector] = [cyclicCallbacks(n, 0), ones(n), descends ? gradientDescent() : newton()];
  const run = (): number => succeeded(trackPath(H, start, { ...HAO_STEPS, corrector })).cost.iterations;
  const iterations = run();
  const memory = peakMemory();
  const seconds = fastest(run, 1, 2);
  row(n, corrector.name, duration(seconds), `${((1e9 * seconds) / n / iterations).toFixed(0)} ns`, memory);
}

/** A path with no options, beside Hao's ten fixed steps: the price of adaptive steps and of the tests against jumping. */
export function defaults(): void {
  header('n', 'default settings', 'fixed steps', 'ratio', 'peak memory by default');
  for (const n of [2048, 1e5, 1e6]) isolated('defaultsRow', n);
}

export function defaultsRow(n: number): void {
  const [H, start] = [cyclicCallbacks(n, 0), ones(n)];
  const time = (options: TrackOptions): number => fastest(() => succeeded(trackPath(H, start, options)), 1, 2);
  succeeded(trackPath(H, start));
  const memory = peakMemory();
  const [adaptive, fixed] = [time({}), time(HAO_STEPS)];
  row(n, duration(adaptive), duration(fixed), ratio(adaptive, fixed), memory);
}
