// The constants by which a path is measured, and by which points on it are located.

/** The first step, as a share of the range of t. */
export const FIRST_STEP: number = 0.01;

// Linear solves under a corrector that does not factorize.

/** Six digits steer a step. */
export const STEERING_TOLERANCE: number = 1e-6;
/** A special point is only as sharp as the solves that locate it, and a fold shows in the tangent's smallest entry. */
export const LOCATING_TOLERANCE: number = 1e-11;

// Locating points.

/** Enough for Newton's method to halve its way to a multiple root. */
export const REFINING_ITERATIONS: number = 60;
/** Bisection every fourth step narrows any bracket to rounding in fewer than this. */
export const MAX_SEARCH_STEPS: number = 200;
/** The scaled distance to which a zero is located: near rounding, or near the noise of finite differences. */
export const EXACT_LOCATION: number = 1e-13;
export const DIFFERENCED_LOCATION: number = 1e-10;

// The size of each unknown.

/** Below this, squares underflow, and so do the derivatives of the exponentials that give such values. */
export const SMALLEST_SIZE: number = 1e-140;
/** An unknown that has moved by less than this share of its size has a large offset. */
export const LITTLE_MOTION: number = 0.01;
/** Motion below this share of an unknown is noise: with exact derivatives, and with differences. */
export const EXACT_NOISE: number = 1e-8;
export const DIFFERENCED_NOISE: number = 1e-5;
/** An entry above this share of the largest is not suspected of being what rounding left of a 0. */
export const PLAINLY_NONZERO: number = 1e-4;
/** A tangent that holds for this share of the range is taken to tell the size of x over all of it. */
export const TRUSTED_SHARE: number = 0.16;
/** A tangent belongs to a start on a fold if it holds for less than this share of t. */
export const ON_FOLD: number = 1e-8;
/** At t = 0, the same as a share of the range; or of 1 if that is less, since a range may stand for infinity. */
export const LEAST_SHARE: number = 1e-15;
/** A scale of t more than this many times the first tangent's reach would flatten the path's folds out of sight. */
export const WIDEST_RANGE: number = 100;
/** A residual of this many roundings is real. */
export const CLEAR_OF_ROUNDING: number = 1e3;
/** How often a trial distance is changed fourfold: enough to get from a rounding error to any size. */
export const MAX_RESCALINGS: number = 80;
/** Long enough for rounding not to matter, and short enough for curvature not to. */
export const SHORT_STEP: number = 1e-4;
/** An unknown's size is at least this many times the error of its slope, which must not pass for curvature. */
export const SLOPE_ERROR_MARGIN: number = 1e3;
/** Beyond this condition number, the Jacobian at a computed point cannot be told from a singular one. */
export const SINGULAR_CONDITION: number = 1e11;
