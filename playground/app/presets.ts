import { BLANK_FIELDS, type Fields } from './fields.js';

/** A ready-made problem. It only fills the form, so all of it can be edited. */
export interface Preset {
  readonly name: string;
  readonly about: string;
  readonly fields: Fields;
}

/** The homotopy of `haoCyclic(n, { spread })`, written out. */
function hao(n: number, spread: number): Partial<Fields> {
  const x = (i: number): string => `x${((i + n) % n) + 1}`;
  const lines = Array.from({ length: n }, (_, i) => {
    const constant = spread === 0 ? '1' : `1 - s*sin(${i}^2)`;
    return `t*(${x(i)}^2 - 1) + (1 - t)*(${x(i)}^2 + 2*${x(i)} + 3*${x(i - 1)}*${x(i + 1)} - ${constant})`;
  });
  return {
    equations: lines.join('\n'),
    constants: spread === 0 ? '' : `s = ${spread}`,
    start: '1',
    correctors: ['newton', 'levenbergMarquardt', 'gradientDescent'],
  };
}

function preset(name: string, about: string, fields: Partial<Fields>): Preset {
  return { name, about, fields: { ...BLANK_FIELDS, ...fields } };
}

const CURVE: Partial<Fields> = {
  mode: 'arclength',
  size: '0.05',
  detect: true,
  stability: true,
  correctors: ['newton', 'broyden'],
};

export const PRESETS: readonly Preset[] = [
  preset(
    'Reactor with Hopf points',
    'Two reactions heat a stirred tank. Between the Hopf points, no steady state is stable.',
    {
      ...CURVE,
      equations: ['-u + D*exp(T)*(1 - u)', '-v + D*exp(T)*(1 - u - s*v)', '-(1 + b)*T + B*D*exp(T)*(1 - u + s*v)'].join(
        '\n',
      ),
      parameter: 'D',
      constants: 'B = 8, s = 0.04, b = 1.3',
      start: 'u = 0, v = 0, T = 0',
      from: '0',
      to: '0.3',
    },
  ),
  preset('S-curve', 'Two folds, with an unstable stretch between them. By parameter, the path ends at the first.', {
    ...CURVE,
    equations: 't + x - x^3',
    start: 'x = -1.3',
    from: '-1',
    to: '1',
  }),
  preset('Closed loop', 'An island of solutions. The path ends after one lap.', {
    ...CURVE,
    equations: '1 - x^2 - t^2 + x*t',
    start: 'x = 1',
    from: '0',
    to: '',
  }),
  preset('Pitchfork', 'Two branches leave the axis backwards, and turn at folds. One start finds them all.', {
    ...CURVE,
    equations: 't*x + x^3 - x^5',
    start: 'x = 0',
    mode: 'diagram',
    from: '-0.5',
    low: '-0.5',
    high: '0.5',
  }),
  preset('Near-crossing paths', 'Two paths pass within 2·gap. The steps shrink to take the bend, and do not jump.', {
    equations: 'x^2 = (t - 0.5)^2 + gap^2',
    constants: 'gap = 0.00005',
    start: 'x = 0.5',
    correctors: ['newton', 'broyden'],
  }),
  preset(
    'Hao, symmetric (n = 32)',
    'All unknowns stay equal, so a gradient step is as good as Newton’s. That flatters descent.',
    hao(32, 0),
  ),
  preset('Hao, uneven (n = 32)', 'The constants differ a little, and descent needs far more iterations.', hao(32, 0.1)),
  preset('Hao, uneven (n = 2048)', 'A large sparse problem, as 2048 lines of text.', hao(2048, 0.1)),
];
