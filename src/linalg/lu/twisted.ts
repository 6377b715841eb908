import type { Cost } from '../cost.js';
import { arenaOf, LONG_VECTOR, runVector } from '../kernels/arena.js';
import type { BandKernels } from '../kernels/band-kernels.js';
import { NUMBER_BYTES } from '../kernels/vector-kernels.js';
import type { TridiagonalShape } from '../storage/tridiagonal-shape.js';
import { DOUBTFUL_PIVOT } from './factorization.js';
import { type BandFactorization, DECAYED, GROWTH } from './tridiagonal.js';

/** The factorization of a tridiagonal matrix that lies in an arena, if that has room for it. */
export function twistedLu(values: Float64Array, shape: TridiagonalShape, cost: Cost): BandFactorization | undefined {
  const arena = shape.size >= LONG_VECTOR && arenaOf(values);
  if (!arena) return undefined;
  const [inverses, ratios, spare] = [0, 1, 2].map(() => runVector(shape.size, cost));
  return arenaOf(values, spare) && new TwistedLu(values, shape, cost, arena.band, inverses, ratios, spare);
}

/**
 * Elimination from both ends at once, a row from each in the two lanes of a SIMD register. Each pivot waits for a
 * division by the one before, so two chains take half the time of one. The growth is bounded as in `TridiagonalLu`.
 *
 * Cyclic corners join the two rows into a block [[p₁, f₁], [f₂, p₂]], until their fill f has decayed. The block's inverse
 * takes y to g·(y − r·y′), where y′ is y with its lanes swapped, r is f/p′, and g is 1/(p − r·f′).
 */
class TwistedLu implements BandFactorization {
  /** The upper and the lower middle row, which are one if the order is odd, and their diagonal entries. */
  private readonly upper: number;
  private readonly lower: number;
  private readonly top: number;
  private readonly bottom: number;
  /** How many pairs of rows the fill reaches. */
  private reach: number = 0;
  private sign: number = 1;
  /** What is left of two middle rows is [[firstPivot, above], [multiplier·firstPivot, ·]]. A single one has only the last. */
  private firstPivot: number = 1;
  private above: number = 0;
  private multiplier: number = 0;
  private lastPivot: number = 1;

  /** `inverses` is for g and `ratios` for r, both in pairs. `spare` stands in for vectors from outside the arena. */
  constructor(
    private readonly values: Float64Array,
    private readonly shape: TridiagonalShape,
    private readonly cost: Cost,
    private readonly kernels: BandKernels,
    private readonly inverses: Float64Array,
    private readonly ratios: Float64Array,
    private readonly spare: Float64Array,
  ) {
    this.upper = (shape.size - 1) >> 1;
    this.lower = shape.size >> 1;
    [this.top, this.bottom] = [this.upper, this.lower].map((row) => shape.secondDiagonal + (row - 1) * shape.step);
  }

  factor(): boolean {
    return this.factorAndSolve(this.spare.fill(0), this.spare);
  }

  factorAndSolve(b: Float64Array, out: Float64Array): boolean {
    return this.substitute(b, out, true);
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    return this.substitute(b, out, false);
  }

  determinantSign(): number {
    return this.sign * Math.sign(this.firstPivot) * Math.sign(this.lastPivot);
  }

  logDeterminant(): number {
    const { inverses, ratios } = this;
    let sum = Math.log(Math.abs(this.firstPivot)) + Math.log(Math.abs(this.lastPivot));
    for (let k = 0; k < 2 * this.upper; k++) sum -= Math.log(Math.abs(inverses[k]));
    for (let k = 0; k < 2 * this.reach; k += 2) sum -= Math.log(Math.abs(1 - ratios[k] * ratios[k + 1]));
    return sum;
  }

