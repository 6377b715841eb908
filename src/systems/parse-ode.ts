import { type Translation, translateOde } from '../expression/ode/translate.js';
import { ParseError } from '../expression/parse-error.js';
import { parseSystem } from './parse.js';
import type { System } from './system.js';

/** What an .ode file holds. */
export interface OdeModel {
  /** The rates, with the unknowns in the file's order and its `par` values as parameters. */
  readonly system: System;
  /** The file's initial values, and 0 where it gives none. */
  readonly start: Float64Array;
}

/**
 * Reads autonomous differential equations in XPPAUT's format. Delays, integrals, noise, resets, forcing and maps are
 * refused with a `ParseError` that names them.
 * @example
 * const { system, start } = parseOde("par a=2\nx'=a-x^2\ninit x=1\ndone");
 * solve(system, start).x; // [1.414…]
 */
export function parseOde(text: string): OdeModel {
  const translation = translateOde(text);
  return { system: systemOf(translation), start: Float64Array.from(translation.start) };
}

/** @internal */
export function systemOf({ statements, parameters, locate }: Translation): System {
  try {
    return parseSystem(statements, { parameters });
  } catch (error) {
    throw error instanceof ParseError ? locate(error) : error;
  }
}
