import type { Random } from '../../linalg/random.js';
import { degreeOf, type Exponents } from '../algebra/exponents.js';

/** A mixed cell on its way: an edge of each lifted support, and the exact inverse of the matrix M of those edges. */
export class WalkingCell {
  /** Points 2i and 2i + 1 span the edge of support i. */
  readonly points: Int32Array;
  /** volume·M⁻¹, column by column. Its entries are integers. */
  readonly adjugate: Float64Array;
  /** |det M| */
  volume: number = 1;
  /** The support that is taking the place of its simplex. */
  stage: number = 0;

  constructor(size: number) {
    this.points = new Int32Array(2 * size);
    this.adjugate = new Float64Array(size * size);
  }

  copyFrom(other: WalkingCell): WalkingCell {
    this.points.set(other.points);
    this.adjugate.set(other.adjugate);
    this.volume = other.volume;
    this.stage = other.stage;
    return this;
  }
}

/**
 * The moves of tropical regeneration (A. Jensen, "Tropical homotopy continuation", 2016). All supports begin as
 * simplices, which have one mixed cell. At stage k the points of support k sink through its simplex, and a cell changes
 * whenever a point comes level with its edge. Each support contains the origin and another point.
 */
export class TropicalWalk {
  readonly size: number;
  readonly degrees: readonly number[];
  /** Set by `findWall`: the point that comes level, and its support. */
  wallPoint: number = 0;
  wallSupport: number = 0;
  /** Where that point lies along the edge: 0 at its first end, and the cell's volume at its second. */
  wallPosition: number = 0;
  /** Multiply-adds so far, roughly. */
  work: number = 0;
  /** Support i owns the points from `first[i]`: a unit simplex, that simplex times its degree, and its own. */
  private readonly first: Int32Array;
  private readonly entryStart: Int32Array;
  private readonly entryVariable: Int32Array;
  private readonly entryExponent: Float64Array;
  private readonly lift: Float64Array;
  private readonly normal: Float64Array;

  constructor(supports: readonly (readonly Exponents[])[], lifts: readonly (readonly number[])[], random: Random) {
    const size = supports.length;
    this.size = size;
    this.degrees = supports.map((support): number => support.reduce((d, e): number => Math.max(d, degreeOf(e)), 0));
    const [first, start, variables, exponents, lift]: number[][] = [[], [0], [], [], []];
    const addEntry = (variable: number, exponent: number): void => {
      if (exponent === 0) return;
      variables.push(variable);
      exponents.push(exponent);
    };
    const endPoint = (height: number): void => {
      lift.push(height);
      start.push(variables.length);
    };
    supports.forEach((support, i): void => {
      first.push(lift.length);
      // The origin and vertex i lie so far below the rest that they form the first cell.
      const heights = Array.from({ length: size + 1 }, (_, v): number => random() + (v === 0 || v === i + 1 ? 0 : 2));
      for (const stretch of [1, this.degrees[i]]) {
        heights.forEach((height, vertex): void => {
          if (vertex > 0) addEntry(vertex - 1, stretch);
          endPoint(stretch * height);
        });
      }
      support.forEach((point, k): void => {
        for (let j = 0; j < size; j++) addEntry(j, point[j]);
        endPoint(lifts[i][k]);
      });
    });
    this.first = Int32Array.from([...first, lift.length]);
    this.entryStart = Int32Array.from(start);
    this.entryVariable = Int32Array.from(variables);
    this.entryExponent = Float64Array.from(exponents);
    this.lift = Float64Array.from(lift);
    this.normal = new Float64Array(size);
  }

  firstCell(): WalkingCell {
    const cell = new WalkingCell(this.size);
    for (let i = 0; i < this.size; i++) {
      cell.points[2 * i] = this.first[i];
      cell.points[2 * i + 1] = this.first[i] + i + 1;
      cell.adjugate[i * this.size + i] = 1;
    }
    this.stretchSimplex(cell);
    return cell;
  }

  /** A point's place in its own support: negative for the vertex of a simplex. */
  termOf(point: number, support: number): number {
    return point - this.first[support] - 2 * (this.size + 1);
  }

  hasFinishedStage({ points, stage }: WalkingCell): boolean {
    return this.termOf(points[2 * stage], stage) >= 0 && this.termOf(points[2 * stage + 1], stage) >= 0;
  }

