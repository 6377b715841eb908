import { oneOf } from '../systems/arguments.js';

/** An option that is off unless it is `true`. */
export function readFlag(name: string, value: unknown): boolean {
  return oneOf(name, value ?? false, [true, false]);
}
