/** What the form holds, as it was typed. Each key is the id of a control. */
export interface Fields {
  readonly equations: string;
  readonly parameter: string;
  readonly constants: string;
  readonly start: string;
  readonly mode: 'parameter' | 'arclength' | 'diagram';
  readonly from: string;
  readonly to: string;
  readonly low: string;
  readonly high: string;
  readonly stepping: 'adaptive' | 'fixed';
  readonly size: string;
  readonly detect: boolean;
  readonly stability: boolean;
  /** Names from the table of correctors. */
  readonly correctors: readonly string[];
}

export const BLANK_FIELDS: Fields = {
  equations: '',
  parameter: 't',
  constants: '',
  start: '',
  mode: 'parameter',
  from: '1',
  to: '0',
  low: '',
  high: '',
  stepping: 'adaptive',
  size: '',
  detect: false,
  stability: false,
  correctors: ['newton'],
};

/** Something wrong with one field. Its `cause` is the library's own error, if there was one. */
export class FieldError extends Error {
  constructor(
    readonly field: keyof Fields,
    message: string,
    cause?: unknown,
  ) {
    super(message, { cause });
  }
}

/** Runs `read`, and lays any error that it throws at this field's door. */
export function inField<Value>(field: keyof Fields, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof FieldError ? error : new FieldError(field, (error as Error).message, error);
  }
}
