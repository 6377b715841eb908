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
  private wallTime: number = Infinity;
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
    this.first = new Int32Array([...first, lift.length]);
    this.entryStart = new Int32Array(start);
    this.entryVariable = new Int32Array(variables);
    this.entryExponent = new Float64Array(exponents);
    this.lift = new Float64Array(lift);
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
    const { size } = this;
    const { points, adjugate, stage } = cell;
    this.findNormal(cell);
    const sinking = this.first[stage] + 2 * (size + 1);
    const drift = Number(points[2 * stage + 1] >= sinking) - Number(points[2 * stage] >= sinking);
    this.wallTime = Infinity;
    if (drift === 0) this.searchSupport(cell, stage, drift);
    else for (let i = 0; i < size; i++) this.searchSupport(cell, i, drift);
    if (this.wallTime === Infinity) return false;
    const along = this.wallSupport * size;
    this.wallPosition =
      this.dot(this.wallPoint, adjugate, along) - this.dot(points[2 * this.wallSupport], adjugate, along);
    return true;
  }

  /** Heights and their rates of change are all multiplied by the volume, which makes the rates exact integers. */
  private searchSupport({ points, adjugate, volume, stage }: WalkingCell, i: number, drift: number): void {
    const { size, first, lift, normal, entryStart, entryVariable, entryExponent } = this;
    const own = first[i] + 2 * (size + 1);
    const from = i > stage ? first[i] : i === stage ? own - size - 1 : own;
    const to = i > stage ? from + size + 1 : first[i + 1];
    const sinkRate = i === stage ? volume : 0;
    let baseRate = 0;
    let baseHeight = 0;
    // The edge's first end goes before the others, so that one loop serves both: the engine compiles each loop dearly.
    for (let next = from - 1; next < to; next++) {
      const point = next < from ? points[2 * i] : next;
      let slope = 0;
      let height = 0;
      for (let k = entryStart[point]; k < entryStart[point + 1]; k++) {
        slope += entryExponent[k] * adjugate[stage * size + entryVariable[k]];
        height += entryExponent[k] * normal[entryVariable[k]];
      }
      const rate = drift * slope - (point >= own ? sinkRate : 0);
      height += volume * lift[point];
      if (next < from) {
        baseRate = rate;
        baseHeight = height;
      } else if (rate < baseRate && (height - baseHeight) / (baseRate - rate) < this.wallTime) {
        this.wallTime = (height - baseHeight) / (baseRate - rate);
        this.wallPoint = point;
        this.wallSupport = i;
      }
    }
    this.work += 2 * (size + entryStart[to] - entryStart[from]);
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
      eliminate(adjugate, column, pivotColumn, size, pivot, factor, volume);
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

/** Bareiss's fraction-free update of a column: the division is exact, and rounding repairs products beyond 2⁵³. */
function eliminate(
  matrix: Float64Array,
  column: number,
  pivotColumn: number,
  size: number,
  pivot: number,
  factor: number,
  volume: number,
): void {
  for (let j = 0; j < size; j++)
    matrix[column + j] = Math.round((pivot * matrix[column + j] - factor * matrix[pivotColumn + j]) / volume);
}
