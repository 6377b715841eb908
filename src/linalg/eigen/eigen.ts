import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { forEachColumn } from '../krylov/iterative.js';
import type { LinearOperator, StoredJacobian } from '../linearization.js';

/** The operator as a matrix: from its stored entries if it has any, or else at one product a column. */
export function toDense(operator: LinearOperator): Matrix {
  const { rows, columns } = operator;
  const { values, pattern } = operator as Partial<StoredJacobian>;
  // A complex Jacobian stores half as many numbers as the real map that it stands for.
  if (!pattern && values?.length === rows * columns) return Matrix.from1DArray(rows, columns, values);
  const matrix = new Matrix(rows, columns);
  if (values && pattern?.rows === rows) {
    for (let i = 0; i < rows; i++) {
      for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
        matrix.set(i, pattern.columnIndex[k], values[k]);
      }
    }
  } else {
    forEachColumn(operator, (j, column): void => {
      for (let i = 0; i < rows; i++) matrix.set(i, j, column[i]);
    });
  }
  return matrix;
}

/** The eigenvalues of a square matrix, in no set order. All are NaN if an entry is not finite. */
export function eigenvalues(matrix: Matrix): { re: number[]; im: number[] } {
  if (!isFiniteMatrix(matrix)) return { re: unknown(matrix), im: unknown(matrix) };
  const entries = matrix.to2DArray();
  balance(entries);
  const balanced = new Matrix(entries);
  const unit = 2 ** Math.round(Math.log2(Math.max(balanced.max(), -balanced.min()) || 1));
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(balanced.div(unit));
  return {
    re: realEigenvalues.map((value): number => value * unit),
    im: imaginaryEigenvalues.map((value): number => value * unit),
  };
}

/** The eigenvalues of the symmetric part of a square matrix, ascending. All are NaN if an entry is not finite. */
export function symmetricEigenvalues(matrix: Matrix): number[] {
  if (!isFiniteMatrix(matrix)) return unknown(matrix);
  const symmetric = matrix.transpose().add(matrix).div(2);
  return new EigenvalueDecomposition(symmetric, { assumeSymmetric: true }).realEigenvalues;
}

/** The QR iteration would never end on such a matrix. */
function isFiniteMatrix(matrix: Matrix): boolean {
  return matrix.to1DArray().every(Number.isFinite);
}

function unknown(matrix: Matrix): number[] {
  return new Array<number>(matrix.rows).fill(Number.NaN);
}

/** A rescaling must shrink a row and its column to this share to be worth another sweep. */
const WORTHWHILE: number = 0.95;

/** Evens each row against its column by a similarity in powers of two (Parlett and Reinsch 1969). */
function balance(a: number[][]): void {
  for (let changed = true; changed; ) {
    changed = false;
    for (let i = 0; i < a.length; i++) {
      let row = 0;
      let column = 0;
      for (let j = 0; j < a.length; j++) {
        if (j === i) continue;
        row += Math.abs(a[i][j]);
        column += Math.abs(a[j][i]);
      }
      if (row + column === 0) continue;
      // With either one empty, the diagonal entry is an eigenvalue, and the other has no effect on the rest.
      const isolated = row === 0 || column === 0;
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 2);
      if (!isolated && !(column * factor + row / factor < WORTHWHILE * (row + column))) continue;
      changed = true;
      for (let j = 0; j < a.length; j++) {
        if (j === i) continue;
        a[i][j] = isolated ? 0 : a[i][j] / factor;
        a[j][i] = isolated ? 0 : a[j][i] * factor;
      }
    }
  }
}
