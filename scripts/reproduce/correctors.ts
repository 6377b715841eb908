import {
  automatic,
  broyden,
  type Corrector,
  columnBlockDescent,
  conjugateGradient,
  gaussNewton,
  gradientDescent,
  gradientFlow,
  interpolativeDescent,
  levenbergMarquardt,
  newton,
  newtonKrylov,
  scbn,
  southwell,
  steepestDescent,
  stochasticGradientDescent,
  synge,
  tangentDescent,
} from 'homotrack';

export type Family = 'Newton-like' | 'Descent' | 'Blocks and relaxation';

export interface Contestant {
  readonly label: string;
  readonly family: Family;
  readonly corrector: Corrector;
}

function entry(family: Family, corrector: Corrector, variant?: string): Contestant {
  return { label: variant ? `${corrector.name}, ${variant}` : corrector.name, family, corrector };
}

/** Every corrector, and the options that change its character. */
export const CONTESTANTS: readonly Contestant[] = [
  entry('Newton-like', newton()),
  entry('Newton-like', newton({ lineSearch: true }), 'line search'),
  entry('Newton-like', newton({ reuse: true }), 'reuse'),
  entry('Newton-like', gaussNewton()),
  entry('Newton-like', newtonKrylov()),
  entry('Newton-like', broyden()),
  entry('Newton-like', levenbergMarquardt()),
  entry('Newton-like', gradientFlow()),
  entry('Newton-like', automatic()),
  entry('Descent', conjugateGradient()),
  entry('Descent', gradientDescent()),
  entry('Descent', gradientDescent({ scaled: false }), 'unscaled'),
  entry('Descent', gradientDescent({ step: 'backtracking' }), 'backtracking'),
  entry('Descent', gradientDescent({ step: 'exact' }), 'exact'),
  entry('Descent', tangentDescent()),
  entry('Descent', tangentDescent({ doubled: true }), 'doubled'),
  entry('Descent', steepestDescent()),
  entry('Descent', interpolativeDescent()),
  entry('Blocks and relaxation', stochasticGradientDescent()),
  entry('Blocks and relaxation', columnBlockDescent()),
  entry('Blocks and relaxation', scbn()),
  entry('Blocks and relaxation', southwell()),
  entry('Blocks and relaxation', synge()),
];

/** The methods that `automatic` chooses among, each on its own. */
export const RIVALS: readonly Contestant[] = CONTESTANTS.filter(({ label }) =>
  ['newton', 'newton, reuse', 'newtonKrylov', 'broyden'].includes(label),
);
