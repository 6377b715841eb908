// The constants by which a converged step is judged. Lengths are in the weighted norm.

// The shape of a step.

/** What a step may show at most, each as a share of its length: the turn of the tangent, */
export const MAX_TURN: number = 0.5;
/** the distance from the tangent's own prediction, */
export const MAX_MISS: number = 0.3;
/** and the defect of the trapezoidal rule, which is the chord less the mean of the two tangents. */
export const MAX_DEFECT: number = 0.05;
/** How far H may stray from its linear model over the defect. Another path there makes it about 1. */
export const MAX_NONLINEARITY: number = 0.25;
export const CERTAIN_JUMP: number = 0.6;
/** In that test each unknown counts as having moved by at least this share of the largest move, or noise would decide. */
export const LEAST_MOVE: number = 0.03;
/** A step in t counts as at least this long: bending that is slight beside the size of x does no harm. */
export const LEAST_LENGTH: number = 0.03;
/** A change below this tells nothing that rounding could not. */
export const NEGLIGIBLE: number = 1e-9;

// A pair of folds that neither end of a step feels.

/** A defect above this share of the turn is more than smooth bending usually gives. */
export const USUAL_DEFECT: number = 0.05;
/** A turn above this share of the move in x is a sharp bend. */
export const SHARP_BEND: number = 0.15;
/** How far the path may lie from the cubic inside a step, as a share of the defect. Hidden folds give 0.35 or more. */
export const MAX_DEVIATION: number = 0.2;
/** A smaller defect is not looked into; and the same where tangents are right to rounding. */
export const LEAST_DEFECT: number = 1e-6;
export const LEAST_EXACT_DEFECT: number = 1e-9;

// Very short steps.

/** A step in t this short that moves x by less than `CORNER_MOVE` is taken as it comes: it rounds a kink or ends at one. */
export const TINY_STEP: number = 1e-8;
export const CORNER_MOVE: number = 1e-3;
/** A step this short may pass a point where H is infinite, as x = t does in t/x = 1. */
export const POLE_RESOLUTION: number = 1e-11;

// Saving work.

/** The corrector's last Jacobian stands for that at its answer if its last move was below this share of the step. */
export const SLIGHT_MOVE: number = 1e-4;
/** A corrector that usually needs no more iterations than this converges superlinearly, and should do so at every step. */
export const SUPERLINEAR_EFFORT: number = 10;
/** A chord that differs from the last by more than this share of its length, squared, calls for the full tests. */
export const CHORD_CHANGE: number = 0.4;

// The matrix pencil of the Jacobians at a step's ends.

/** Eigenvalues that tell of a singular point stand so far out that this many Arnoldi steps find them. */
export const ARNOLDI_STEPS: number = 8;
/** Arnoldi stops once a mode could hide only if the first vector held less than this share of its usual part. */
export const HIDDEN_SHARE: number = 1e-5;
/** The same where the determinant is watched too, so that only two modes that vanish together could hide. */
export const HIDDEN_SHARE_WITH_DETERMINANT: number = 1e-3;
/** A mode that has shrunk this many times in one step makes its end singular, for all practical purposes. */
export const COLLAPSE: number = 1e6;
/** An unconverged Ritz value may have an imaginary part of this share of its real part, and still stand for a real one. */
export const NEARLY_REAL: number = 0.05;
/** Singular points further apart than this share of a step are distinct. */
export const DISTINCT: number = 0.02;
/** A normal operator never stretches a vector more than its image. By this factor more, its units are at fault. */
export const LOPSIDED: number = 5;
/** Eigenvalues this small are far from telling of a singular point. */
export const HARMLESS_STRETCH: number = 1e-3;
/** Each rebalancing mends one level of a chain of ill-matched units. */
export const MAX_REBALANCINGS: number = 3;
