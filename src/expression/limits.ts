/** What a text may hold. Each is far above real use, and is there so that a runaway input fails early. */
export const LIMITS = {
  characters: 100_000_000,
  /** Brackets and operators that are open at one time. */
  nesting: 10_000,
  nameLength: 200,
  /** Numbers, names and operators in one equation. */
  equationLength: 2_000_000,
  /** Equations, and also distinct names. */
  equations: 2_000_000,
  /** Distinct operations in a block of equations and their derivatives. */
  operations: 12_000_000,
  /** Terms in one expanded polynomial. */
  terms: 100_000,
  /** Products of two terms in the expansion of a system, beyond those that are written out. */
  termProducts: 2_000_000,
  /** Terms times unknowns in an expanded system. */
  exponents: 20_000_000,
  degree: 1_000_000,
} as const;

/** A limit as messages print it. */
export function formatLimit(limit: number): string {
  return String(limit).replace(/\B(?=(\d{3})+$)/g, ',');
}
