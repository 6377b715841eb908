import type { Tolerance } from './point-set.js';

// The constants by which the ends of paths are merged into roots.

// Merging and tracking again

/** Steps a sixteenth as long that still fail show that the steps are not the cause. */
export const MAX_RETRIES: number = 2;
/** Regular ends are right to their error bounds, and the last digits. */
export const SAME_REGULAR: Tolerance = { share: 1e-14, margin: 1 };
/** The error of a Cauchy limit is only an estimate. */
export const SAME_SINGULAR: Tolerance = { share: 1e-8, margin: 10 };
/** Ten times the accuracy to which paths are tracked up to the endgame. */
export const SAME_WAYPOINT: Tolerance = { share: 1e-6, margin: 0 };
/** The error of a direction of approach has its margin already. */
export const SAME_APPROACH: Tolerance = { share: 0, margin: 1 };
/** Ends this near may be parts of one multiple root. */
export const NEARBY: Tolerance = { share: 1e-4, margin: 1e3 };

// Poles

/** A denominator is zero if this many times the error of the point could make it so. */
export const POLE_MARGIN: number = 10;

// Conjugates

/** A root and the conjugate of its partner may differ by this many times their errors, which are only estimates. */
export const CONJUGATE: Tolerance = { share: 0, margin: 30 };

// Multiple root or solution curve

/** The perturbed copy of a system has its root moved by this many times its error, and its coefficients by this many roundings. */
export const ROOT_PERTURBATION: number = 20;
export const COEFFICIENT_PERTURBATION: number = 100;
/** A point of a line of solutions has a residual below this share of the terms. */
export const LINE_RESIDUAL: number = 1e-10;
/** A place along a segment at which no isolated root is likely to lie. */
export const ARBITRARY_SHARE: number = 1 / Math.E;
/** The dual space may pass the count of paths by this much before it is taken to be infinite, in case some were lost. */
export const SPARE_DIMENSIONS: number = 2;
/** A point of a curve that several paths share, and that is known less well than this, may hide a root beside it. */
export const MAX_CURVE_ERROR: number = 1e-6;
/** Units smaller by 2 to this power are worth a second test. */
export const MUCH_FINER: number = 4;

// Multiple root or cluster

/** An exact multiple root leaves this share of the terms as its residual, after moving by at most this share of itself. */
export const EXACT_RESIDUAL: number = 1e-22;
export const EXACT_MOVE: number = 1e-12;
/** A term below this share of its equation could split a triple root so finely that even that residual would not show it. */
export const LEAST_TERM: number = 2 ** -16;

// The dual space

/** Complex multiply-adds allowed for one root: a few tenths of a second. */
export const MAX_DUAL_WORK: number = 1e8;
/** Functionals of length 1 that differ from their perturbed copy by this much can decide nothing more. */
export const MAX_GAP: number = 0.3;
/** Less is allowed where the space seems endless: no count of paths confirms that, and noise alone would make it grow. */
export const MAX_ENDLESS_GAP: number = 0.03;

// Numerical rank

/** What arithmetic alone may leave of a row of length 1 that should vanish. */
export const ARITHMETIC_ERROR: number = 1e-14;
