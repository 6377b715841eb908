import { ROUNDOFF } from '../algebra/scaling.js';

// The endgame's constants. A sample's noise ratio is how far rounding moves it, beside how far the rest of t will.

// The descent in log t, and the verdict

/** The endgame begins here. No verdict but `regular` is given before it. */
export const ENDGAME_T: number = 0.005;
/** A path that is still well conditioned here is taken to stay as it is. */
export const LEAST_T: number = 1e-150;
/** Lengths of a segment in log t: at first, and at the least. */
export const FIRST_SEGMENT: number = 1.5;
export const SHORTEST_SEGMENT: number = 0.05;
/** A step this long in log t is always tried: the tracker shortens it if the path bends. */
export const SHORTEST_SAFE_STEP: number = 0.75;
/** A path whose steps in log t are shorter than this is stalling. */
export const STALLED_STEP: number = 0.1;
/** Each segment costs a sample and a correction, so it aims at this many steps, growing or shrinking by these factors at most. */
export const STEPS_PER_SEGMENT: number = 8;
export const SEGMENT_GROWTH: number = 2;
export const SEGMENT_CUT: number = 0.7;
/** Segments double in length, so a path that needs this many has stalled. */
export const MAX_SEGMENTS: number = 200;
/** Segments that may stop short, as they do when a high power overflows. None may once the Jacobian has few digits left. */
export const MAX_SHORTFALLS: number = 20;
export const MAX_SHORTFALL_CONDITION: number = 1e15;
/** A diverging path is given up sooner: a root out there would have few correct digits, and the steps are dear. */
export const MAX_DIVERGENT_CONDITION: number = 1e12;
/** A segment aims this far, in logarithms, beyond the noise ratio that is enough. */
export const OVERSHOOT: number = 0.5;
/** Below this condition the points within a segment may be less accurate. */
export const LOOSE_CONDITION: number = 1e3;
/** A path that diverged beyond this condition and was then lost is taken to have gone on diverging. */
export const DIVERGED_CONDITION: number = 1e10;
/** Within a segment, the log of the most that the condition may grow, and of the most that a monomial may. */
export const MAX_CONDITION_GROWTH: number = Math.log(3000);
export const MAX_MONOMIAL_GROWTH: number = 150;
/** A Cauchy loop at this noise ratio or less encloses all the roots into which rounding may have split a multiple one. */
export const CAUCHY_NOISE_RATIO: number = 1e-2;
/** Loops down to this noise ratio may do so too, and are tried where a close neighbour leaves no room for those. */
export const LAST_LOOP_NOISE_RATIO: number = 0.7;
/** From this noise ratio samples are close together, so that one falls between the split roots and any close neighbour. */
export const CLOSE_SAMPLING_NOISE_RATIO: number = 1e-4;
export const CAUCHY_SPACING: number = 2;
/** A segment that leaps over those noise ratios is taken again at half the length, up to this many times for a path. */
export const MAX_BACKTRACKS: number = 4;
/** Expanding a product leaves up to about this many roundings in a coefficient for each factor. */
export const ROUNDINGS_PER_DEGREE: number = 4;
/** The run straight to t = 0 is tried once irregularity is below this and falls like t to at least this power. */
export const NEARLY_REGULAR: number = 0.15;
export const REGULAR_ORDER: number = 0.7;
/** Valuations this small are those of an unknown that has reached its limit. */
export const ZERO_VALUATION: number = 1e-12;
/** An unknown within this many times its error of zero is zero. */
export const LIMIT_ZERO_MARGIN: number = 100;
/** The error of a limit is only an estimate. */
export const LIMIT_ERROR_MARGIN: number = 2;
/** So is its spread, since noise is measured in one direction. */
export const SPREAD_MARGIN: number = 2;
/** A segment that needs more steps, or a step below this share of it, stops short and is scaled anew. */
export const DESCENT_STEPS: number = 30;
export const SHORTEST_DESCENT_STEP: number = 1e-4;
/** Diverging paths differ in their leading coefficients, by about their valuation. This share of it is safe. */
export const DIVERGENT_CLEARANCE: number = 0.05;
/** From this noise ratio a lost path has shown all that it can, and an unknown with a valuation above the next is falling to zero. */
export const LOST_NOISE_RATIO: number = 0.1;
export const CLEARLY_VANISHING: number = 0.2;

