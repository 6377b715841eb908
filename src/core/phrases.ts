const LISTED_NAMES: number = 8;

/** As in "1 step" and "2,048 steps". */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  const whole = Math.round(count);
  // Every result has a message, and toLocaleString takes longer than a small solve.
  return `${whole < 1000 ? whole : whole.toLocaleString('en-US')} ${whole === 1 ? noun : plural}`;
}

/** The first few names. */
export function listNames(names: readonly string[]): string {
  return names.slice(0, LISTED_NAMES).join(', ') + (names.length > LISTED_NAMES ? ', …' : '');
}

/** A number as messages show it. */
export function brief(value: number, digits: number = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}
