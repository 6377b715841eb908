/** A stack of integers that keeps its memory when it is emptied, as a plain array does not. */
export class IndexStack {
  length: number = 0;
  private items: Int32Array = new Int32Array(16);

  at(index: number): number {
    return this.items[index];
  }

  /** Pushes two at once. */
  push(first: number, second: number): void {
    if (this.length + 2 > this.items.length) {
      const larger = new Int32Array(2 * this.items.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = first;
    this.items[this.length++] = second;
  }

  pop(): number {
    return this.items[--this.length];
  }
}
