// The Jacobian and its error.

/** A point that is solved to rounding may still be out by this share in each unknown. */
export const POINT_ROUNDING: number = 4 * Number.EPSILON;
/** A move of this share in x shows how the entries depend on it, and draws fresh rounding noise into differences. */
export const PROBE: number = 2 ** -30;
/** One sample of noise may be this many times smaller than the noise. */
export const NOISE_SAFETY: number = 4;
/** The least relative error of an entry from central differences: ε^⅔. */
export const DIFFERENCED_ENTRY: number = 3e-11;
/** The relative error that is allowed any eigenvalue, for what the entries' errors miss. */
export const EXACT_ACCURACY: number = 1e-11;
export const DIFFERENCED_ACCURACY: number = 1e-7;

// Differences in unknowns that rest at 0.

/** An unknown below this share of the largest may be 0 but for rounding. */
export const IDLE: number = 1e-9;
/** An unknown that is exactly 0 is tried at this share of the largest, and so is any smaller. */
export const SMALLEST_IDLE: number = 1e-24;
/** The steps grow by this factor from that for the unknown's own size, in case it is real, to a share of the largest. */
export const WIDENING: number = 1e3;
export const WIDEST_STEP: number = 1e-2;
/** The rounding in an equation, as a share of its terms. */
export const TERM_ROUNDING: number = 16 * Number.EPSILON;

// Following eigenvalues.

/** Up to this many unknowns, all eigenvalues cost about what a step does, and are found freely. */
export const CHEAP_ORDER: number = 40;
/** A pair whose frequency is below this share of its growth rate may be two real eigenvalues, split by rounding. */
export const NEARLY_REAL: number = 1e-4;
/** Exchanges of partners go on for at most so many passes. A poor matching shows as a large miss, and is split. */
export const MATCHING_PASSES: number = 8;
/** The weight of frequency, beside that of the real part, in matching two guards. */
export const GUARD_WEIGHT: number = 1e-4;
/** A real part may leave its chord by this many times as much as the parabola through three samples does. */
export const BEND_SAFETY: number = 8;
/** A parabola does not describe an eigenvalue that misses its line by this share of its modulus. */
export const ROUGH: number = 0.1;
/** An eigenvalue may have been taken for another that is closer than this multiple of its miss. */
export const CONFUSABLE: number = 4;
/** The same for the search that locates a crossing. It interpolates, and so misses by far less. */
export const CONFUSABLE_WITHIN: number = 1;

// Splitting a step.

/** Where an interval is split. Off the middle, where a symmetric range has its special point. */
export const SPLIT: number = 0.47;
/** Cheap samples lie no further apart than this share of the range, unless a step has more than so many parts. */
export const WIDEST_INTERVAL: number = 0.02;
export const MOST_PARTS: number = 16;
/** An interval may be this many times as long as the one before it, so that no wave is stepped over. */
export const MAX_GROWTH: number = 3;
/** A sample this many intervals back says little about the present curvature, if there is a nearer one. */
export const MAX_LEAD: number = 4;
/** Real eigenvalues are not followed more finely than this. They near 0 at branch points, where samples are unsound. */
export const REAL_RESOLUTION: number = 1e-3;
/** The samples within one step: enough to close in on several points, and more for each eigenvalue that crosses. */
export const MAX_SAMPLES: number = 200;
export const SAMPLES_PER_CROSSING: number = 10;
/** The samples for guards alone. Their bend may come from a change of mode, which no splitting would remove. */
export const GUARD_SAMPLES: number = 6;

// Locating a crossing.

/** A shift keeps this share of the track's length from the eigenvalue's expected place, so that it can be solved with. */
export const SHIFT_OFFSET: number = 1e-4;
/** The bound on a large matrix's eigenvalue is some thousand times its noise, below which a search learns nothing. */
export const NOISE_SHARE: number = 1e-3;
/** How many steps away a zero may lie that was too faint to count when the path passed it. */
export const MAX_REACH: number = 10;
export const SECANT_STEPS: number = 6;
/** A frequency that has changed by more than this share belongs to another pair. */
export const SAME_PAIR: number = 0.2;
/** In a range that is far too wide, a pair may form, cross and part again within a very short piece. It is sought down to this. */
export const HIDDEN_PAIR_RESOLUTION: number = 1e-12;
