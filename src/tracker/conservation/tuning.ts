// The constants by which conservation laws are found.

/** Up to this many unknowns, laws are read off samples of H, at n³ operations; beyond, off the sparse Jacobian. */
export const MAX_SAMPLED: number = 200;
/** The error of finite differences or of a Krylov solve leaves a singular Jacobian a condition number of this or more. */
export const BLURRED_CONDITION: number = 1e6;
/** Samples lie within these shares of the start's size. The nearer ones serve if far ones are NaN, or one term swamps the rest. */
export const SPREADS: readonly number[] = [0.5, 1e-2, 1e-4];
/** A law must also hold this much nearer to the start, where no term has grown out of proportion. */
export const NEARER: number = 1e-3;
/** Samples beyond the n that a full rank needs, so that none is lost by chance; and the number that check a law. */
export const SPARE_SAMPLES: number = 3;
/** A sum of equations is 0 if it is below this share of their terms. A slow leak beside fast reactions is above it. */
export const ROUNDING: number = 1e-14;
/** A weight that gives its equation less than this share of a law is what rounding left of 0. */
export const STRAY_WEIGHT: number = 1e-9;
/** Inverse iteration is shifted by this share of the diagonal: clear of rounding, and below the slowest diffusion. */
export const SHIFT: number = 1e-11;
export const INVERSE_ITERATIONS: number = 8;
/** Each law adds a dense row, so a large system with more would no longer be sparse. */
export const MAX_SPARSE_LAWS: number = 30;
/** A total is drawn back at no less than this share of the fastest rate among so many of its unknowns. */
export const LEAST_RATE: number = 1e-3;
export const RATES_READ: number = 16;
/** A held total that is off by this share of its terms shows that its law has ceased to hold. */
export const DRIFT: number = 1e-7;
