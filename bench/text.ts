import { gradientDescent, type Homotopy, parseHomotopy, trackPath } from 'homotrack';
import { duration, fastest, header, isolated, ratio, row, succeeded } from './measure.js';
import { cyclicCallbacks, cyclicText, HAO_STEPS, ones } from './subjects.js';

export function text(): void {
  header('equations', 'path', 'parse and compile', 'track from text', 'track from callbacks', 'text takes');
  for (const spread of [0, 0.05]) for (const n of [10_000, 100_000]) isolated('textRow', n, spread);
}

export function textRow(n: number, spread: number): void {
  const { equations, variables } = cyclicText(n, spread);
  const start = ones(n);
  const began = performance.now();
  const parsed = parseHomotopy(equations, { variables });
  // Derivatives are compiled on first use.
  trackPath(parsed, start, { from: 0.9, to: 0.9, corrector: gradientDescent(), maxIterations: 1 });
  const loading = (performance.now() - began) / 1000;
  const time = (H: Homotopy): number => fastest(() => succeeded(trackPath(H, start, HAO_STEPS)));
  const [fromText, fromCallbacks] = [time(parsed), time(cyclicCallbacks(n, spread))];
  row(
    n,
    spread ? 'uneven' : 'symmetric',
    duration(loading),
    duration(fromText),
    duration(fromCallbacks),
    ratio(fromText, fromCallbacks),
  );
}
