import type { Cost } from '../cost.js';
import { columnNorms, multiplyAbsolute } from '../entries.js';
import { LeastSquaresSolver } from '../least-squares/solver.js';
import type { StoredJacobian } from '../linearization.js';
import type { FactorizationFactory } from '../lu/factorization.js';
import { SquareSolver } from '../lu/square-solver.js';
import type { SparsePattern } from '../pattern.js';
import { createStorage, type Storage } from '../storage/storage.js';

/**
 * A Jacobian of zeros, dense or with the given pattern, that adds its work to `cost`. It tries `structured` first.
 * A `lasting` one serves the whole run, and so may lie in its arena.
 */
export function createJacobian(
  rows: number,
  columns: number,
  pattern: SparsePattern | undefined,
  cost: Cost,
  structured?: FactorizationFactory,
  lasting: boolean = false,
): StoredJacobian {
  return new RealJacobian(rows, columns, pattern, cost, structured, lasting);
}

/** Solvers are made on first need, so a method that only multiplies pays for none. */
class RealJacobian implements StoredJacobian {
  readonly rows: number;
  readonly columns: number;
  readonly pattern: SparsePattern | undefined;
  readonly values: Float64Array;
  private readonly storage: Storage;
  private readonly cost: Cost;
  private square: SquareSolver | undefined;
  private leastSquares: LeastSquaresSolver | undefined;

  constructor(
    rows: number,
    columns: number,
    pattern: SparsePattern | undefined,
    cost: Cost,
    private readonly structured: FactorizationFactory | undefined,
    lasting: boolean,
  ) {
    this.rows = rows;
    this.columns = columns;
    this.pattern = pattern;
    this.storage = createStorage(rows, columns, pattern, cost, lasting);
    this.values = this.storage.matrix.values;
    this.cost = cost;
    this.square = undefined;
    this.leastSquares = undefined;
  }

  get factorized(): boolean {
    return this.square?.current ?? false;
  }

  get wasRegular(): boolean {
    return this.square?.wasRegular ?? false;
  }

  changed(): void {
    if (this.square) this.square.current = false;
    this.leastSquares?.changed();
  }

  apply(v: Float64Array, out: Float64Array): void {
    this.storage.apply(v, out);
    this.countProduct();
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    this.storage.applyTranspose(w, out);
    this.countProduct();
  }

  applyAbsolute(v: Float64Array, out: Float64Array): void {
    const { storage } = this;
    if (!storage.applyAbsolute?.(v, out)) multiplyAbsolute(storage.matrix, v, out);
    this.cost.flops += 2 * this.values.length;
  }

  squaredNorms(rows: Float64Array, columns: Float64Array): boolean {
    return this.storage.squaredNorms?.(rows, columns) ?? false;
  }

  columnNorms(out: Float64Array): void {
    columnNorms(this.storage.matrix, out);
    this.cost.flops += 2 * this.values.length;
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    if (this.rows === this.columns) this.cost.solves++;
    return this.solveSquare(b, out);
  }

  solveDamped(b: Float64Array, damping: number, out: Float64Array, scale?: Float64Array): boolean {
    this.cost.solves++;
    return (damping === 0 && this.solveSquare(b, out)) || this.leastSquaresSolver().solve(b, damping, scale, out);
  }

  solveLeastSquares(b: Float64Array, out: Float64Array): boolean {
    return this.solveDamped(b, 0, out);
  }

  determinantSign(): number {
    return this.squareSolver()?.factorization()?.determinantSign() ?? 0;
  }

  logDeterminant(): number {
    return this.squareSolver()?.factorization()?.logDeterminant() ?? Number.NEGATIVE_INFINITY;
  }

  private solveSquare(b: Float64Array, out: Float64Array): boolean {
    const solver = this.squareSolver();
    if (!solver) return false;
    return solver.solve(b, out) || (solver.unstable && this.leastSquaresSolver().solveRegular(b, out));
  }

  private squareSolver(): SquareSolver | undefined {
    if (this.rows === this.columns) this.square ??= new SquareSolver(this.storage.matrix, this.cost, this.structured);
    return this.square;
  }

  private leastSquaresSolver(): LeastSquaresSolver {
    this.leastSquares ??= new LeastSquaresSolver(this.storage, this.cost);
    return this.leastSquares;
  }

  private countProduct(): void {
    this.cost.products++;
    this.cost.flops += 2 * this.values.length;
  }
}