  /** Returns false after the last stage. */
  nextStage(cell: WalkingCell): boolean {
    if (++cell.stage === this.size) return false;
    this.stretchSimplex(cell);
    return true;
  }

  /** Finds the next point to come level with the cell. Returns false if none does: the cell leaves for infinity. */
  findWall(cell: WalkingCell): boolean {
    const { size, first, lift, normal } = this;
    const { points, adjugate, volume, stage } = cell;
    this.findNormal(cell);
    // Heights and their rates of change are all multiplied by the volume, which makes the rates exact integers.
    const sinking = first[stage] + 2 * (size + 1);
    const drift = Number(points[2 * stage + 1] >= sinking) - Number(points[2 * stage] >= sinking);
    const column = stage * size;
    let earliest = Infinity;
    for (let i = drift === 0 ? stage : 0; i < (drift === 0 ? stage + 1 : size); i++) {
      const base = points[2 * i];
      const from = first[i] + (i > stage ? 0 : i === stage ? size + 1 : 2 * (size + 1));
      const to = i > stage ? from + size + 1 : first[i + 1];
      const baseRate = drift * this.dot(base, adjugate, column) - (i === stage && base >= sinking ? volume : 0);
      const baseHeight = this.dot(base, normal, 0) + volume * lift[base];
      for (let point = from; point < to; point++) {
        const rate = drift * this.dot(point, adjugate, column) - (i === stage && point >= sinking ? volume : 0);
        if (rate >= baseRate) continue;
        const time = (this.dot(point, normal, 0) + volume * lift[point] - baseHeight) / (baseRate - rate);
        if (time < earliest) {
          earliest = time;
          this.wallPoint = point;
          this.wallSupport = i;
        }
      }
      this.work += 2 * (size + this.entryStart[to] - this.entryStart[from]);
    }
    if (earliest === Infinity) return false;
    const along = this.wallSupport * size;
    this.wallPosition =
      this.dot(this.wallPoint, adjugate, along) - this.dot(points[2 * this.wallSupport], adjugate, along);
    return true;
  }

  /** Puts the wall's point in the place of one end (0 or 1) of its support's edge. */
  exchange(cell: WalkingCell, end: number): void {
    const { size, wallSupport } = this;
    const { points, adjugate, volume } = cell;
    points[2 * wallSupport + end] = this.wallPoint;
    const tail = points[2 * wallSupport];
    const head = points[2 * wallSupport + 1];
    const pivotColumn = wallSupport * size;
    const pivot = end === 1 ? this.wallPosition : volume - this.wallPosition;
    for (let column = 0; column < adjugate.length; column += size) {
      if (column === pivotColumn) continue;
      const factor = this.dot(head, adjugate, column) - this.dot(tail, adjugate, column);
      if (factor === 0 && pivot === volume) continue;
      // Bareiss's fraction-free update: the division is exact, and rounding repairs products beyond 2⁵³.
      for (let j = 0; j < size; j++) {
        adjugate[column + j] = Math.round((pivot * adjugate[column + j] - factor * adjugate[pivotColumn + j]) / volume);
      }
    }
    cell.volume = pivot;
    this.work += size * size;
  }

  /** volume·α, where α levels every edge at the lifts given. */
  private findNormal({ points, adjugate }: WalkingCell): void {
    const { size, lift, normal } = this;
    for (let j = 0; j < size; j++) normal[j] = 0;
    for (let i = 0, k = 0; i < size; i++) {
      const drop = lift[points[2 * i]] - lift[points[2 * i + 1]];
      for (let j = 0; j < size; j++) normal[j] += drop * adjugate[k++];
    }
  }

  private stretchSimplex(cell: WalkingCell): void {
    const { size } = this;
    const { points, adjugate, stage } = cell;
    const degree = this.degrees[stage];
    points[2 * stage] += size + 1;
    points[2 * stage + 1] += size + 1;
    for (let k = 0; k < adjugate.length; k++) if (k < stage * size || k >= (stage + 1) * size) adjugate[k] *= degree;
    cell.volume *= degree;
  }

  private dot(point: number, vector: Float64Array, offset: number): number {
    const { entryStart, entryVariable, entryExponent } = this;
    let sum = 0;
    for (let k = entryStart[point]; k < entryStart[point + 1]; k++) {
      sum += entryExponent[k] * vector[offset + entryVariable[k]];
    }
    return sum;
  }
}
