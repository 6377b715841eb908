import { arenaOf, LONG_VECTOR } from '../../linalg/kernels/arena.js';
import type { RejectReason } from '../events.js';
import type { Geometry } from '../geometry/geometry.js';
import type { History } from '../geometry/history.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { WeightedNorm } from '../geometry/weighted-norm.js';
import { ENDS_SINGULAR, type Passage, REGULAR } from './pencil.js';
import { RealSegmentTests } from './real-segment-tests.js';
import type { SegmentTests } from './segment-tests.js';
import * as tuning from './tuning.js';

/** A step to be tried. The record is reused: read it, do not keep it. */
export interface Step {
  parametrization: Parametrization;
  size: number;
  /** The t at which the step must land, if it takes up all the room that is left. */
  end: number | undefined;
  /** Whether the step could be made to end elsewhere. If not, a singular end has to be put up with. */
  movable: boolean;
  /** A `routine` step is tested only if it looks suspicious. A `careful` one follows a rejection, and saves no work. */
  scrutiny: 'routine' | 'full' | 'careful';
}

/** What a converged step is worth. */
export interface Verdict {
  readonly rejection: RejectReason | undefined;
  /** For the step controller: the error as a share of what is tolerable. */
  readonly error: number;
  readonly passage: Passage;
}

/** What a kind of problem may tell step acceptance. */
export interface AcceptanceParts {
  /** Default `RealSegmentTests`. */
  readonly Tests?: new (
    parametrization: Parametrization,
    metric: WeightedNorm,
  ) => SegmentTests;
  /** A scaled distance within which there is known to be no other path. */
  readonly clearance?: number;
  /** How far from a point its Jacobian may have been evaluated and still give its tangent. */
  readonly jacobianReach?: number;
}

const PASSED: Verdict = { rejection: undefined, error: 0, passage: REGULAR };
const rejected = (rejection: RejectReason): Verdict => ({ rejection, error: 0, passage: REGULAR });

/** Decides whether a converged step, from `history.here` to `history.trial`, has kept to its path. */
export class StepAcceptance {
  private readonly tests: Map<Parametrization, SegmentTests> = new Map();

  constructor(
    private readonly geometry: Geometry,
    private readonly history: History,
    private readonly parts: AcceptanceParts = {},
  ) {}

  testsFor(parametrization: Parametrization): SegmentTests {
    const known = this.tests.get(parametrization);
    if (known) return known;
    const tests = new (this.parts.Tests ?? RealSegmentTests)(parametrization, this.geometry.metric);
    this.tests.set(parametrization, tests);
    return tests;
  }

  /** Unless the step is routine and looks it, this gives both of its ends a tangent. */
  judge(step: Readonly<Step>): Verdict {
    if (step.scrutiny === 'routine' && !this.looksSuspicious(step)) return PASSED;
    const { parametrization } = step;
    const { curve } = this.geometry;
    const { here: a, trial: b } = this.history;
    this.prepareTangents(step);
    const regular = parametrization.findTangent(b);
    if (curve && a.tangentKind !== 'guessed') return this.compareEnds(step, regular);
    if (!regular || (curve && this.testsFor(parametrization).nearlySingular()))
      parametrization.guessTangent(b, Math.sign(b.t - a.t));
    return PASSED;
  }

  /**
   * For fixed steps without tangents, the signs of a jump that cost nothing to read: a quadratic method that did
   * not converge like one, a change of orientation, or a chord quite unlike the last.
   */
  private looksSuspicious({ parametrization, size }: Readonly<Step>): boolean {
    const { here, trial, last, hasLast, behind } = this.history;
    const { iteration } = parametrization;
    const { typical } = iteration.run.effort;
    if (!this.geometry.curve) return false;
    if (iteration.equations.jacobianAge <= 1) parametrization.orient(trial);
    if (here.orientation * trial.orientation < 0) return true;
    if (typical <= tuning.SUPERLINEAR_EFFORT && (!iteration.monotone || iteration.count > 2 * typical)) return true;
    return hasLast && chordChanges(last.x, here.x, trial.x, size / behind);
  }

