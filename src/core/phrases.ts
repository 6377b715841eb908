const LISTED_NAMES: number = 8;

/** A whole number with commas between its thousands. `toLocaleString` takes 20 ms to load, longer than a small solve. */
export function grouped(whole: number): string {
  return String(whole).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

/** As in "1 step" and "2,048 steps". */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  const whole = Math.round(count);
  return `${whole < 1000 ? whole : grouped(whole)} ${whole === 1 ? noun : plural}`;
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
