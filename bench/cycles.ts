import { parseHomotopy, trackPath } from 'homotrack';
import { type CycleResult, cycles, type HopfPoint } from 'homotrack/dynamics';
import { type AutoConstants, runAuto } from './auto.js';
import { duration, fastest, header, ratio, row, succeeded } from './measure.js';

/** A branch of cycles from the first Hopf point of the equilibria through `start`. The parameter is p. */
interface Oscillator {
  readonly name: string;
  readonly rates: Readonly<Record<string, string>>;
  readonly start: readonly number[];
  readonly bounds: readonly [number, number];
  /** A value of p, and the period there from AUTO on a fine mesh. */
  readonly sample: readonly [number, number];
  /** Of 10, 20, 40, … intervals, the fewest on which AUTO has that period to the six digits that it prints. */
  readonly coarsest: number;
  /** AUTO's longest step, and where it must be stopped short of a Hopf point or an infinite period. */
  readonly longest: number;
  readonly stop?: Readonly<Record<number, number>>;
}

const OSCILLATORS: readonly Oscillator[] = [
  {
    name: 'Van der Pol to μ = 100',
    rates: { x: 'y', y: '(p - x^2)*y - x' },
    start: [0, 0],
    bounds: [-1, 101],
    sample: [100, 162.8370711],
    coarsest: 80,
    longest: 5,
  },
  {
    name: 'Lorenz',
    rates: { x: '10*(y - x)', y: 'p*x - y - x*z', z: 'x*y - 8*z/3' },
    start: [Math.sqrt(24), Math.sqrt(24), 9],
    bounds: [10, 30],
    sample: [15, 1.556691456],
    coarsest: 20,
    longest: 1,
    stop: { 11: 5 },
  },
  {
    name: 'Rössler',
    rates: { x: '-y - z', y: 'x + p*y', z: '2 + z*(x - 4)' },
    start: [0.0251582341868501, -0.503164683737002, 0.503164683737002],
    bounds: [0.05, 0.39],
    sample: [0.3, 6.174637521],
    coarsest: 10,
    longest: 0.2,
  },
  {
    name: 'Hodgkin–Huxley',
    rates: {
      v: 'p - 120*m^3*h*(v - 50) - 36*n^4*(v + 77) - 0.3*(v + 54.4)',
      m: '0.1*(v + 40)/(1 - exp(-(v + 40)/10))*(1 - m) - 4*exp(-(v + 65)/18)*m',
      h: '0.07*exp(-(v + 65)/20)*(1 - h) - h/(1 + exp(-(v + 35)/10))',
      n: '0.01*(v + 55)/(1 - exp(-(v + 55)/10))*(1 - n) - 0.125*exp(-(v + 65)/80)*n',
    },
    start: [-64.99972243373458, 0.052934217620863984, 0.5961110463468279, 0.31768116757978115],
    bounds: [0, 200],
    sample: [10, 14.63832479],
    coarsest: 40,
    longest: 3,
    stop: { 1: 154.3 },
  },
  {
    name: 'Morris–Lecar',
    rates: {
      v: '(p - 2*(v + 60) - 8*w*(v + 84) - 2*(1 + tanh((v + 1.2)/18))*(v - 120))/20',
      w: '0.23*cosh((v - 12)/34.8)*(0.5*(1 + tanh((v - 12)/17.4)) - w)',
    },
    start: [-69.81934497591025, 0.00008234401690592384],
    bounds: [-20, 100],
    sample: [36, 40.82691943],
    coarsest: 20,
    longest: 3,
    stop: { 11: 200 },
  },
  {
    name: 'A → B → C reactor',
    rates: {
      a: '-a + p*(1 - a)*exp(c)',
      b: '-b + p*exp(c)*(1 - a - 0.04*b)',
      c: '-2.55*c + 8*p*exp(c)*(1 - a + 0.04*b)',
    },
    start: [0, 0, 0],
    bounds: [0, 0.4],
    sample: [0.25, 6.534964971],
    coarsest: 20,
    longest: 0.1,
    stop: { 1: 0.346 },
  },
];

/** A mesh that a user who cannot know the coarsest might choose. */
const USUAL_INTERVALS: number = 100;

export function periodicOrbits(): void {
  header(
    'branch',
    'cycles',
    'steps',
    'points',
    'AUTO-07p, 100 intervals',
    'over that',
    'AUTO-07p, fewest',
    'over that',
  );
  const ratios = OSCILLATORS.map((oscillator) => {
    const { name, rates, start, bounds, sample } = oscillator;
    const H = parseHomotopy(Object.values(rates), { variables: Object.keys(rates), parameter: 'p' });
    const equilibria = trackPath(H, start, { from: bounds[0], to: bounds[1], by: 'arclength', detect: ['hopf'] });
    const follow = (): CycleResult =>
      succeeded(cycles(H, equilibria.points[0] as HopfPoint, { bounds, at: [sample[0]] }));
    const { steps, points, samples } = follow();
    if (!(Math.abs(samples[0].period / sample[1] - 1) < 1e-7)) throw new Error(`${name}: the period is wrong.`);
    const ours = fastest(follow, 1, 10);
    const theirs = autoSeconds(oscillator);
    row(
      name,
      duration(ours),
      steps,
      points.length,
      ...[0, 1].flatMap((k) => [duration(theirs?.[k]), ratio(theirs?.[k], ours)]),
    );
    return [0, 1].map((k) => (theirs?.[k] ?? Number.NaN) / ours);
  });
  const mean = (k: number): number => ratios.reduce((product, shares) => product * shares[k], 1) ** (1 / ratios.length);
  row('geometric mean', '', '', '', ...[0, 1].flatMap((k) => ['', ratio(mean(k) || undefined, 1)]));
}

/** On the usual mesh, and on the coarsest. */
function autoSeconds(oscillator: Oscillator): number[] | undefined {
  const { rates, start, bounds, sample, longest, stop } = oscillator;
  const names = Object.keys(rates);
  const fortran = (text: string): string =>
    text
      .replace(/\d+\.\d+/g, '$&D0')
      .replaceAll('^', '**')
      .replace(/\b[a-z]\b/g, (name) => (name === 'p' ? 'PAR(1)' : `U(${names.indexOf(name) + 1})`));
  const problem = {
    func: names.map((name, j) => `F(${j + 1}) = ${fortran(rates[name])}`).join('\n'),
    start: `PAR(1) = ${bounds[0].toFixed(3)}D0\nU = [${start.map((value) => `${value.toFixed(18)}D0`)}]`,
  };
  const shared: AutoConstants = {
    NDIM: names.length,
    RL0: bounds[0] - 1e-3,
    RL1: bounds[1],
    DS: longest / 20,
    DSMAX: longest,
  };
  const orbits = { ...shared, IPS: 2, IRS: 'HB1', ICP: [1, 11], UZR: { 1: sample[0] }, ...(stop && { UZSTOP: stop }) };
  const runs = [USUAL_INTERVALS, oscillator.coarsest].flatMap((NTST) => [
    { ...shared, DSMAX: longest / 10 },
    { ...orbits, NTST },
  ]);
  const timed = runAuto(problem, runs)?.filter((_, k) => k % 2 === 1);
  return timed?.map(({ seconds, points }) => {
    const periods = points.filter(({ type }) => type === 'UZ').map(({ values }) => values[values.length - 1]);
    if (periods.some((period) => Math.abs(period / sample[1] - 1) < 5e-6)) return seconds;
    throw new Error(`${oscillator.name}: AUTO's periods are ${periods}.`);
  });
}