  /** Finds the first tangent if routine steps left it out, and else spares the second a Jacobian where it can. */
  private prepareTangents({ parametrization, size, scrutiny }: Readonly<Step>): void {
    const { geometry } = this;
    const { here, trial } = this.history;
    const { handedness } = parametrization;
    if (!geometry.measured) {
      if (geometry.measure(here)) parametrization.guessTangent(here, handedness);
    } else if (here.tangentKind === 'none') {
      geometry.scaling.update(geometry, here);
      if (!parametrization.findTangent(here)) parametrization.guessTangent(here, handedness);
    } else if (!geometry.settings.exactTangents && scrutiny !== 'careful' && here.tangentKind === 'exact') {
      const reach = this.parts.jacobianReach ?? tuning.SLIGHT_MOVE * size;
      parametrization.reuseCorrectorJacobian(trial, geometry.metric, reach);
    }
  }

  /** `regular` says whether the Jacobian at the trial point gave a tangent. */
  private compareEnds(step: Readonly<Step>, regular: boolean): Verdict {
    const { parametrization, movable } = step;
    const { metric, settings } = this.geometry;
    const { here: a, trial: b } = this.history;
    const tests = this.testsFor(parametrization);
    const size = parametrization.between(a.y, b.y);
    const tiny = parametrization.fixesT && size <= tuning.TINY_STEP && metric.distance(a.y, b.y) <= tuning.CORNER_MOVE;
    let shape = regular ? tests.judge(a, b, size, this.parts.clearance) : undefined;
    const hopeless = !tiny && movable && shape && (shape.jumped || (settings.step.adaptive && shape.error > 1));
    const compared = regular && !hopeless && a.tangentKind === 'exact';
    let passage = compared ? tests.passage(a, b, settings.detect.includes('branch')) : REGULAR;
    if (!shape || passage.kind === 'ends-singular') {
      // Two singular points in a row mean a family of solutions, and a singular one in a tiny step means a corner.
      const isolated = a.tangentKind === 'exact' && size > tuning.TINY_STEP;
      if (isolated && movable) return rejected('singular');
      passage = isolated ? ENDS_SINGULAR : REGULAR;
      estimateByParabola(parametrization, a, b, size);
      shape = tests.judge(a, b, size);
      if (shape.error > 1 && !tiny) return rejected('jump');
    }
    if ((shape.jumped && (movable || !tiny)) || tests.crossesPole(a, b, size)) return rejected('jump');
    if (tiny) return PASSED;
    if (passage.kind === 'tangled') return rejected('unresolved');
    return { rejection: parametrization.isGraphAt(b) ? undefined : 'error', error: shape.error, passage };
  }
}

/** Where the Jacobian at b is singular, the parabola through the step's ends gives its tangent. */
function estimateByParabola(parametrization: Parametrization, a: PathPoint, b: PathPoint, size: number): void {
  const reach = 1 / parametrization.along(a.tangent);
  const { tangent } = b;
  for (let j = 0; j < tangent.length; j++) tangent[j] = (2 * (b.y[j] - a.y[j])) / size - reach * a.tangent[j];
  b.estimateTangent();
}

/** Whether the chord from b to c differs from `ratio` times that from a to b by most of its own length. */
function chordChanges(a: Float64Array, b: Float64Array, c: Float64Array, ratio: number): boolean {
  const arena = c.length >= LONG_VECTOR && arenaOf(a, b, c);
  if (arena) return arena.chordExcess(a, b, c, ratio, tuning.CHORD_CHANGE) > 0;
  let excess = 0;
  for (let j = 0; j < c.length; j++) {
    const move = c[j] - b[j];
    const off = move - ratio * (b[j] - a[j]);
    excess += off * off - tuning.CHORD_CHANGE * move * move;
  }
  return excess > 0;
}