// Valuations

/** A rate below this share of an unknown is of no interest, whatever its noise. */
export const NEGLIGIBLE_VALUATION: number = 1e-10;
/**
 * An unknown follows a power of t if |dv/d log t| ≤ this·v². For x = a + b·tʷ that ratio is |a / (b·tʷ)|, so the power
 * then outweighs any limit by the reciprocal.
 */
export const POWER_LAW: number = 0.1;
/** Where noise exceeds that change, it is measured over this factor in t, across which a limit shows in spite of it. */
export const NOISY_SPAN: number = 2;
/** A valuation counts only if it is this many times its noise. */
export const CLEAR_OF_NOISE: number = 10;
/** An unknown beyond 2 to this power is far outside the range to which the system was scaled. */
export const LARGE_UNIT: number = 7;
/** A path that still diverges at this noise ratio could only end at a root that has no correct digits to spare. */
export const DIVERGENT_NOISE_RATIO: number = 1e-3;
/** Noise below this is only that of arithmetic, not of an ill-conditioned Jacobian. */
export const NEGLIGIBLE_NOISE: number = 1e-13;
/** The direction of approach may turn this many times as far as it did over the last segment, and at least this far. */
export const APPROACH_MARGIN: number = 4;
export const LEAST_APPROACH_ERROR: number = 0.02;

// Divergence

/** Powers of t that differ by less than this are taken for equal. */
export const SAME_ORDER: number = 0.1;
/** A valuation may be this many times as far from its limit as it has lately moved. */
export const VALUATION_MARGIN: number = 2;

// Precision

/** The Newton iterations that a step can afford, each of which gains the digits left in the Jacobian. */
export const USUAL_ITERATIONS: number = 4;
/** Valuations need about half the digits, and no iteration gets nearer than a few roundings. */
export const COARSEST_ACCURACY: number = 1e-7;
export const FINEST_ACCURACY: number = 8 * ROUNDOFF;
/** The relative error in the Jacobian's inverse, and so in the tangent, that an error in the point may cause. */
export const JACOBIAN_ERROR: number = 1e-3;
/** Plain residuals serve while their noise is below this share of the tangent, which is also the distance between paths. */
export const PLAIN_NOISE_RATIO: number = 1e-5;
/** Newton's method on plain residuals is not asked to get nearer than this many times their noise. */
export const NOISE_MARGIN: number = 30;

// Regular roots

/**
 * A root is regular if rounding the coefficients changes det J by less than this share. Rounding that has split a double
 * root changes it by half or more; at the worst root of Wilkinson's polynomial of degree 20 it changes by a sixth.
 */
export const MAX_DETERMINANT_CHANGE: number = 0.2;
/** A move beyond this is checked half way too: the whole could land on another root of a cluster, where det J is alike. */
export const LONG_MOVE: number = 1e-10;
/** Nor is a root regular if rounding moves it by this share of its size. */
export const MAX_UNCERTAINTY: number = 0.05;
/** An unknown within this many times its uncertainty of zero is zero. */
export const ZERO_MARGIN: number = 4;
/** The most that the residual of a regular root may be, beside the terms of its equation. */
export const MAX_RESIDUAL: number = 1e-11;
/** The same for a singular root, whatever its error. */
export const MAX_SINGULAR_RESIDUAL: number = 1e-6;

// Cauchy loops

/** A loop that passes near a branch point is walked again with twice the points, up to these limits. */
export const FEWEST_POINTS_PER_TURN: number = 8;
export const MOST_POINTS_PER_TURN: number = 64;
export const MOST_POINTS: number = 512;
/** The loop has closed when each unknown is back to within this share of its furthest distance from the start. */
export const CLOSED: number = 1e-4;
/** Negative powers of t above this share of the loop's radius show a pole inside it, or a branch point close to it. */
export const MAX_NEGATIVE_POWERS: number = 0.2;
/** Errors that arithmetic alone leaves in the mean of a loop, in units where the unknowns are near 1. */
export const MEAN_ERROR: number = 1e-13;
/** A mean is used only if every second point gives the same to this much, and its whole error is below the next. */
export const MAX_ALIAS: number = 1e-7;
export const MAX_LIMIT_ERROR: number = 1e-3;
