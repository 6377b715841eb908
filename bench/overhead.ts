import { GCProfiler, getHeapStatistics } from 'node:v8';
import {
  type Corrector,
  createTracker,
  gradientDescent,
  levenbergMarquardt,
  newton,
  parseHomotopy,
  solve,
  stochasticGradientDescent,
  system,
  type TrackOptions,
  track,
  trackPath,
} from 'homotrack';
import { lastValueFrom } from 'rxjs';
import { duration, fastest, header, ratio, row, succeeded } from './measure.js';
import { cyclicCallbacks, HAO_STEPS, ones } from './subjects.js';

export async function overhead(): Promise<void> {
  await streams();
  tinySolves();
  allocation();
}

async function streams(): Promise<void> {
  header('n = 2048', 'trackPath', 'track', 'the stream adds');
  const [H, start] = [cyclicCallbacks(2048, 0), ones(2048)];
  const cases: [string, TrackOptions][] = [
    ['Newton, fixed steps', HAO_STEPS],
    ['GD, fixed steps', { ...HAO_STEPS, corrector: gradientDescent() }],
    ['defaults', {}],
  ];
  for (const [name, options] of cases) {
    let [plain, streamed] = [Infinity, Infinity];
    for (let round = 0; round < 200; round++) {
      plain = Math.min(
        plain,
        fastest(() => succeeded(trackPath(H, start, options)), 0, 1),
      );
      const began = performance.now();
      await lastValueFrom(track(H, start, options));
      streamed = Math.min(streamed, (performance.now() - began) / 1000);
    }
    row(name, duration(plain), duration(streamed), `${(100 * (streamed / plain - 1)).toFixed(0)}%`);
  }
}

function tinySolves(): void {
  header('1,000 positions of a four-bar linkage', 'trackPath', 'createTracker', 'gain');
  const H = parseHomotopy('(x - cos(t))^2 + (y - sin(t))^2 = 25; (x - 4)^2 + y^2 = 16');
  const options = { step: 1 };
  const tracker = createTracker(H, options);
  for (const [name, lead] of [
    ['each tracked from the last', 0.01],
    ['each only solved from the last', 0],
  ] as const) {
    const turn = (move: (x: ArrayLike<number>, from: number, to: number) => ReturnType<typeof trackPath>): number =>
      fastest(() => {
        let x: ArrayLike<number> = [4, 4];
        for (let k = 1; k <= 1000; k++) x = succeeded(move(x, k / 100 - lead, k / 100)).x;
      });
    const fresh = turn((x, from, to) => trackPath(H, x, { step: 1, from, to }));
    const reused = turn((x, from, to) => tracker.trackPath(x, { from, to }));
    row(name, duration(fresh), duration(reused), ratio(fresh, reused));
  }
}

/** The bytes that `run` puts on the heap, those already collected included. */
function bytesAllocated(run: () => void): number {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  run();
  const growth = getHeapStatistics().used_heap_size - before;
  const freed = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  return freed.reduce((sum, bytes) => sum + bytes, growth);
}

function allocation(): void {
  header('corrector', 'heap bytes an iteration, n = 256');
  // exp(−x) has no root, so every method makes as many iterations as it is allowed.
  const F = system({
    variables: 256,
    sparsity: Array.from({ length: 256 }, (_, i) => [i]),
    f(x, _p, out) {
      for (let i = 0; i < 256; i++) out[i] = Math.exp(-x[i]);
    },
    jacobian(x, _p, J) {
      for (let i = 0; i < 256; i++) J.set(i, i, -Math.exp(-x[i]));
    },
  });
  const bytes = (corrector: Corrector, maxIterations: number): number =>
    Math.min(
      ...Array.from({ length: 40 }, () =>
        bytesAllocated(() => solve(F, ones(256), { corrector, tolerance: 0, maxIterations })),
      ),
    );
  for (const corrector of [newton(), gradientDescent(), stochasticGradientDescent(), levenbergMarquardt()]) {
    const long = bytes(corrector, 150);
    row(corrector.name, Math.max(0, Math.round((long - bytes(corrector, 50)) / 100)));
  }
}
