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
  /** A value of p and the period there, from shooting. */
  readonly sample: readonly [number, number];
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
    longest: 5,
  },
  {
    name: 'Lorenz',
    rates: { x: '10*(y - x)', y: 'p*x - y - x*z', z: 'x*y - 8*z/3' },
    start: [Math.sqrt(24), Math.sqrt(24), 9],
    bounds: [10, 30],
    sample: [15, 1.556691456],
    longest: 1,
    stop: { 11: 5 },
  },
  {
    name: 'Rössler',
    rates: { x: '-y - z', y: 'x + p*y', z: '2 + z*(x - 4)' },
    start: [0.0251582341868501, -0.503164683737002, 0.503164683737002],
    bounds: [0.05, 0.39],
    sample: [0.3, 6.174637521],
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
    longest: 0.1,
    stop: { 1: 0.346 },
  },
];

/** AUTO gets the coarsest of these meshes on which it has the period to the six digits that it prints. */
const MESHES: readonly number[] = [10, 20, 40, 80, 160, 320];

export function periodicOrbits(): void {
  header('branch', 'cycles', 'steps', 'points', 'AUTO-07p', 'its intervals', 'its points', 'over AUTO');
  const ratios = OSCILLATORS.map((oscillator) => {
    const { name, rates, start, bounds, sample } = oscillator;
    const H = parseHomotopy(Object.values(rates), { variables: Object.keys(rates), parameter: 'p' });
    const equilibria = trackPath(H, start, { from: bounds[0], to: bounds[1], by: 'arclength', detect: ['hopf'] });
    const follow = (): CycleResult =>
      succeeded(cycles(H, equilibria.points[0] as HopfPoint, { bounds, at: [sample[0]] }));
    const { steps, points, samples } = follow();
    if (!(Math.abs(samples[0].period / sample[1] - 1) < 1e-7)) throw new Error(`${name}: the period is wrong.`);
    const ours = fastest(follow, 1, 10);
    const theirs = auto(oscillator);
    const peer = [duration(theirs?.seconds), theirs?.intervals ?? '–', theirs?.points ?? '–'];
    row(name, duration(ours), steps, points.length, ...peer, ratio(theirs?.seconds, ours));
    return (theirs?.seconds ?? Number.NaN) / ours;
  });
  const mean = ratios.reduce((product, share) => product * share) ** (1 / ratios.length);
  row('geometric mean', '', '', '', '', '', '', ratio(mean || undefined, 1));
}

function auto(oscillator: Oscillator): { seconds: number; intervals: number; points: number } | undefined {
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
  for (const intervals of MESHES) {
    const orbits = { IPS: 2, IRS: 'HB1', ICP: [1, 11], NTST: intervals, NMX: 2000, UZR: { 1: sample[0] } };
    const run = runAuto(problem, [
      { ...shared, DSMAX: longest / 10 },
      { ...shared, ...orbits, ...(stop && { UZSTOP: stop }) },
    ])?.[1];
    if (!run) return undefined;
    const exact = run.points.some(
      ({ type, values }) => type === 'UZ' && Math.abs((values.at(-1) as number) / sample[1] - 1) < 5e-6,
    );
    if (!exact || run.points.some(({ type }) => type === 'MX')) continue;
    return {
      seconds: run.seconds,
      intervals,
      points: run.points.filter(({ type }) => /LP|PD|TR|BP/.test(type)).length,
    };
  }
  return undefined;
}
