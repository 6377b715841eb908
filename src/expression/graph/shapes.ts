import { isSmallInteger, OP_BITS, Op } from '../operations.js';
import type { Tape } from '../tape.js';
import { mixHash } from './graph.js';

/** Equations that differ only in indices and constants: a row of the tape for each, or one row that is a family. */
export interface Shape {
  readonly rows: readonly number[];
  /** The equation that each member is. */
  readonly places: ArrayLike<number>;
}

/** The shape of rows that are single equations. */
export function shapeOfRows(tape: Tape, rows: readonly number[]): Shape {
  return { rows, places: tape.places.length > 0 ? rows.map((row) => tape.placesOf(row) as number) : rows };
}

/**
 * The tape with what may differ within a shape taken out: constants are blank, and unknowns and parameters are
 * numbered by first appearance in their equation. Exponents that get code of their own stay.
 */
function shapeCodes({ ops, values, rowStart, rows, length }: Tape, unknowns: number, parameters: number): Int32Array {
  const codes = new Int32Array(length);
  const firstSeen = new Int32Array(unknowns + parameters).fill(-1);
  for (let row = 0; row < rows; row++) {
    const start = rowStart[row];
    for (let k = start; k < rowStart[row + 1]; k++) {
      const op = ops[k];
      let detail = 0;
      if (op === Op.Reuse) detail = values[k];
      else if (op === Op.Unknown || op === Op.Parameter) {
        const name = values[k] + (op === Op.Parameter ? unknowns : 0);
        if (firstSeen[name] < start) firstSeen[name] = k;
        detail = firstSeen[name] - start;
      } else if (op === Op.Power && ops[k - 1] === Op.Constant) {
        const exponent = values[k - 1];
        if (isSmallInteger(exponent) || exponent === 0.5) detail = 4 * exponent + 1;
      }
      codes[k] = op | (detail << OP_BITS);
    }
  }
  return codes;
}

/** Groups the equations that differ only in indices and constants. Each shape lists its rows in ascending order. */
export function groupByShape(tape: Tape, unknowns: number, parameters: number): Shape[] {
  const { rowStart } = tape;
  const codes = shapeCodes(tape, unknowns, parameters);
  const sameShape = (a: number, b: number): boolean => {
    const length = rowStart[a + 1] - rowStart[a];
    if (length !== rowStart[b + 1] - rowStart[b]) return false;
    for (let k = 0; k < length; k++) if (codes[rowStart[a] + k] !== codes[rowStart[b] + k]) return false;
    return true;
  };
  const families: Shape[] = [];
  const groups: number[][] = [];
  const byHash = new Map<number, number[]>();
  for (let row = 0; row < tape.rows; row++) {
    const places = tape.placesOf(row);
    if (typeof places !== 'number') {
      families.push({ rows: [row], places });
      continue;
    }
    let hash = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) hash = mixHash(hash + 1, codes[k]);
    let group = byHash.get(hash);
    while (group && !sameShape(group[0], row)) group = byHash.get(++hash);
    if (group) group.push(row);
    else {
      group = [row];
      groups.push(group);
      byHash.set(hash, group);
    }
  }
  return families.concat(groups.map((rows) => shapeOfRows(tape, rows)));
}