  private substitute(b: Float64Array, out: Float64Array, factorizing: boolean): boolean {
    const { kernels, spare, shape } = this;
    if (!arenaOf(spare, b, out)) {
      spare.set(b.subarray(0, shape.size));
      const solved = this.substitute(spare, spare, factorizing);
      out.set(spare);
      return solved;
    }
    const firstStep = shape.secondDiagonal * NUMBER_BYTES;
    const step = shape.step * NUMBER_BYTES;
    const last = spare.byteLength - NUMBER_BYTES;
    const [inverses, ratios] = [this.inverses.byteOffset, this.ratios.byteOffset];
    if (factorizing) {
      const { values } = this;
      const outcome = kernels.eliminate(
        this.address(0),
        this.address(shape.lastDiagonal),
        firstStep,
        step,
        last,
        b.byteOffset,
        out.byteOffset,
        inverses,
        ratios,
        shape.cyclic ? values[2] : 0,
        shape.cyclic ? values[shape.lastDiagonal - 2] : 0,
        DECAYED,
        1 / GROWTH,
      );
      this.reach = Math.max(outcome >> 1, 0);
      this.sign = outcome & 1 ? -1 : 1;
      this.cost.flops += 4 * shape.size + 12 * this.reach;
      if (outcome < 0 || !this.factorMiddle()) return false;
    }
    const reach = this.reach * NUMBER_BYTES;
    if (!factorizing) {
      const top = this.address(shape.secondDiagonal - 1);
      const bottom = this.address(shape.lastDiagonal - shape.secondDiagonal + 1);
      kernels.inward(top, bottom, step, last, b.byteOffset, out.byteOffset, inverses, ratios, reach);
    }
    this.solveMiddle(b, out);
    const [top, bottom, middle] = [this.address(this.top), this.address(this.bottom), this.upper * NUMBER_BYTES];
    kernels.outward(top, bottom, firstStep, step, last, middle, out.byteOffset, inverses, ratios, reach);
    this.cost.flops += 7 * shape.size + 8 * this.reach;
    return true;
  }

  private address(position: number): number {
    return this.values.byteOffset + position * NUMBER_BYTES;
  }

  /** Returns whether that was safe, and the matrix is plainly regular. */
  private factorMiddle(): boolean {
    const { values, inverses, ratios, top, bottom, upper } = this;
    const k = 2 * upper - 2;
    const [down, up] = [values[top - 1] * inverses[k], values[bottom + 1] * inverses[k + 1]];
    const [fromAbove, fromBelow] = [values[top - this.shape.step + 1], values[bottom + this.shape.step - 1]];
    const joined = this.reach === upper;
    const [upperUpdate, lowerUpdate] = [down * fromAbove, up * fromBelow];
    const upperFill = joined ? down * ratios[k] * fromBelow : 0;
    const lowerFill = joined ? up * ratios[k + 1] * fromAbove : 0;
    let update = upperUpdate - upperFill - lowerFill;
    let magnitude = Math.abs(upperUpdate) + Math.abs(upperFill) + Math.abs(lowerFill);
    if (top !== bottom) {
      const pivot = values[top] - upperUpdate;
      if (!(Math.abs(upperUpdate) < GROWTH * Math.min(Math.abs(pivot), Math.abs(values[top])))) return false;
      this.firstPivot = pivot;
      this.above = values[top + 1] + upperFill;
      this.multiplier = (values[bottom - 1] + lowerFill) / pivot;
      update = this.multiplier * this.above;
      magnitude =
        Math.abs((Math.abs(values[bottom - 1]) + Math.abs(lowerFill)) / pivot) *
        (Math.abs(values[top + 1]) + Math.abs(upperFill));
    }
    magnitude += Math.abs(lowerUpdate);
    this.lastPivot = values[bottom] - update - lowerUpdate;
    const finite = Number.isFinite(this.firstPivot) && Number.isFinite(this.lastPivot);
    return (
      finite && magnitude < GROWTH * Math.abs(values[bottom]) && Math.abs(this.lastPivot) > DOUBTFUL_PIVOT * magnitude
    );
  }

  private solveMiddle(b: Float64Array, out: Float64Array): void {
    const { values, upper, lower } = this;
    const first = b[upper] - values[this.top - 1] * out[upper - 1];
    const second = upper === lower ? first : b[lower] - this.multiplier * first;
    out[lower] = (second - values[this.bottom + 1] * out[lower + 1]) / this.lastPivot;
    if (upper !== lower) out[upper] = (first - this.above * out[lower]) / this.firstPivot;
  }
}
