/** Text on one line. A label may hold anything, and a control character would break a table or command the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** Lays out rows of cells under a header. The first `leftColumns` columns are set to the left, the rest to the right. */
export function textTable(
  header: readonly string[],
  rows: readonly (readonly string[])[],
  leftColumns: number = 1,
): string {
  const cells = [header, ...rows].map((row) => row.map(printable));
  const widths = header.map((_, k) => cells.reduce((widest, row) => Math.max(widest, row[k].length), 0));
  cells.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  const line = (row: string[]): string =>
    row
      .map((cell, k) => (k < leftColumns ? cell.padEnd(widths[k]) : cell.padStart(widths[k])))
      .join('  ')
      .trimEnd();
  return cells.map(line).join('\n');
}
