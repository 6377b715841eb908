import type { Work } from '../../../core/work.js';
import { type Detector, type Finding, RESOLUTION, type Refusal } from '../../../tracker/detectors/detector.js';
import { StepLimit } from '../../../tracker/detectors/step-limit.js';
import type { PathPoint } from '../../../tracker/geometry/path-point.js';
import type { Segment } from '../../../tracker/geometry/segment.js';
import type { Spectrum } from '../floquet/spectrum.js';
import { locateBranchPoint } from './branch-point.js';
import type { CycleContext } from './context.js';

/** A multiplier this near to the circle has been located. Closer in, the search would only chase rounding. */
const LOCATED: number = 1e-9;
/** A located point must have a multiplier this near to where it should be. */
const CONFIRMED: number = 1e-2;
/** A step that ends with a multiplier on the circle is tried again shorter, down to this length. */
const RETRIED_WIDTH: number = 1e-3;
/** Multipliers further from the circle than e to this power do not limit the step. */
const FAR: number = 3;
/** Nor do any make it shorter than this: a multiplier may touch the circle without crossing it. */
const LEAST_LIMIT: number = 2e-3;
/** Keeps a determinant finite beside its value at the ends of a step. */
const LARGEST_LOG: number = 200;

/**
 * Finds where multipliers cross the unit circle. A real one changes the sign of det(M − I) or det(M + I), however fast
 * it passes; a complex pair changes only the count outside. One detector serves all legs of a branch.
 */
export class MultiplierCrossings {
  /** The longest next step that cannot pass two crossings unseen. */
  limit: number = Infinity;
  /** For the multipliers next to the circle, outside and inside. */
  private readonly forecasts: readonly StepLimit[] = [new StepLimit(), new StepLimit()];

  detector(context: CycleContext): Detector {
    return {
      detect: (segment) => detect(context, segment),
      stepLimit: ({ a, b, width }): number => {
        const [before, after] = [a, b].map((point) => context.cycleAt(point).spectrum);
        const limits = this.forecasts.map((forecast, side) => {
          const k = side ? after.unstable + after.neutral : after.unstable - 1;
          const [first, last] = [nearLog(before, k), nearLog(after, k)];
          return forecast.after(before.trusted && after.trusted && first * last > 0 ? first / last : Number.NaN, width);
        });
        this.limit = Math.max(Math.min(...limits), LEAST_LIMIT);
        return this.limit;
      },
    };
  }
}

function* detect(context: CycleContext, segment: Segment): Work<Finding[] | Refusal> {
  const { a, b, width } = segment;
  const spectrumAt = (point: PathPoint): Spectrum => context.cycleAt(point).spectrum;
  const [before, after] = [a, b].map(spectrumAt);
  if (!before.trusted || !after.trusted || after.neutral < before.neutral) return [];
  if (after.neutral > before.neutral) return width > RETRIED_WIDTH ? 'unresolved' : [];

  if (mayHaveSwapped(before, after) && width > RETRIED_WIDTH) return 'unresolved';

  const [atOne, atMinusOne] = [0, Math.PI].map((angle) => after.beyond(angle) - before.beyond(angle));
  const [crossesOne, crossesMinusOne] = [atOne % 2 !== 0, atMinusOne % 2 !== 0];
  const unexplained =
    after.unstable -
    before.unstable -
    (crossesOne ? Math.sign(atOne) : 0) -
    (crossesMinusOne ? Math.sign(atMinusOne) : 0);
  if ((crossesOne || crossesMinusOne) && unexplained !== 0 && width > RESOLUTION) return 'unresolved';
  const turns = a.tSlope * b.tSlope < 0;
  // Without a factorization there is no orientation, and a multiplier that crosses 1 where t goes on has to tell.
  const branches = a.orientation * b.orientation === 0 ? crossesOne && !turns : a.orientation !== b.orientation;

  const findings: Finding[] = [];
  if (branches) {
    const test = crossesOne ? determinantTest(spectrumAt, segment, 0) : undefined;
    const found = yield* locateBranchPoint(context, segment, test);
    if (typeof found === 'string') return found;
    findings.push(found);
  }
  for (const [crosses, angle, kind] of [
    [crossesOne && !branches, 0, 'fold'],
    [crossesMinusOne, Math.PI, 'period-doubling'],
  ] as const) {
    if (!crosses) continue;
    const point = yield* segment.zero(determinantTest(spectrumAt, segment, angle));
    if (!point) return 'unresolved';
    if (spectrumAt(point).distanceFrom(angle) < CONFIRMED) findings.push(context.special(point, kind));
  }
  if (crossesOne || crossesMinusOne) return findings;
  const counted = yield* countedCrossings(context, segment);
  return typeof counted === 'string' ? counted : [...findings, ...counted];
}

