import { BLANK_INPUTS, type Constant, type Inputs } from './inputs.js';

/** A ready-made problem. It only fills the form, so all of it can be edited. */
export interface Preset {
  readonly name: string;
  readonly inputs: Inputs;
}

function slider(name: string, value: number, low: number, high: number): Constant {
  return { name, value, low, high };
}

function preset(name: string, lines: readonly string[], inputs: Partial<Inputs>): Preset {
  return { name, inputs: { ...BLANK_INPUTS, equations: lines.join('\n'), ...inputs } };
}

function between(low: number, high: number, from: number = low): Partial<Inputs> {
  return { mode: 'diagram', from: String(from), to: String(high), low: String(low), high: String(high) };
}

export const PRESETS: readonly Preset[] = [
  preset(
    'Stirred reactor',
    [
      '# Two reactions heat a tank',
      'k := D*exp(T)',
      "u' = -u + k*(1 - u)",
      "v' = -v + k*(1 - u - s*v)",
      "T' = B*k*(1 - u + s*v) - (1 + b)*T",
    ],
    {
      ...between(0, 0.3),
      parameter: 'D',
      constants: [slider('B', 8, 4, 12), slider('b', 1.3, 0.5, 2), slider('s', 0.04, 0, 0.1)],
      start: 'u = 0, v = 0, T = 0',
      quantity: 'T',
    },
  ),
  preset('Cusp', ['# Two folds meet as b falls to 0', "x' = a + b*x - x^3"], {
    ...between(-1, 1),
    parameter: 'a',
    constants: [slider('b', 1, -0.5, 1.8)],
    start: 'x = -1 - b/3',
    offshoots: [{ kind: 'fold', index: 0 }],
  }),
  preset(
    'Brusselator',
    ['# Cycles are born at b = 1 + a^2', "u' = a - (b + 1)*u + u^2*v", "v' = b*u - u^2*v", 'u > 0; v > 0'],
    {
      ...between(1, 5),
      parameter: 'b',
      constants: [slider('a', 1.2, 0.5, 2)],
      start: 'u = a, v = b/a',
      offshoots: [{ kind: 'cycles', index: 0 }],
    },
  ),
  preset(
    'Gene switch',
    [
      '# Two genes repress each other',
      'hill(s) := 1/(1 + s^n)',
      "u' = a*hill(v) - u",
      "v' = a*hill(u) - v",
      'u > 0; v > 0',
    ],
    {
      ...between(0.5, 5),
      parameter: 'a',
      constants: [slider('n', 2, 1, 4)],
      start: 'u = 0.4, v = 0.4',
    },
  ),
  preset('Pitchfork', ['# One start finds every branch', "x' = t*x + c*x^3 - x^5"], {
    ...between(-0.5, 0.5),
    constants: [slider('c', 1, -1, 1.4)],
    start: 'x = 0',
  }),
  preset('Closed loop', ['# An island of solutions', 'x^2 + t^2 = 1 + c*x*t'], {
    constants: [slider('c', 1, -1.9, 1.9)],
    start: 'x = 1',
    from: '0',
    to: '',
  }),
  preset(
    'Bratu’s problem',
    [
      '# Ignition in a slab, on n points',
      'u[0] := 0; u[n + 1] := 0',
      "u[i]' = λ*exp(u[i]) + (n + 1)^2*",
      '  (u[i-1] - 2*u[i] + u[i+1])',
      '  for i in 1..n',
      'u < 6',
    ],
    { parameter: 'λ', constants: [slider('n', 30, 5, 100)], start: 'u = 0', from: '0', to: '4' },
  ),
  preset('Near-crossing paths', ['# The steps shrink, and do not jump', 'x^2 = (t - 0.5)^2 + gap^2'], {
    mode: 'parameter',
    constants: [slider('gap', 0.001, 0.0001, 0.1)],
    start: 'x = 0.5',
  }),
  preset(
    'Newton against descent',
    [
      '# At s = 0 all unknowns stay equal,',
      '# which flatters descent',
      'x[0] := x[n]; x[n + 1] := x[1]',
      't*(x[i]^2 - 1) + (1 - t)*(',
      '  x[i]^2 + 2*x[i] + 3*x[i-1]*x[i+1]',
      '  - 1 - s*sin((i - 1)^2)',
      ') for i in 1..n',
    ],
    {
      view: 'compare',
      mode: 'parameter',
      constants: [slider('n', 32, 4, 512), slider('s', 0.1, 0, 0.2)],
      start: 'x = 1',
      correctors: ['newton', 'broyden', 'conjugateGradient', 'gradientDescent'],
    },
  ),
  preset('Start afresh', ["x' = t - x^2"], { ...between(-2, 2, 1), start: '1' }),
];
