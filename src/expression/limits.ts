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
  /** Elements of arrays, defined or unknown, and also members of one family. */
  elements: 4_000_000,
  /** Places in the box of indices that holds an array. */
  arraySpan: 32_000_000,
  /** Indices of an array, and ranges of one family or sum. */
  indices: 10,
  /** Distinct calls of the text's own functions that one such call leads to, outside sums. */
  innerCalls: 20_000,
  /** Steps in working out the definitions, families and sums of a text. */
  unfolding: 20_000_000,
  /** Distinct operations in a block of equations and their derivatives. */
  operations: 12_000_000,
  /** Entries in the Jacobian. */
  entries: 50_000_000,
  /** In an .ode file, with its arrays written out. XPPAUT's own limits are far lower. */
  odeStatements: 200_000,
  odeCharacters: 10_000_000,
  odeNesting: 200,
  /** Terms in one expanded polynomial. */
  terms: 100_000,
  /** Products of two terms in the expansion of a system, beyond those that are written out. */
  termProducts: 2_000_000,
  /** Terms times unknowns in an expanded system. */
  exponents: 20_000_000,
  degree: 1_000_000,
} as const;

/** Fewer equations of a shape than this are better written out, where they share subexpressions with the others. */
export const FEWEST_IN_LOOP: number = 8;

/** A limit as messages print it. */
export function formatLimit(limit: number): string {
  return String(limit).replace(/\B(?=(\d{3})+$)/g, ',');
}
