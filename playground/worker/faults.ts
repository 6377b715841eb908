import { ParseError } from '../../src/index.js';
import type { Inputs } from '../state/inputs.js';
import type { Fault } from '../state/messages.js';
import { inPageTerms } from './wording.js';

/** Something wrong with one field. */
export class FieldError extends Error {
  constructor(
    readonly field: keyof Inputs,
    message: string,
    readonly details: Pick<Fault, 'place' | 'candidates'> = {},
  ) {
    super(message);
  }
}

/** Runs `read`, and blames this field for any error. */
export function inField<Value>(field: keyof Inputs, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ParseError)) throw new FieldError(field, (error as Error).message);
    const { line, column, reason } = error;
    const candidates = /^"([^"]+)" has no (?:rate and no )?value/.exec(reason)?.slice(1);
    throw new FieldError('equations', reason, { place: { line, column }, candidates });
  }
}

export function faultOf(error: Error): Fault {
  const message = inPageTerms(error.message);
  return error instanceof FieldError ? { message, field: error.field, ...error.details } : { message };
}
