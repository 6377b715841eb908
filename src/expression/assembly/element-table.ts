const NONE: number = -1;
/** A double holds whole numbers of this many bits. */
const KEY_BITS: number = 52;
const WORD: number = 2 ** 32;

/** The elements of one array that a text has named. Indices are packed into a key, which sorts as they do. */
export class ElementTable {
  readonly name: string;
  readonly dimensions: number;
  /** Every index lies below this in size. */
  readonly reach: number;
  /** An open-addressed hash table, at most half full. A `Map` takes five times as long. */
  private keys: Float64Array = new Float64Array(16);
  private cells: Int32Array = new Int32Array(16).fill(NONE);
  private size: number = 0;

  constructor(name: string, dimensions: number) {
    this.name = name;
    this.dimensions = dimensions;
    this.reach = 2 ** (Math.floor(KEY_BITS / dimensions) - 1);
  }

  /** The key so far, with one more index. The key of no indices is 0. */
  extend(key: number, index: number): number {
    return (2 * key + 1) * this.reach + index;
  }

  nameOf(key: number): string {
    const base = 2 * this.reach;
    let indices = '';
    for (let k = 0, rest = key; k < this.dimensions; k++) {
      const higher = Math.floor(rest / base);
      indices = `${rest - higher * base - this.reach}${k > 0 ? ',' : ''}${indices}`;
      rest = higher;
    }
    return `${this.name}[${indices}]`;
  }

  /** The cell of an element, which is `fresh` if it had none. */
  cellOf(key: number, fresh: number): number {
    const slot = this.slotOf(key);
    if (this.cells[slot] !== NONE) return this.cells[slot];
    this.keys[slot] = key;
    this.cells[slot] = fresh;
    if (2 * ++this.size > this.cells.length) this.grow();
    return fresh;
  }

  /** The cells, in the order of their indices. */
  sortedCells(): Int32Array {
    const keys = this.keys.filter((_, slot) => this.cells[slot] !== NONE).sort();
    return new Int32Array(keys.length).map((_, k) => this.cells[this.slotOf(keys[k])]);
  }

  private slotOf(key: number): number {
    const { keys, cells } = this;
    const mask = cells.length - 1;
    const mixed = Math.imul(Math.imul((key / WORD) | 0, 0x85ebca6b) ^ key, 0x9e3779b1);
    let slot = (mixed ^ (mixed >>> 15)) & mask;
    while (cells[slot] !== NONE && keys[slot] !== key) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const { keys, cells } = this;
    this.keys = new Float64Array(4 * keys.length);
    this.cells = new Int32Array(4 * keys.length).fill(NONE);
    for (let old = 0; old < cells.length; old++) {
      if (cells[old] === NONE) continue;
      const slot = this.slotOf(keys[old]);
      this.keys[slot] = keys[old];
      this.cells[slot] = cells[old];
    }
  }
}
