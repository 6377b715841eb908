import { denseEntries, type Entries } from '../entries.js';
import { allFinite, norm, scaleInto } from '../vector.js';
import { balance, entryAt } from './balance.js';
import { irreducibleBlocks } from './blocks.js';
import { type Eigenvalues, hessenbergEigenvalues } from './francis.js';
import { HessenbergForm } from './hessenberg.js';
import { hessenbergEigenvector, type Side } from './hessenberg-eigenvector.js';

export type { Eigenvalues };

/**
 * The eigenvalues of a real square matrix, given row by row, in no set order. Undefined if an entry is not finite, or
 * the iteration does not converge.
 */
export function eigenvalues(values: Float64Array, order: number): Eigenvalues | undefined {
  if (!allFinite(values)) return undefined;
  const matrix = denseEntries(order, order, values);
  const all = { re: new Float64Array(order), im: new Float64Array(order) };
  let count = 0;
  for (const members of irreducibleBlocks(matrix)) {
    const block = denseBlock(matrix, gradedOrder(matrix, members));
    balance(block);
    const found = hessenbergEigenvalues(new HessenbergForm(block.values, block.rows).entries, block.rows);
    if (!found) return undefined;
    all.re.set(found.re, count);
    all.im.set(found.im, count);
    count += block.rows;
  }
  return all;
}

/** The unit eigenvector for an eigenvalue that `eigenvalues` gave, with real and imaginary parts interleaved. */
export function eigenvector(
  values: Float64Array,
  order: number,
  re: number,
  im: number,
  side: Side = 'right',
): Float64Array {
  const matrix = denseEntries(order, order, values.slice());
  const logs = balance(matrix).map((log): number => (side === 'right' ? log : -log));
  const vector = eigenvectorOf(new HessenbergForm(matrix.values, order), re, im, side);
  const largest = logs.reduce((most, log): number => Math.max(most, log));
  for (let k = 0; k < vector.length; k++) vector[k] *= Math.exp(logs[k >> 1] - largest);
  scaleInto(1 / norm(vector), vector, vector);
  return vector;
}

/** The same, for a matrix that has been reduced already. */
export function eigenvectorOf(form: HessenbergForm, re: number, im: number, side: Side): Float64Array {
  const vector = hessenbergEigenvector(form.entries, form.order, re, im, side);
  form.restore(vector, 0, 2);
  if (im !== 0) form.restore(vector, 1, 2);
  return vector;
}

/** The fastest unknowns first: in that order the QR iteration keeps small eigenvalues accurate beside large ones. */
export function gradedOrder(matrix: Entries, members: readonly number[]): number[] {
  return [...members].sort((i, j): number => Math.abs(entryAt(matrix, j, j)) - Math.abs(entryAt(matrix, i, i)));
}

/** A copy of the entries in these rows and columns. */
export function denseBlock(matrix: Entries, members: readonly number[]): Entries {
  const order = members.length;
  const values = new Float64Array(order * order);
  for (let i = 0; i < order; i++) {
    for (let j = 0; j < order; j++) values[i * order + j] = entryAt(matrix, members[i], members[j]);
  }
  return denseEntries(order, order, values);
}
