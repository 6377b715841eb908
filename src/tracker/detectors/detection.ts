import type { Work } from '../../core/work.js';
import type { Passage } from '../acceptance/pencil.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { PathPoint } from '../geometry/path-point.js';
import { Segment } from '../geometry/segment.js';
import { branchPointDetector } from './branch-point.js';
import { closureDetector } from './closure.js';
import type { Detector, DetectorContext, DetectorFactory, Finding, Refusal } from './detector.js';
import { domainDetector } from './domain.js';
import { eventDetector } from './event.js';
import { foldDetector } from './fold.js';
import { hopfDetector } from './hopf.js';
import { parameterValueDetector } from './parameter-value.js';
import { MIN_LIMIT } from './step-limit.js';

/** Each sees what those before it found. */
const DETECTORS: readonly DetectorFactory[] = [
  branchPointDetector,
  foldDetector,
  hopfDetector,
  eventDetector,
  parameterValueDetector,
  closureDetector,
  domainDetector,
];

/** What lies in a step. */
export interface Detected {
  /** In path order. */
  readonly findings: readonly Finding[];
  /** The longest next step that cannot pass two points unseen, if the detectors ran. */
  readonly limit?: number;
}

export const NOTHING: Detected = { findings: [] };

/** Runs the detectors of one path. */
export class Detection {
  /** Whether the user or the problem asked for any point. If not, only the path's own need of them counts. */
  readonly requested: boolean;
  private lazyDetectors: Detector[] | undefined = undefined;

  /** `extra` are the problem's own. */
  constructor(
    private readonly context: DetectorContext,
    private readonly extra: readonly DetectorFactory[] | undefined,
  ) {
    const { detect, events, at, domain } = context.settings;
    this.requested = detect.length + events.length > 0 || (at ?? domain ?? extra) !== undefined;
  }

  private get detectors(): Detector[] {
    this.lazyDetectors ??= [...DETECTORS, ...(this.extra ?? [])].flatMap((create) => create(this.context) ?? []);
    return this.lazyDetectors;
  }

  /** A step that fixes t lands on the end by itself, and can pass nothing that was not asked for but a singular point. */
  isNeeded(parametrization: Parametrization, passage: Passage): boolean {
    return this.requested || passage.kind === 'singular' || !parametrization.fixesT;
  }

  /** Searches the step from a to b. */
  *search(parametrization: Parametrization, a: PathPoint, b: PathPoint, passage: Passage): Work<Detected | Refusal> {
    const segment = new Segment(parametrization, a, b);
    const findings: Finding[] = [];
    for (const detector of this.detectors) {
      const found = yield* detector.detect(segment, findings, passage);
      if (typeof found === 'string') return found;
      findings.push(...found);
    }
    findings.sort((first, second) => segment.shareOf(first.point) - segment.shareOf(second.point));
    let limit = Infinity;
    for (const detector of this.detectors) limit = Math.min(limit, detector.stepLimit?.(segment, passage) ?? limit);
    return { findings, limit: Math.max(limit, MIN_LIMIT) || Infinity };
  }

  /** What lies at a point that no step leads through. */
  at(place: 'atStart' | 'atTurningCorner' | 'atImpasse', point: PathPoint): readonly Finding[] {
    return this.requested ? this.detectors.flatMap((detector) => detector[place]?.(point) ?? []) : NOTHING.findings;
  }
}
