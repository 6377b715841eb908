import type { Warning } from '../../core/warning.js';
import type { Complex, Spectrum } from '../../linalg/eigen/spectrum.js';
import { SpectrumFinder } from '../../linalg/eigen/spectrum-finder.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { PathPoint } from '../geometry/path-point.js';
import { RateJacobian } from './rate-jacobian.js';

/** The eigenvalues of ∂H/∂x along one path. This is the one place where a Jacobian meets the eigenvalue code. */
export class Stability {
  private readonly jacobian: RateJacobian;
  private readonly finder: SpectrumFinder;
  private readonly spectra: WeakMap<object, Spectrum> = new WeakMap();

  /** `parameter` is the name of t. */
  constructor(
    evaluator: Evaluator,
    private readonly parameter: string,
  ) {
    this.jacobian = new RateJacobian(evaluator);
    this.finder = new SpectrumFinder(evaluator.cost);
  }

  /** Computed once for each point. */
  spectrumAt(point: PathPoint): Spectrum {
    const spectrum = this.spectra.get(point.identity) ?? this.finder.spectrumOf(this.jacobian.withErrorsAt(point));
    this.spectra.set(point.identity, spectrum);
    return spectrum;
  }

  /** Gives the eigenvalue nearest to a shift at one point after another, or undefined if none stands out. */
  follower(): (point: PathPoint, shift: Complex) => Complex | undefined {
    const follow = this.finder.follower();
    return ({ x, t, residual }, shift) => follow(this.jacobian.at(x, t, residual), shift);
  }

  warning({ t }: PathPoint, doubt: string): Warning {
    const place = `${this.parameter} = ${Number(t.toPrecision(6))}`;
    return {
      kind: 'stability-uncertain',
      message: `The unstable count may be wrong, and Hopf points missed, from ${place} on: ${doubt}.`,
    };
  }
}
