import { gradientDescent, type Homotopy, newton, parseHomotopy, trackPath } from 'homotrack';
import { duration, fastest, header, isolated, ratio, row, scipy, succeeded } from './measure.js';
import { cyclicCallbacks, cyclicText, HAO_STEPS, ones } from './subjects.js';

export function text(): void {
  header('equations', 'path', 'parse and compile', 'track from text', 'track from callbacks', 'text takes');
  for (const spread of [0, 0.05]) for (const n of [10_000, 100_000]) isolated('textRow', n, spread);
  header('equations', 'family: parse and compile', 'Newton', 'GD', "NumPy's descent", 'NumPy over our best');
  for (const n of [10_000, 100_000]) isolated('textRow', n, 0, 1);
}

const CYCLIC_FAMILY: string = `
  x[0] := x[n]; x[n + 1] := x[1]
  x[i]^2 + (1 - t)*(2*x[i] + 3*x[i - 1]*x[i + 1] - 1) = t for i in 1..n`;

/** A homotopy, and the seconds until it has been evaluated and differentiated once. */
function load(start: Float64Array, parse: () => Homotopy): [Homotopy, number] {
  const began = performance.now();
  const parsed = parse();
  // Derivatives are compiled on first use.
  trackPath(parsed, start, { from: 0.9, to: 0.9, corrector: gradientDescent(), maxIterations: 1 });
  return [parsed, (performance.now() - began) / 1000];
}

function familyRow(n: number): void {
  const start = ones(n);
  const [H, loading] = load(start, () => parseHomotopy(CYCLIC_FAMILY, { parameters: { n } }));
  const times = [newton(), gradientDescent()].map((corrector) =>
    fastest(() => succeeded(trackPath(H, start, { ...HAO_STEPS, corrector }))),
  );
  const { descent } = scipy('cyclic', n, 0, 'descent');
  row(n, ...[loading, ...times, descent].map(duration), ratio(descent, Math.min(...times)));
}

export function textRow(n: number, spread: number, asFamily: number = 0): void {
  if (asFamily) familyRow(n);
  else writtenRow(n, spread);
}

function writtenRow(n: number, spread: number): void {
  const { equations, variables } = cyclicText(n, spread);
  const start = ones(n);
  const [parsed, loading] = load(start, () => parseHomotopy(equations, { variables }));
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
