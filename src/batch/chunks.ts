/** The paths from `first` up to `end`. */
export interface Chunk {
  readonly first: number;
  readonly end: number;
}

/** Enough chunks that workers finish together and progress is smooth, and few enough that handing them out is cheap. */
const CHUNKS: number = 256;
const MAX_CHUNK: number = 1000;

/** The chunks that are still to be handed out. Each is made when it is taken, since there may be billions. */
export class Chunks implements Iterable<Chunk> {
  private first: number = 0;
  readonly size: number;
  /** Whether the size is the default, which a runner may take several of at once. */
  readonly isFlexible: boolean;

  constructor(
    private readonly paths: number,
    size?: number,
  ) {
    this.size = Math.min(size ?? Math.min(Math.ceil(paths / CHUNKS), MAX_CHUNK), paths);
    this.isFlexible = size === undefined;
  }

  get remaining(): number {
    return Math.ceil((this.paths - this.first) / this.size);
  }

  /** Takes the next `count` chunks as one. Some must remain. */
  take(count: number): Chunk {
    const { first } = this;
    this.first = Math.min(first + count * this.size, this.paths);
    return { first, end: this.first };
  }

  /** Takes chunks. Several loops may share them, and a loop that is left early leaves the rest. */
  *[Symbol.iterator](): Generator<Chunk> {
    while (this.first < this.paths) yield this.take(1);
  }
}
