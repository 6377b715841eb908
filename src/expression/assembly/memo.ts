import type { List } from '../lists.js';
import { Op } from '../operations.js';
import type { Column, Node } from './nodes.js';

/** The nodes of definitions that have been worked out, so that each use shares them. */
export class Memo {
  /** Those of single cells, which hold in every equation. */
  private readonly byCell: Map<number, Node> = new Map();
  /** Those of one equation: by lists of cells, and by calls. */
  private readonly byKey: Map<string, Node> = new Map();
  private readonly lists: Map<number, List[]> = new Map();
  private readonly numbers: Map<Node | List, number> = new Map();

  get(key: number | string): Node | undefined {
    return typeof key === 'number' ? this.byCell.get(key) : this.byKey.get(key);
  }

  set(key: number | string, node: Node): void {
    if (typeof key === 'number') this.byCell.set(key, node);
    else this.byKey.set(key, node);
  }

  keyOfCells(cells: Column): number | string {
    if (typeof cells === 'number') return cells;
    const alike = this.lists.get(cells[0]) ?? [];
    this.lists.set(cells[0], alike);
    const same = alike.find((other) => other.every((cell: number, m: number) => cell === cells[m]));
    if (!same) alike.push(cells);
    return `${this.numberOf(same ?? cells)}`;
  }

  keyOfCall(name: number, values: readonly Node[]): string {
    const keyOf = (node: Node): string =>
      node.op === Op.Constant && typeof node.value === 'number' && !Object.is(node.value, -0)
        ? `${node.value}`
        : `#${this.numberOf(node)}`;
    return `${name}(${values.map(keyOf)})`;
  }

  nextEquation(): void {
    if (this.byKey.size + this.numbers.size === 0) return;
    for (const map of [this.byKey, this.lists, this.numbers]) map.clear();
  }

  clear(): void {
    this.nextEquation();
    this.byCell.clear();
  }

  private numberOf(value: Node | List): number {
    if (!this.numbers.has(value)) this.numbers.set(value, this.numbers.size);
    return this.numbers.get(value) as number;
  }
}