/** The logarithm of the k-th largest modulus, as far as it bears on crossings. NaN if there is none. */
function nearLog({ others }: Spectrum, k: number): number {
  return Math.max(-FAR, Math.min(others[k]?.log, FAR));
}

/** One multiplier may have left the circle and another entered it, if those next to it moved by more than lies between them. */
function mayHaveSwapped(before: Spectrum, after: Spectrum): boolean {
  if (before.unstable !== after.unstable) return false;
  const [outside, inside] = [before.unstable - 1, before.unstable + before.neutral].map((k) => [
    nearLog(before, k),
    nearLog(after, k),
  ]);
  return (
    Math.abs(outside[1] - outside[0]) + Math.abs(inside[1] - inside[0]) > Math.min(...outside) - Math.max(...inside)
  );
}

/** det(M − I) for angle 0, or det(M + I) for π, beside its size at the segment's ends. */
function determinantTest(
  spectrumAt: (point: PathPoint) => Spectrum,
  { a, b }: Segment,
  angle: number,
): (point: PathPoint) => number {
  const usual = Math.min(...[a, b].map((end) => spectrumAt(end).determinant(angle).log));
  return (point): number => {
    const spectrum = spectrumAt(point);
    const { sign, log } = spectrum.determinant(angle);
    return spectrum.distanceFrom(angle) < LOCATED ? 0 : sign * Math.exp(Math.min(log - usual, LARGEST_LOG));
  };
}

/** Where the count of unstable multipliers passes k, the k-th largest modulus, which is continuous, passes 1. */
function* countedCrossings(context: CycleContext, segment: Segment): Work<Finding[] | Refusal> {
  const spectrumAt = (point: PathPoint): Spectrum => context.cycleAt(point).spectrum;
  const [before, after] = [segment.a, segment.b].map(spectrumAt);
  const findings: Finding[] = [];
  for (let k = Math.min(before.unstable, after.unstable); k < Math.max(before.unstable, after.unstable); k += 2) {
    // Multipliers that rest on the circle stand between those outside and those inside.
    const crossing = (spectrum: Spectrum): number =>
      k + (spectrum.unstable > k ? 0 : Math.min(spectrum.neutral, before.neutral));
    const point = yield* segment.zero((place) => {
      const { log } = spectrumAt(place).others[crossing(spectrumAt(place))];
      return Math.abs(log) < LOCATED ? 0 : log;
    });
    if (!point) return 'unresolved';
    const { log, angle } = spectrumAt(point).others[crossing(spectrumAt(point))];
    if (!(Math.abs(log) < CONFIRMED)) continue;
    // Two real ones: they cross apart, as a shorter step will show, or together, as a symmetry may make them.
    const real = Math.abs(Math.sin(angle)) < RESOLUTION;
    const together = Math.abs(spectrumAt(point).others[crossing(spectrumAt(point)) + 1]?.log) < RESOLUTION;
    if (real && !together && segment.width > RESOLUTION) return 'unresolved';
    findings.push(context.special(point, real ? (Math.cos(angle) > 0 ? 'branch' : 'period-doubling') : 'torus'));
  }
  return findings;
}
