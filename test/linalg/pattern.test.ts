import fc from 'fast-check';
import { expect, test } from 'vitest';
import { patternFromRows, positionOf, transposeOf } from '../../src/linalg/pattern.js';

test('a pattern and its transpose have each given entry once, in order', () => {
  const check = (rows) => {
    const pattern = patternFromRows(rows, 10);
    const transposed = transposeOf(pattern);
    expect([...pattern.columnIndex]).toEqual(rows.flatMap((row) => [...new Set(row)].sort()));
    for (const [i, row] of rows.entries()) {
      for (let j = 0; j < 10; j++) {
        expect(positionOf(pattern, i, j) >= 0).toBe(row.includes(j));
        expect(transposed.source[positionOf(transposed, j, i)] ?? -1).toBe(positionOf(pattern, i, j));
      }
    }
  };
  fc.assert(fc.property(fc.array(fc.array(fc.nat(9))), check), { seed: 1, numRuns: 30 });
});
