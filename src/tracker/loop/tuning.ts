// The constants by which steps are sized, failures are met, and the end of a path is recognised.

import type { StepDefaults } from '../../control/controller.js';
import { FIRST_STEP } from '../geometry/tuning.js';
import type { Role } from './parts.js';

/** Step sizes as shares of the range of t. */
export const SIZES: StepDefaults = { initial: FIRST_STEP, min: 1e-13, max: 0.1, growth: 2 };
/** Multiples of the corrector's own limit. A step gives up early, since it can be shortened; the ends cannot. */
export const PATIENCE: Readonly<Record<Role, number>> = { step: 1, end: 3, start: 10 };

// Changing the parametrization and the scale of t.

/** By parameter, arclength takes over where t's share of the path falls to `STEEP` times the usual, until `LEVEL`. */
export const STEEP: number = 0.01;
export const LEVEL: number = 0.05;
/** The same for a slow corrector, whose iterations by parameter grow with the square of the steepness. */
export const STEEP_IF_SLOW: number = 0.25;
export const LEVEL_IF_SLOW: number = 0.5;
/** A step with less error than this could have been longer. */
export const EASY: number = 0.3;
/** A path runs mostly in t if t has more than this share of its tangent. */
export const MOSTLY_T: number = 0.5;
/** The scale of t grows by this factor in an easy step, and shrinks by the next after a first step that fails. */
export const RANGE_GROWTH: number = 1.2;
export const RANGE_CUT: number = 4;
/** It stays above this share of what it was at first, where t would lose its digits. */
export const LEAST_RANGE: number = 1e-12;

// Failures.

/** After a rejection, this many steps are tested in full, and refined beyond a loose tolerance. */
export const CAREFUL_STEPS: number = 4;
/** A step that fails though it is this short may be measured badly. */
export const CRAMPED: number = 1e-3;
/** A path that takes this many tiny steps in a row is going nowhere. */
export const MAX_TINY_STEPS: number = 50;
/** A linear method gains little from a shorter step: after this many slow attempts, it is hopeless. */
export const MAX_SLOW_ATTEMPTS: number = 5;
/** Each accepted step makes up for this share of one, so that a path cannot crawl on by ever shorter steps. */
export const SLOW_ATTEMPT_FORGIVEN: number = 0.2;
/** An attempt is slow if the corrector says so, or runs out of at least this many iterations. */
export const SLOW_ITERATIONS: number = 1000;
/** How far beyond a corner its other side is looked at, in scaled units. */
export const PAST_CORNER: number = 1e-6;
/** The way on from a corner leaves under this share of the residual that any other way does. */
export const CORNER_CONTRAST: number = 0.01;

// Divergence.

/** The path runs to infinity if x grows for `ESCAPE_STEPS` steps while t moves less than this, for its length. */
export const T_AT_REST: number = 1e-11;
/** The same once the error of tangents shows, from differences, Krylov solves or cancellation, and would soon pass for a fold. */
export const T_ROUGHLY_AT_REST: number = 1e-7;
/** The same for a path that no step can follow any further. */
export const T_SLOWING: number = 1e-4;
/** Such a path runs to infinity in t if its scale has grown this much: rounding in terms of that size has stopped it. */
export const ENDLESS_RANGE: number = 1e8;
export const ESCAPE_STEPS: number = 10;
/** Beyond these, squares of x overflow, and t has lost every digit of its first range. */
export const LARGEST_X: number = 1e150;
export const LARGEST_RANGE: number = 1e15;

// The ends.

/** A point this near to `to`, as a share of the range, is tried as the end: the path may only touch it. */
export const TOUCHING: number = 1e-9;
/** A path that is stuck this near to a bound has reached it: √ε, for an edge at which t goes as the root of x. */
export const AT_BOUND: number = 2e-8;
/** Solving at a value of t may move a point this far in scaled units, and no further. */
export const MAX_SETTLING: number = 1e-3;
/** A step that takes t back by more than this share of the range has turned, and is not just rounding. */
export const TURNED_BACK: number = 1e-10;
/** What lies this near to a resumed start was reported by the run before. */
export const ALREADY_SEEN: number = 1e-8;
