// Phrases for messages. They stand in the lowest layer that speaks to users.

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
