import { LIMITS } from '../limits.js';
import { countAtLeast, greatest, type List } from '../lists.js';
import type { Column } from './nodes.js';

/** The least and the greatest index along one axis. */
type Extent = readonly [low: number, high: number];

function extentOf(index: Column): Extent {
  return typeof index === 'number' ? [index, index] : [-greatest(index, -1), greatest(index, 1)];
}

function addAxis(places: Int32Array, index: List, low: number, width: number): void {
  for (let m = 0; m < places.length; m++) places[m] = places[m] * width + (index[m] - low);
}

function packInto(cells: Int32Array, slots: Int32Array): Int32Array {
  for (let k = 0, count = 0; k < slots.length; k++) if (slots[k] > 0) cells[count++] = slots[k] - 1;
  return cells;
}

function volumeOf(box: readonly Extent[]): number {
  return box.reduce((volume, [low, high]) => volume * (high - low + 1), 1);
}

/** The elements of one array that a text has named, in a box that grows to hold them. The last index runs fastest. */
export class ElementTable {
  readonly name: string;
  readonly dimensions: number;
  /** For each place in the box, one more than its cell; 0 if it has none. */
  slots: Int32Array = new Int32Array(0);
  private box: readonly Extent[] = [];

  constructor(name: string, dimensions: number) {
    this.name = name;
    this.dimensions = dimensions;
  }

  /** The place in `slots` of one element, or −1 if the box does not hold it. */
  placeOf(indices: readonly number[]): number {
    let place = 0;
    for (let k = 0; k < indices.length; k++) {
      const extent = this.box[k];
      if (!extent || indices[k] < extent[0] || indices[k] > extent[1]) return -1;
      place = place * (extent[1] - extent[0] + 1) + indices[k] - extent[0];
    }
    return place;
  }

  /** The places in `slots` of `count` elements, or undefined if a box that holds them would be over the limit. */
  placesOf(indices: readonly Column[], count: number): Int32Array | undefined {
    const extents = indices.map(extentOf);
    const holds = extents.every(([low, high], k) => low >= this.box[k]?.[0] && high <= this.box[k][1]);
    if (!holds && !this.grow(extents)) return undefined;
    const places = new Int32Array(count);
    this.box.forEach(([low, high], k) => {
      const index = indices[k];
      if (typeof index !== 'number') addAxis(places, index, low, high - low + 1);
      else for (let m = 0; m < count; m++) places[m] = places[m] * (high - low + 1) + (index - low);
    });
    return places;
  }

  /** The cells, in the order of their indices. */
  cells(): Int32Array {
    return packInto(new Int32Array(countAtLeast(this.slots, 1)), this.slots);
  }

  /** Visits the elements in the order of their indices. An element's name is `prefix`, then `last`, then "]". */
  forEach(visit: (cell: number, prefix: string, last: number) => void): void {
    const { slots } = this;
    const [low, high] = this.box[this.dimensions - 1] ?? [0, 0];
    for (let start = 0; start < slots.length; start += high - low + 1) {
      let prefix: string | undefined;
      for (let k = 0; k <= high - low; k++) {
        if (slots[start + k] === 0) continue;
        prefix ??= `${this.name}[${[...indicesAt(this.box, start).slice(0, -1), ''].join()}`;
        visit(slots[start + k] - 1, prefix, low + k);
      }
    }
  }

  private grow(extents: readonly Extent[]): boolean {
    const { box, slots } = this;
    const needed = extents.map(
      ([low, high], k): Extent => [Math.min(low, box[k]?.[0] ?? low), Math.max(high, box[k]?.[1] ?? high)],
    );
    // Room to spare along an axis that has grown, so that naming elements one by one takes linear time.
    const roomy = needed.map(([low, high], k): Extent => {
      const [oldLow, oldHigh] = box[k] ?? [low, high];
      const spare = Math.ceil((oldHigh - oldLow) / 4);
      return [
        low < oldLow ? Math.min(low, oldLow - spare) : low,
        high > oldHigh ? Math.max(high, oldHigh + spare) : high,
      ];
    });
    if (!(volumeOf(roomy) <= LIMITS.arraySpan) || roomy.flat().some((index) => !Number.isSafeInteger(index)))
      return false;
    this.box = roomy;
    this.slots = new Int32Array(volumeOf(roomy));
    const width = slots.length > 0 ? volumeOf(box.slice(-1)) : 1;
    for (let start = 0; start < slots.length; start += width) {
      this.slots.set(slots.subarray(start, start + width), this.placeOf(indicesAt(box, start)));
    }
    return true;
  }
}

function indicesAt(box: readonly Extent[], place: number): number[] {
  return box.map(([low, high], k) => low + (Math.floor(place / volumeOf(box.slice(k + 1))) % (high - low + 1)));
}
