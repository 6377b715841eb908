import type { Work } from '../../../core/work.js';
import type { Complex, Spectrum } from '../../../linalg/eigen/spectrum.js';
import type { Detector, DetectorContext, Finding, Refusal } from '../../../tracker/detectors/detector.js';
import { hopfDetector } from '../../../tracker/detectors/hopf.js';
import { PathPoint } from '../../../tracker/geometry/path-point.js';
import { Stability } from '../../../tracker/stability/stability.js';
import type { CriticalPoint } from '../system/critical-point.js';
import { specialAt } from './special.js';

/** The eigenvalues along a curve, less those that rest on the imaginary axis all along it. */
class OtherEigenvalues extends Stability {
  private readonly others: WeakMap<object, Spectrum> = new WeakMap();

  constructor(
    private readonly critical: CriticalPoint,
    parameter: string,
  ) {
    super(critical.field.evaluator, parameter);
  }

  override spectrumAt(point: PathPoint): Spectrum {
    const known = this.others.get(point.identity);
    if (known) return known;
    const { eigenvalues, doubt } = super.spectrumAt(this.equilibrium(point));
    const others = [...eigenvalues];
    for (const { re, im } of this.restingAt(point)) {
      const distances = others.map((value) => Math.hypot(value.re - re, value.im - im));
      others.splice(distances.indexOf(Math.min(...distances)), 1);
    }
    // Beside a Bogdanov–Takens point, rounding may make a pair of the two zeros.
    const spectrum = {
      eigenvalues: others.map((value) => (Math.abs(value.im) > value.error ? value : { ...value, im: 0 })),
      doubt,
    };
    this.others.set(point.identity, spectrum);
    return spectrum;
  }

  override follower(): ReturnType<Stability['follower']> {
    const follow = super.follower();
    return (point, shift) => follow(this.equilibrium(point), shift);
  }

  private restingAt({ x: z }: PathPoint): Complex[] {
    const kappa = z[this.critical.size + 1];
    if (kappa === undefined) return [{ re: 0, im: 0 }];
    return [1, -1].map((sign) => ({
      re: sign * Math.sqrt(Math.max(-kappa, 0)),
      im: sign * Math.sqrt(Math.max(kappa, 0)),
    }));
  }

  /** The point as one of the homotopy, whose constant is set to suit it. */
  private equilibrium(point: PathPoint): PathPoint {
    const { size, constant } = this.critical;
    const equilibrium = new PathPoint(size, size);
    equilibrium.y.set(point.x.subarray(0, size + 1));
    equilibrium.residual.set(point.residual.subarray(0, size));
    constant.set(point.t);
    return equilibrium;
  }
}

/**
 * Finds where another complex pair crosses the axis, as the tracker finds Hopf points. It follows the eigenvalues
 * themselves, so a neutral saddle, whose real eigenvalues sum to 0, is never taken for one.
 */
export function otherPairDetector(context: DetectorContext, critical: CriticalPoint): Detector | undefined {
  if (critical.size < critical.parts + 2) return undefined;
  const kind = critical.parts === 1 ? 'zero-hopf' : 'double-hopf';
  const replaced: { [Key in keyof DetectorContext]?: PropertyDescriptor } = {
    settings: { value: { ...context.settings, detect: ['hopf'] } },
    stability: { value: new OtherEigenvalues(critical, context.settings.parameter) },
  };
  const hopf = hopfDetector(Object.create(context, replaced));
  return (
    hopf && {
      *detect(segment, _, passage): Work<Finding[] | Refusal> {
        const found = yield* hopf.detect(segment, [], passage);
        if (typeof found === 'string') return found;
        return found.map((each) =>
          each.special ? specialAt(each.point, { kind, otherFrequency: each.special.frequency }) : each,
        );
      },
    }
  );
}
