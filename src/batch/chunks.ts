/** The paths from `first` up to `end`. */
export interface Chunk {
  readonly first: number;
  readonly end: number;
}

/** Enough chunks that workers finish together and progress is smooth, and few enough that handing them out is free. */
const CHUNKS: number = 256;
const MAX_CHUNK: number = 1000;

/** The chunks that are still to be handed out. Each is made when it is taken, since there may be billions. */
export class Chunks implements Iterable<Chunk> {
  private first: number = 0;

  constructor(
    private readonly paths: number,
    readonly size: number = Math.min(Math.ceil(paths / CHUNKS), MAX_CHUNK),
  ) {
    this.size = Math.min(size, paths);
  }

  get remaining(): number {
    return Math.ceil((this.paths - this.first) / this.size);
  }

  /** Takes chunks. Several loops may share them, and a loop that is left early leaves the rest. */
  *[Symbol.iterator](): Generator<Chunk> {
    while (this.first < this.paths) {
      const { first } = this;
      this.first = Math.min(first + this.size, this.paths);
      yield { first, end: this.first };
    }
  }
}
