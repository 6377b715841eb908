import type { Work } from '../../../core/work.js';
import {
  type Detector,
  type DetectorContext,
  type Finding,
  RESOLUTION,
  type Refusal,
} from '../../../tracker/detectors/detector.js';
import type { Ending } from '../../../tracker/endings.js';
import type { PathPoint } from '../../../tracker/geometry/path-point.js';
import type { Segment } from '../../../tracker/geometry/segment.js';
import type { CriticalPoint } from '../system/critical-point.js';
import type { CodimensionTwo } from '../types.js';
import { specialAt } from './special.js';
import { cuspTest, overlapTest, singularityTest, type TestFunction } from './test-functions.js';
import { ZeroSearch } from './zero-search.js';

const NEUTRAL_SADDLE: Ending = { status: 'bad-start', message: 'The eigenvalues there are real, and sum to 0.' };

/** The zeros of one test function along a curve. */
class Zeros {
  /** Its last sign, at the end of each step where it has none: that may be a zero, or one of a stretch of them. */
  private readonly signs: WeakMap<object, number> = new WeakMap();

  /** `ownsStart` says that a zero at the very start is this run's to report. */
  constructor(
    private readonly test: TestFunction,
    private readonly ownsStart: boolean,
  ) {}

  *within(search: ZeroSearch, low: number = 0, high: number = 1): Work<PathPoint[] | undefined> {
    const { test, signs } = this;
    const { a, b } = search.segment;
    const before = low > 0 ? 0 : (signs.get(a.identity) ?? (this.ownsStart ? -test(b).sign : 0));
    const found = yield* search.zeros(test, low, high, before);
    signs.set(b.identity, found?.sign ?? 0);
    return found?.points;
  }
}

/** Finds cusps and Bogdanov–Takens points on a fold curve. */
export function foldCurveDetector(
  { request }: DetectorContext,
  critical: CriticalPoint,
  wanted: readonly CodimensionTwo[],
): Detector {
  const tests = [['cusp', cuspTest] as const, ['bogdanov-takens', overlapTest] as const]
    .filter(([kind]) => wanted.includes(kind))
    .map(([kind, test]) => ({ kind, zeros: new Zeros(test(critical), !request.resumed) }));
  return {
    *detect(segment: Segment): Work<Finding[] | Refusal> {
      const search = new ZeroSearch(segment);
      const findings: Finding[] = [];
      for (const { kind, zeros } of tests) {
        const points = yield* zeros.within(search);
        if (!points) return 'unresolved';
        findings.push(...points.map((point) => specialAt(point, { kind })));
      }
      return findings;
    },
  };
}

/**
 * Finds zero-Hopf and generalized Hopf points on a Hopf curve, and ends it at a Bogdanov–Takens point, beyond which the
 * equations describe neutral saddles. `lyapunov` is given if its zeros are wanted.
 */
export function hopfCurveDetector(
  { request }: DetectorContext,
  critical: CriticalPoint,
  wanted: readonly CodimensionTwo[],
  lyapunov: TestFunction | undefined,
): Detector {
  const kappa: TestFunction = ({ x: z }) => ({ value: z[z.length - 1], sign: z[z.length - 1] > 0 ? 1 : -1 });
  const singular = new Zeros(singularityTest(critical), !request.resumed);
  const degenerate = lyapunov && new Zeros(lyapunov, !request.resumed);
  const report = (point: PathPoint, kind: CodimensionTwo): Finding =>
    wanted.includes(kind) ? specialAt(point, { kind }) : { point };
  return {
    atStart: (point) => (kappa(point).sign > 0 ? undefined : { point, ending: NEUTRAL_SADDLE }),
    *detect(segment: Segment): Work<Finding[] | Refusal> {
      const search = new ZeroSearch(segment);
      const margin = RESOLUTION / segment.width;
      const ends = (yield* search.zeros(kappa, 0, 1, 0))?.points;
      if (!ends) return 'unresolved';
      const findings = ends.slice(0, 1).map((point): Finding => {
        const message = 'The frequency falls to 0, at a Bogdanov–Takens point.';
        return { ...report(point, 'bogdanov-takens'), ending: { status: 'converged', message }, recurs: true };
      });
      const last = ends.length > 0 ? segment.shareOf(ends[0]) - margin : 1;
      if (last <= 0 || !(degenerate || wanted.includes('zero-hopf'))) return findings;
      const poles = yield* singular.within(search, 0, last);
      if (!poles) return 'unresolved';
      findings.push(...poles.map((point) => report(point, 'zero-hopf')));
      // The Lyapunov coefficient changes sign at its poles too, so it is searched between them.
      const edges = [0, ...poles.flatMap((point) => [-margin, margin].map((by) => segment.shareOf(point) + by)), last];
      for (let k = 0; degenerate && k < edges.length; k += 2) {
        const points = edges[k] < edges[k + 1] ? yield* degenerate.within(search, edges[k], edges[k + 1]) : [];
        if (!points) return 'unresolved';
        findings.push(...points.map((point) => report(point, 'generalized-hopf')));
      }
      return findings;
    },
  };
}
